"""Whatever goes in comes out, by the side of plain Python."""

import csv
import io
import math
import random
import struct
from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sampler_core.graph.labels import Labels
from sampler_core.readers.cells.block import Cells
from sampler_core.readers.cells.floats import parse_floats
from sampler_core.readers.cells.ids import SHORTCUT_FROM, IdTable
from sampler_core.readers.decode.text import SPACES
from tests.support.reading import edge_map, expected_map

_characters = st.characters(exclude_categories=("Cs", "Cc")) | st.sampled_from("\"',;|\t\n #%\\{}()<>-01")
_labels = st.text(_characters, max_size=12).map(lambda text: text.strip(SPACES)).filter(bool)
_weights = st.floats(1e-300, 1e300)


@settings(max_examples=300)
@given(
    edges=st.dictionaries(st.tuples(_labels, _labels), _weights, min_size=1, max_size=6),
    weighted=st.booleans(),
    separator=st.sampled_from(",;\t| "),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-32"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
    quote_all=st.booleans(),
)
def test_round_trip(graph_of, edges, weighted, separator, encoding, line_end, quote_all):
    rows = [(*pair, weight)[: 2 + weighted] for pair, weight in edges.items()]
    # The csv module does not know that a tab separates wherever a space does.
    quoting = csv.QUOTE_ALL if quote_all or (separator == " " and "\\t" in repr(rows)) else csv.QUOTE_MINIMAL
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n", quoting=quoting)
    writer.writerows([("source", "target", "weight")[: 2 + weighted], *rows])
    graph = graph_of(text.getvalue().replace("\n", line_end).encode(encoding), directed=True)
    assert edge_map(graph) == expected_map(rows, directed=True)


@given(
    st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5), st.integers(1, 3)), min_size=1),
    st.booleans(),
    st.booleans(),
)
def test_repeats_and_reverses_follow_the_rules(graph_of, rows, directed, weighted):
    sums = Counter()
    for source, target, weight in rows:
        sums[str(source), str(target)] += weight
    expected = dict(sums)
    if not directed:
        expected = {tuple(sorted(pair)): sum({sums[pair], sums[pair[::-1]]}) for pair in sums}
    text = "from,to,weight\n" + "".join(f"{source},{target},{weight}\n" for source, target, weight in rows)
    graph = graph_of(text, directed=directed, weighted=weighted)
    assert edge_map(graph) == (expected if weighted else dict.fromkeys(expected))
    assert graph.to_scipy().has_canonical_format


def test_numbers_parse_to_the_same_double_as_in_python():
    source = random.Random(1)
    doubles = [struct.unpack("d", source.randbytes(8))[0] for _ in range(20_000)]
    ordinary = [form % source.random() for _ in range(20_000) for form in ("%r", "%.18e", "%.3f")]
    # Whole numbers just above 2⁵³ are exact ties, or next to one.
    ties = [str((2**53 + step) << shift) for step in range(40) for shift in range(10)]
    digits = [f"{source.randrange(10**19)}e{source.randrange(-330, 310)}" for _ in range(50_000)]
    texts = [
        *ordinary,
        *(repr(value) for value in doubles if math.isfinite(value)),
        *ties,
        *digits,
        "-.5",
        "+5.",
        "0e9",
    ]
    values = parse_floats(Cells.of(Labels.of(texts)), ".")
    taken = ~np.isnan(values)
    assert np.array_equal(values[taken], np.array([float(text) for text in texts])[taken])
    assert taken[: len(ordinary)].mean() > 0.999


@pytest.mark.parametrize("text", ["", ".", "-", "e5", "1e", "1e+", "1.2.3", "1,5", "0x10", "1_000", "--1", "1 2"])
def test_the_kernel_takes_nothing_else_for_a_number(text):
    assert np.isnan(parse_floats(Cells.of(Labels.of([text, "1"])), ".")[0])


def test_ids_are_numbered_as_a_dictionary_would():
    source = random.Random(1)
    forms = ("%d", "0%d", "%d.0", "%d:", "/%d", "%07d", "%08d", "9%06d", "protein_%d", "%d_with_a_longer_tail_é")
    table, numbers = IdTable(), {}
    for _ in range(4):
        names = [source.choice(forms) % source.randrange(20_000) for _ in range(SHORTCUT_FROM // 2)]
        expected = [numbers.setdefault(name, len(numbers)) for name in names]
        assert table.number(Cells.of(Labels.of(names))).tolist() == expected
    assert table.labels() == list(numbers)
