"""From a list to its candidates, and from a node to its community, on graphs whose groups are known."""

import gzip
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from reproduce.measuring import public_file, public_graph, run
from reproduce.page import Experiment, Section, by_case, table
from sampler_core import Graph, InputError
from sampler_core.arrays import Floats
from sampler_core.engine.statistics import Moments

DRAWS = 1000
GROUPED = ("amazon", "dblp", "football", "eurosis")
_FEWEST_MEMBERS = 10
_PUBLISHED = [
    ("Published: Mutual Interactors, trained", "0.096, 0.181, 0.798"),
    ("Published: walk with restart", "0.063, 0.142, 0.796"),
    ("Published: DIAMOnD", "0.058, 0.088, 0.551"),
    ("Published: node2vec", "0.037, 0.085, 0.704"),
]


def section() -> Section:
    citation = """For [`candidates`](analyses/candidates.md) and [`community`](analyses/community.md). The published
    rows are those of Eyuboglu, Zitnik and Leskovec for Mutual Interactors, on the same network and lists."""
    return Section("Lists and groups", citation, [hidden_members(), communities()])


def hidden_members() -> Experiment:
    interactome, cora = (
        public_graph("lists/interactome.txt.gz"),
        public_graph("lists/cora-edges.csv", "lists/cora-nodes.csv"),
    )
    diseases, topics = disease_lists(), groups_by(cora, "truth")
    on_diseases, answered, better = recalls(interactome, diseases)
    on_topics, *_ = recalls(cora, topics)
    rows = [
        (name if " " in name else f"`{name}`", _means(each), _means(each[1::2]), _means(on_topics[name]))
        for name, each in on_diseases.items()
    ]
    header = ["Recall at 25, at 100, and AUROC", "Diseases", "Their unseen half", "Cora's topics"]
    counted, gain = (
        len(on_diseases["blend"]),
        Moments.of_many((on_diseases["tempered"] - on_diseases["blend"])[1::2, 1]),
    )
    text = f"""Each list is cut into ten random folds, and each fold is hidden in turn. Of the {len(diseases):,} lists
    of disease genes, {answered:,} name a protein of the network and get an answer. The means are over the {counted:,}
    that have {_FEWEST_MEMBERS} or more members with an edge; for {better:,} of those, the answer reports a ranking
    that beats degree alone. The published folds and details differ from ours, and so does their walk with restart by
    about 0.01, so a smaller lead means nothing. The blend's 0.3 was chosen on these and other lists. `tempered` was
    chosen on Cora and on every other disease, from about 35 variants. On the unseen half, its recall at 100 differs
    from the blend's by {gain.mean:+.4f}, with a standard error of {gain.standard_error:.4f}."""
    return Experiment("Hidden members", text, [table(header, [*rows, *((*row, "", "") for row in _PUBLISHED)])])


def recalls(graph: Graph, lists: Iterable[list[str]]) -> tuple[dict[str, Floats], int, int]:
    """Each scoring's figures, a row for each list that counts, and how many get an answer and beat degree alone."""
    sources, targets, _ = graph.edges()
    linked = set(graph.labels[np.unique(np.stack((sources, targets))[:, sources != targets])])
    measured, answered, better = defaultdict(list), 0, 0
    for names in lists:
        try:
            result = run("candidates", graph, sources=names, methods=["exact"], nulls=0)
        except InputError:
            if any(name in graph.labels for name in names):
                raise
            continue
        answered += 1
        if len(linked.intersection(names)) >= _FEWEST_MEMBERS:
            better += "no better" not in result.answer
            for scoring, *cells in result.tables[0].rows:
                measured[str(scoring)].append(cells[-3:])
    return {name: np.array(rows, float) for name, rows in measured.items()}, answered, better


def communities() -> Experiment:
    cells = {}
    for name in GROUPED:
        graph, groups = graph_with_groups(name)
        cells[name] = {
            "`community`": mean_f1(groups, partial(community_of, graph)),
            "The node and its neighbours": mean_f1(groups, partial(_neighbourhood_of, graph)),
        }
    cells["mean"] = {row: float(np.mean([cells[name][row] for name in GROUPED])) for row in cells[GROUPED[0]]}
    text = f"""The mean F1 between the group found and the true one, over {DRAWS:,} draws of a random member of a random
    group. The rule that passes over leaky sets was chosen on other draws from these graphs. The
    [benchmarks](benchmarks.md) set NetworKit's methods beside it."""
    return Experiment("Communities", text, [by_case("Mean F1", cells)])


def disease_lists() -> list[list[str]]:
    return [line.split("\t")[1:] for line in _lines("lists/diseases.tsv.gz")]


def graph_with_groups(name: str) -> tuple[Graph, list[list[str]]]:
    if name in ("amazon", "dblp"):
        return public_graph(f"lists/{name}-edges.txt.gz"), [*map(str.split, _lines(f"lists/{name}-communities.txt.gz"))]
    graph = public_graph(f"community/{name}.gml")
    return graph, groups_by(graph, "gt")


def groups_by(graph: Graph, column: str) -> list[list[str]]:
    groups = defaultdict(list)
    for label, value in zip(graph.labels, graph.columns[column].tolist(), strict=True):
        groups[value].append(label)
    return list(groups.values())


def mean_f1(groups: list[list[str]], find: Callable[[str], set[str]], draws: int = DRAWS) -> float:
    random, scores = np.random.default_rng(1), []
    for _ in range(draws):
        group = groups[random.integers(len(groups))]
        found = find(group[random.integers(len(group))])
        scores.append(2 * len(found.intersection(group)) / (len(found) + len(group)))
    return float(np.mean(scores))


def community_of(graph: Graph, member: str) -> set[str]:
    columns = run("community", graph, sources=[member], methods=["exact"]).methods["exact"].columns
    return set(graph.labels[np.flatnonzero(columns["member"])])


def _means(rows: Floats) -> str:
    return ", ".join(f"{mean:.3f}" for mean in rows.mean(axis=0))


def _neighbourhood_of(graph: Graph, member: str) -> set[str]:
    node = graph.labels.index(member)
    return {member, *graph.labels[graph.targets[graph.offsets[node] : graph.offsets[node + 1]]]}


def _lines(name: str) -> Iterator[str]:
    with gzip.open(public_file(name), "rt", encoding="utf-8") as file:
        yield from (line.rstrip("\n") for line in file if line.strip())
