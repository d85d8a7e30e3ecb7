"""Guesses at a table's shape and at its weights: each is either supported by the values, or a doubt."""

import random

import pytest

from sampler_core.readers.reading import read
from tests.support.reading import spelled

PAIRS = random.Random(0).sample([(low, high) for high in range(20) for low in range(high)], 60)


def table(header, row):
    """`row` makes a line of its number, its two ends and a source of random numbers."""
    rng = random.Random(1)
    return header + "\n" * bool(header) + "".join(row(at, *pair, rng) + "\n" for at, pair in enumerate(PAIRS))


def outcome(path):
    """The settled options, and the other reading of each doubt."""
    preview = read(path).preview
    return preview["options"], [doubt["options"] for doubt in preview["doubts"]]


@pytest.mark.parametrize(
    ("title", "weight", "offered"),
    [
        ("amount", "amount", None),
        ("cnt", "cnt", None),
        ("Trade Value (US$)", None, "Trade Value (US$)"),
        ("p_value", None, None),
        ("distance", None, None),
        ("target_value", None, None),
    ],
)
def test_an_amount_may_follow_dates_and_codes(saved, title, weight, offered):
    text = table(f"from,to,day,kind,{title}", lambda _, a, b, rng: f"n{a},n{b},2020-01-02,x,{rng.randint(1, 900)}")
    options, others = outcome(saved(text))
    assert (options["weight_column"], others) == (weight, [{"weight_column": offered}] if offered else [])


@pytest.mark.parametrize(
    ("header", "row", "offered"),
    [
        ("t,i,j,k,v,q", lambda _, a, b, rng: f"2020,{a},{b},0{rng.randint(10121, 99999)},{rng.random()},0.{a}{b}", "v"),
        ("i,j,kind,x,y", lambda _, a, b, rng: f"{a},{b},road,{a / 7},{a / 3 + 0.1}", None),
    ],
    ids=["trade", "places"],
)
def test_fractions_under_one_letter_are_offered_as_weights(saved, header, row, offered):
    options, others = outcome(saved(table(header, row)))
    assert (options["source_column"], options["target_column"], options["weight_column"]) == ("i", "j", None)
    assert others == ([{"weight_column": offered}] if offered else [])


