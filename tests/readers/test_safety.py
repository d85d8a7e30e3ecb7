"""Damaged and hostile files: a graph or a sentence, in bounded memory."""

import bz2
import gzip
import json
import lzma
import os
import subprocess
import sys
from pathlib import Path

import pytest

from sampler_core import InputError, read_graph
from sampler_core.errors import Cancelled
from sampler_core.readers.limits import Limits
from sampler_core.readers.reading import read
from tests.support.graph_files import YED
from tests.support.mutations import read_mutants

ROOT = Path(__file__).parents[2]
MIB = 2**20


def python(*arguments, **environment):
    finished = subprocess.run(
        [sys.executable, *map(str, arguments)], cwd=ROOT, env=os.environ | environment, capture_output=True, text=True
    )
    assert finished.returncode == 0, finished.stderr
    return finished.stdout


def test_mutants_give_a_graph_or_a_sentence(tmp_path):
    assert 500 < read_mutants(tmp_path, 3000, seed=1) < 2500


def test_the_kernels_stay_within_their_arrays(tmp_path):
    script = """
import sys, pathlib, numpy
from sampler_core.readers.reading import warm_up
from sampler_core.readers.cells.block import Block
from tests.support.mutations import read_mutants
warm_up()
read_mutants(pathlib.Path(sys.argv[1]), 2000, seed=2)
try:  # the control: text without its closing line end must be caught running over
    Block.split(b"a,b", 3, ",", 1)
except IndexError:
    print("checked")
"""
    assert python("-c", script, tmp_path, NUMBA_BOUNDSCHECK="1") == "checked\n"


@pytest.mark.parametrize(
    ("content", "limit", "words"),
    [
        ("a b\n" * 30, {"upload_bytes": 100}, "larger than the limit of 100 bytes"),
        (gzip.compress(b"a b\n" * 300), {"unpacked_bytes": 1024}, "Unpacked, .* limit of 1 KiB"),
        ("a b\nb c\nc d\n", {"edges": 2}, "more edges than the limit of 2, which WALKSCOPE_MAX_EDGES sets"),
        (YED, {"edges": 1}, "more edges"),
        ("a b\nb c\n", {"nodes": 2}, "more nodes"),
        ("a b\nb " + "c" * 4097, {}, "id on line 2 is longer than the limit of 4 KiB"),
        (f'graph [ node [ id "{"c" * 4097}" ] ]', {}, "id on line 1 is longer"),
        ('{"links": []}', {"document_bytes": 10}, "read whole into memory"),
    ],
    ids=range(8),
)
def test_each_limit_is_named(graph_of, content, limit, words):
    with pytest.raises(InputError, match=words):
        graph_of(content, limits=Limits(**limit))


def test_limits_are_set_in_the_environment(saved, monkeypatch):
    path = saved("a b\nb c\n")
    monkeypatch.setenv("WALKSCOPE_MAX_EDGES", "2")
    assert read_graph(path).edge_count == 2
    for value, words in (("1", "limit of 1"), ("many", "must be a whole number")):
        monkeypatch.setenv("WALKSCOPE_MAX_EDGES", value)
        with pytest.raises(InputError, match=words):
            read_graph(path)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a cap on memory")
def test_hostile_files_are_refused_under_a_cap_on_memory(saved):
    def swelling(start, filler, mebibytes):
        return gzip.compress(start) + gzip.compress(filler * (MIB // len(filler))) * mebibytes

    entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(9))
    hostile = [
        (swelling(b"", b"some_node other_node\n", 9000), "limit of 8 GiB"),
        (swelling(b"a b\n", b"x", 2000), "Line 2 is longer than the limit of 16 MiB"),
        (swelling(b'a,b\n"', b"c,d\n", 2000), "line 2 is never closed"),
        (swelling(b'<graphml><node id="', b"x", 2000), "longer than the limit of 16 MiB"),
        (swelling(b"graph [ ", b"x", 2000), "longer than the limit of 16 MiB"),
        (swelling(b"", b"a,", 15), "more cells than the limit"),
        (f'<!DOCTYPE graphml [<!ENTITY e0 "ha">{entities}]><graphml><node id="&e9;"/></graphml>', "XML entities"),
        ("<graphml>" + "<graph>" * 100_000, "nested deeper than the limit"),
        ('{"nodes": ' + "[" * 100_000, "nested deeper than the limit"),
        ("graph [ " + "a [ " * 100_000, "nested deeper than the limit"),
        ("*Vertices 1000000000\n*Edges\n1 2\n", "more nodes than the limit of 100,000,000"),
        ("*Vertices 90000000\n*Edges\n1 2\n", "claims 90,000,000 nodes"),
        ("%%MatrixMarket matrix coordinate pattern general\n1000000000 1000000000 1\n1 2\n", "more nodes than"),
    ]
    script = """
import json, resource, sys, psutil
from sampler_core import InputError, read_graph
from sampler_core.readers.reading import warm_up
warm_up()
cap = psutil.Process().memory_info().vms + 600 * 2**20
resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
for path in sys.argv[1:]:
    try:
        print(json.dumps(repr(read_graph(path))))
    except InputError as error:
        print(json.dumps(str(error)))
"""
    paths = [saved(content, f"hostile-{at}") for at, (content, _) in enumerate(hostile)]
    for line, (_, words) in zip(python("-c", script, *paths).splitlines(), hostile, strict=True):
        assert words in json.loads(line)


@pytest.mark.parametrize("pack", [bz2.compress, lzma.compress])
def test_a_bomb_is_refused_long_before_it_is_unpacked(saved, pack):
    path, chunks = saved(pack((b"a" * 1000 + b" " + b"b" * 1000 + b"\n") * 500) * 10_000), []
    with pytest.raises(InputError, match="limit of 8 GiB"):
        read(path, progress=chunks.append)
    assert len(chunks) < 200  # of about 10,000


def test_progress_rises_to_one_and_can_cancel(saved):
    path, shares = saved("a b\n" * MIB), []
    read(path, progress=shares.append)
    assert shares == sorted(shares)
    assert (len(set(shares)) > 4, shares[-1]) == (True, 1)

    def cancel(share):
        if share > 0.2:
            raise Cancelled

    with pytest.raises(Cancelled):
        read(path, progress=cancel)
