"""Files that bend their format as real programs do, and tables of measurements that only look like edges."""

import csv
import io
import json

import numpy as np
import pytest

from sampler_core import InputError
from tests.support.reading import edge_map, notes, spelled

VERTICES = '1 "a"\n2 "b"\n3 "c"\n'


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        (f"The monks' likes, from \"a survey\n\n*Vertices 3\n{VERTICES}*Arcslist\n1 2 3\n", "a>b a>c"),
        (f"*Vertices\n{VERTICES}*Edges\n1 2\n2 3\n", "a-b b-c"),
        ('*Vertices\n0 "a"\n1 "b"\n*Edges\n0 1 2\n', "a-b:2"),
        (f"*Vertices 3\n{VERTICES}*Bipartite 3\n1 3 2\n2 3 0.5\n", "a-c:2 b-c:0.5"),
    ],
)
def test_pajek_as_other_programs_write_it(graph_of, text, edges):
    assert spelled(graph_of(text)) == edges


@pytest.mark.parametrize("rest", ["*States\n1 2\n2 3\n*Links\n1 2\n", "*Multilayer\n1 1 1 2\n", "*Intra\n1 1 2\n"])
def test_links_between_states_or_layers_are_not_taken_for_edges(graph_of, rest):
    with pytest.raises(InputError, match="Infomap"):
        graph_of(f"*Vertices 3\n{VERTICES}{rest}")


def test_a_label_that_holds_a_whole_table_does_not_name_its_node(graph_of):
    text = f'digraph {{ a [label="{"field|" * 1000}"]; a -> b }}'
    assert spelled(graph_of(text)) == "a>b"
    assert "too long for a name" in notes(graph_of(text))
    with pytest.raises(InputError, match="longer than the limit"):
        graph_of(text, label_attribute="label")


def links_with(*values):
    return json.dumps({"links": [{"source": at, "target": at + 1, "value": v} for at, v in enumerate(values)]})


@pytest.mark.parametrize("text", ["digraph { a -> b [weight=0]; b -> c; c -> d }", links_with(0, 0, 3)])
def test_zeros_that_delete_edges_are_a_doubt_in_formats_with_attributes(graph_of, text):
    assert "zeros delete" in graph_of(text).doubts[0]
    assert not graph_of(text, weighted=True).doubts
    whole = graph_of(text, weighted=False)
    assert (whole.edge_count, whole.doubts) == (3, ())


def test_one_stray_zero_is_only_a_note(graph_of):
    assert not graph_of(links_with(0, 2, 3)).doubts


def as_csv(records):
    text = io.StringIO()
    writer = csv.DictWriter(text, list(records[0]))
    writer.writeheader()
    writer.writerows(records)
    return text.getvalue()


def as_lines(records):
    return "\n".join(map(json.dumps, records))


def measurements(first, second, digits):
    values = np.random.default_rng(0).normal(15, 4, (400, 2)).round(digits).tolist()
    return [{first: one + 0.5 * (at == 0), second: other, "sky": "rain"} for at, (one, other) in enumerate(values)]


@pytest.mark.parametrize(
    "text",
    [
        as_csv(measurements("temp_max", "temp_min", 1)),
        as_csv(measurements("sensor1", "sensor2", 6)),
        json.dumps(measurements("u", "v", 6)),
    ],
    ids=["shared values", "twin names", "json"],
)
def test_two_columns_of_measurements_are_a_doubt(graph_of, text):
    assert "holds fractions" in graph_of(text).doubts[0]


@pytest.mark.parametrize("header", ["", "citing,cited,section\n"])
def test_well_shared_ids_that_look_like_fractions_are_no_doubt(graph_of, header):
    pairs = np.random.default_rng(0).integers(1, 60, (400, 2))
    rows = (f"0704.{one:04},0704.{other:04}{',intro' * bool(header)}\n" for one, other in pairs if one != other)
    assert not graph_of(header + "".join(rows)).doubts


def pairs(count):
    return [pair for pair in np.random.default_rng(1).integers(1, 30, (count, 2)).tolist() if pair[0] != pair[1]]


RECORDS = {
    "games": [{"day": "2020-01-01", "home_team": f"t{one}", "away_team": f"t{other}"} for one, other in pairs(90)],
    "ratings": [{"user_id": one, "movie_id": other, "rating": 1 + one * other % 5} for one, other in pairs(90)],
    "tree": [{"id": node, "name": f"n{node}", "parent": node // 2 or None} for node in range(1, 40)],
    "names say nothing": [{"wer": f"p{one}", "wen": f"p{other}"} for one, other in pairs(90)],
}


@pytest.mark.parametrize("written", [json.dumps, as_lines, lambda records: json.dumps({"edges": records})])
@pytest.mark.parametrize("kind", RECORDS)
def test_a_list_of_records_gives_the_graph_of_the_same_table(graph_of, kind, written):
    table, records = graph_of(as_csv(RECORDS[kind]), header=True), graph_of(written(RECORDS[kind]))
    assert table.edge_count > 30
    assert (edge_map(records), records.directed, records.doubts) == (edge_map(table), table.directed, table.doubts)


def test_users_and_films_in_json_are_kept_apart_when_the_keys_are_given(graph_of):
    records = RECORDS["ratings"]
    graph = graph_of(json.dumps(records), source_column="user_id", target_column="movie_id")
    assert graph.node_count == sum(len({record[key] for record in records}) for key in ("user_id", "movie_id"))


@pytest.mark.parametrize(
    "records",
    [
        [{"model": f"m{at}", "mpg": 20.5 + at, "cylinders": 4} for at in range(30)],
        [{"Agency code": one, "Bureau code": other} for one, other in pairs(90)],
    ],
)
def test_records_that_are_no_edges_are_refused(graph_of, records):
    with pytest.raises(InputError, match="holds no graph"):
        graph_of(json.dumps(records))


def test_topojson_is_refused_by_name_although_it_has_arcs(graph_of):
    with pytest.raises(InputError, match="TopoJSON"):
        graph_of(json.dumps({"type": "Topology", "arcs": [[[0, 0], [1, 2], [3, -1]]]}))