@pytest.mark.parametrize(
    ("third", "is_doubted"),
    [
        (lambda at, rng: rng.randint(1, 3), True),
        (lambda at, rng: 1 + at // 30, True),
        (lambda at, rng: rng.randint(1, 5), False),
        (lambda at, rng: rng.choice([1, 1, 1, 1, 1, 1, 2, 2, 3]), False),
        (lambda at, rng: 1, False),
    ],
    ids=["kinds", "layers", "scale", "counts", "ones"],
)
def test_a_third_column_of_few_values(saved, third, is_doubted):
    options, others = outcome(saved(table("", lambda at, a, b, rng: f"n{a} n{b} {third(at, rng)}")))
    assert (options["weight_column"], others) == ("3", [{"weighted": False}] * is_doubted)


def test_counts_need_not_fall_off_evenly(graph_of):
    counts = [1, 1, 1, 1, 1, 1, 5, 5, 4, 3, 8, 2]
    assert not graph_of(table("from,to,wieviel", lambda at, a, b, _: f"n{a},n{b},{counts[at % 12]}")).doubts


@pytest.mark.parametrize(
    "pair", [lambda rng: [rng.randint(-9, 9) for _ in "ab"], lambda rng: rng.choices(["yes", "no"], k=2)]
)
def test_differences_and_flags_are_no_rivals_to_the_ends(saved, pair):
    text = table("p,q,origin,dest", lambda _, a, b, rng: "{},{},H{},T{}".format(*pair(rng), a % 3, b))
    options, others = outcome(saved(text))
    assert (options["source_column"], options["target_column"], others) == ("origin", "dest", [])


@pytest.mark.parametrize(("spread", "others"), [(7, [{"two_mode": True}]), (1, [])])
def test_ratings_without_a_header_may_join_two_kinds(saved, spread, others):
    text = table("", lambda at, a, b, rng: f"{a} {b * spread} {rng.randint(1, 5)} {rng.randrange(10**9, 11 * 10**8)}")
    assert outcome(saved(text))[1] == others


def test_ids_as_numpy_saves_them_are_no_fractions(graph_of):
    graph = graph_of(table("", lambda _, a, b, rng: f"{a:.18e} {b:.18e}"))
    assert (graph.edge_count, graph.doubts) == (len(PAIRS), ())


def test_a_database_may_give_the_type_of_each_column(graph_of):
    assert spelled(graph_of("_start:id,_end:id,_type:label,weight:Float\n1,2,KNOWS,0.5\n")) == "1>2:0.5"
    assert spelled(graph_of("_id,name:String,_start,_end\n1,Ann,,\n2,Bob,,\n3,,1,2\n")) == "1>2"


def test_columns_far_apart_with_few_values_are_a_doubt(graph_of):
    def row(at, a, b, rng):
        return f"https://x.example/{at},{'ABCDEF'[a % 6]},{rng.random()},{'AB'[b % 2]}"

    assert graph_of(table("link,countryCode,rank,rankCountryCode", row)).doubts


def test_planned_and_actual_times_are_no_rivals_to_the_ends(graph_of):
    text = table("origin,dest,dep_time,planned_time", lambda at, a, b, _: f"H{a % 3},T{b},{517 + at},{515 + at}")
    assert not graph_of(text).doubts


def test_a_stray_mark_below_a_matrix_is_no_row(graph_of):
    assert spelled(graph_of(",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n,,,\n,,,-\n")) == "a-b:2 b-c:3"


@pytest.mark.parametrize(
    ("text", "shape", "other"),
    [
        ("ann;bob\nbob;cy;di\ned\nflo;ann;gus;hal\n", "adjacency-list", "edge-list"),
        ("1 2\n2 3 70\n3 4 80 90\n", "adjacency-list", "edge-list"),
        ("1 2 3 4\n2 3\n3 4 1\n4\n", "adjacency-list", None),
        ("".join(f"{node} {(node + 1) % 12} {(node + 5) % 12}\n" for node in range(12)), "edge-list", "adjacency-list"),
        ("0 1 5\n2 0 3\n1 2 0\n", "matrix", "edge-list"),
        ("0 1 5\n1 0 3\n5 3 0\n", "matrix", None),
        (",age,height\nann,31,170\nbob,45,182\ncy,28,165\n", "matrix", "edge-list"),
        (",chess,choir\nann,1,0\nbob,1,1\ncy,0,1\n", "matrix", None),
    ],
)
def test_a_shape_that_the_values_do_not_support_is_a_doubt(saved, text, shape, other):
    options, others = outcome(saved(text))
    assert options["format"] == shape
    assert [each["format"] for each in others if "format" in each] == ([other] if other else [])
    assert all("format" not in doubt["options"] for doubt in read(saved(text), {"format": shape}).preview["doubts"])


@pytest.mark.parametrize(
    "header", ["employee_id,name,manager_id,salary", "id,name,parent_id,size", "No,Name,ReportsTo,Pay"]
)
def test_a_table_whose_rows_name_their_superiors_is_a_tree(graph_of, header):
    above = {node: 1 + (node - 2) // 9 for node in range(2, 31)}
    graph = graph_of(header + "".join(f"\n{n},n{n},{above.get(n, '')},{n * 37 % 11}00" for n in range(1, 31)))
    edges = {frozenset(map(int, edge)) for edge in graph.to_networkx().edges}
    assert (edges, graph.weighted, graph.doubts) == (set(map(frozenset, above.items())), False, ())


@pytest.mark.parametrize(
    ("text", "words", "other"),
    [
        ("from,to,n\na,b,1\n,c,5\n,d,2\nb,c,7\n,d,1\n", "pivot table", {}),
        (
            table("", lambda _, a, b, rng: f"{rng.choice([1, 1, 1, 2, 2, 7])} n{a} n{b}"),
            "first",
            {"weight_column": "1"},
        ),
        (
            '[{"from": "a", "to": "b", "amount": 2}, {"from": "b", "to": "c", "amount": 5}]',
            "“amount”",
            {"weight_column": "amount"},
        ),
        (
            "from,to,weight\n" + "".join(f"n{a},n{b},{a * b / 20 - 0.12}\n" for a in range(6) for b in range(a)),
            "every node to every other",
            {"negative_weights": "drop"},
        ),
    ],
    ids=["pivot table", "uniq -c", "JSON amounts", "correlations"],
)
def test_rows_or_weights_are_not_lost_in_silence(saved, text, words, other):
    (doubt,) = read(saved(text)).preview["doubts"]
    assert (words in doubt["text"], doubt["options"]) == (True, other)
