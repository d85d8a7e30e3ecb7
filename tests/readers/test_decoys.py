"""A table with decoy columns, in any order, gives the right graph or a doubt. A table without any gives no doubt."""

import random

import pytest

from tests.support.reading import edge_map, expected_map

SPELLINGS = (
    str,
    lambda node: str(node + 1),
    lambda node: str(7 * node + 5000),
    "n{}".format,
    "https://x.example/{}".format,
)
END_TITLES = [
    ("source", "target"),
    ("from", "to"),
    ("gene1", "gene2"),
    ("who", "whom"),
    ("pupil", "helper"),
    ("p", "q"),
]
MISLEADING_TITLES = ["source", "target", "from", "to", "id", "node", "src", "destination", "weight", "score"]
DECOYS = {
    "counter": lambda rng, rows: [str(first + row) for first in [rng.choice((0, 1, 500))] for row in range(rows)],
    "ticks": lambda rng, rows: [str(20 * tick) for tick in sorted(rng.choices(range(5, 5 + rows), k=rows))],
    "seconds": lambda rng, rows: [str(rng.randrange(1_500_000_000, 1_600_000_000)) for _ in range(rows)],
    "date": lambda rng, rows: [f"2021-03-{rng.randint(1, 28):02}" for _ in range(rows)],
    "status": lambda rng, rows: rng.choices(["200", "301", "404"], k=rows),
    "kind": lambda rng, rows: rng.choices(["red", "green", "blue"], k=rows),
    "constant": lambda rng, rows: ["Hyperlink"] * rows,
    "remark": lambda rng, rows: [rng.choice(["_blank", "see below"]) * (rng.random() < 0.08) for _ in range(rows)],
}


def some_edges(rng, most=None):
    nodes = rng.choice([12, 30, 100, 400])
    count = rng.randint(nodes, 4 * nodes) if nodes > 12 else rng.randint(14, 30)
    pairs = list({tuple(sorted(rng.sample(range(nodes), 2))): None for _ in range(count)})
    pairs = [pair[:: rng.choice((1, -1))] for pair in pairs[:most]]
    spell = rng.choice(SPELLINGS)
    return [(spell(source), spell(target)) for source, target in (sorted(pairs) if rng.random() < 0.3 else pairs)]


def as_text(titles, columns):
    return "".join(",".join(row) + "\n" for row in [*([titles] if titles else []), *zip(*columns, strict=True)])


def decoyed(seed):
    rng = random.Random(seed)
    edges = some_edges(rng)
    columns = dict(zip(rng.choice(END_TITLES), zip(*edges, strict=True), strict=True))
    for name in rng.sample(sorted(DECOYS), rng.randint(1, 4)):
        title = rng.choice([name, f"field{'_' * len(columns)}", rng.choice(MISLEADING_TITLES)])
        columns[name if title in columns else title] = DECOYS[name](rng, len(edges))
    titles = rng.sample(list(columns), len(columns))
    has_header = rng.random() < 0.7
    return as_text(titles if has_header else None, [columns[title] for title in titles]), edges


def test_decoys_give_the_right_graph_or_a_doubt(graph_of):
    doubted = 0
    for seed in range(120):
        text, edges = decoyed(seed)
        graph = graph_of(text, directed=False)
        assert graph.doubts or edge_map(graph) == expected_map(edges, directed=False), f"seed {seed}:\n{text[:300]}"
        doubted += bool(graph.doubts)
    assert doubted < 20, "To doubt everything would pass too."


def clean(seed):
    rng = random.Random(seed)
    edges = some_edges(rng, most=rng.choice([4, 6, 12, None, None]))
    draw = rng.choice(
        [None, rng.random, lambda: rng.randint(1, 5), lambda: rng.randint(1, 100), lambda: int(rng.paretovariate(1.5))]
    )
    edges = [(*edge, draw()) for edge in edges] if draw else edges
    titles = rng.choice([None, None, [*rng.choice(END_TITLES[:3]), "weight"][: len(edges[0])]])
    return as_text(titles, [map(str, column) for column in zip(*edges, strict=True)]), edges


def test_clean_tables_raise_no_doubt(graph_of):
    for seed in range(60):
        text, edges = clean(seed)
        graph = graph_of(text, directed=False)
        assert (edge_map(graph), graph.doubts) == (expected_map(edges, directed=False), ()), f"seed {seed}"


@pytest.mark.parametrize("weights", ["", " 2"])
@pytest.mark.parametrize("size", [3, 6, 30])
@pytest.mark.parametrize(
    "other", [lambda node: 0, lambda node: node + 1, lambda node: node // 2], ids=["star", "path", "tree"]
)
@pytest.mark.parametrize("row", ["{0} {1}{2}\n", "{1} {0}{2}\n"])
def test_a_graph_may_itself_have_a_counter_or_a_constant(graph_of, row, other, size, weights):
    graph = graph_of("".join(row.format(node, other(node), weights) for node in range(1, size + 1)), format="edge-list")
    assert (graph.node_count, graph.edge_count, graph.doubts) == (size + 1, size, ())
