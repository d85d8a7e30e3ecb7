"""Damaged files, each of which must give a graph or an InputError."""

import gzip
import json
import random
from pathlib import Path

from sampler_core import InputError
from sampler_core.readers.attaching import attach_nodes
from sampler_core.readers.reading import read
from tests.support.graph_files import EDGES

_SPLINTERS = [*(bytes([byte]) for byte in b"\"'\n\r\t ,;#%\\{}[]()<>&*:-0\0\xff\xc3"), b"1e999", b"null", b"9" * 30]
_SPLINTERS += ["\u2003".encode(), "²".encode(), b'""', b"\\ud800", b"[]", b"{}", b"\n\n", b" # ", b"-1"]
_TABLES = [
    ",a,b\na,0,2\nb,1,0\n",
    "a: b, c\nb: c\n",
    "a pp b c\nz\n",
    "id,x,y\na,1,2\nb,3,4\n",
    "0 1 1\n1 0 1\n1 1 0\n",
]
_OPTIONS = [{"format": name} for name in ("matrix", "adjacency-list", "sif", "pajek", "gml", "matrix-market", "gexf")]
_OPTIONS += [{"header": True}, {"header": False}, {"directed": True}, {"weight_column": "3"}, {"source_column": "2"}]


def read_mutants(folder, count, seed):
    """Gives the number of mutants that were read as a graph."""
    source, path, graphs = random.Random(seed), folder / "mutant", 0
    files = sorted((Path(__file__).parents[1] / "readers" / "inputs").rglob("[!.]*"))
    # A workbook would start a process for each mutant.
    samples = [file.read_bytes() for file in files if file.is_file() and file.suffix != ".xlsx"]
    samples += [*(text.encode() for text in (*EDGES, *_TABLES)), gzip.compress(b"a b\nb c\n", mtime=0)]
    path.write_text("a,b\n")
    pair = read(path).graph
    for _ in range(count):
        content = _mutated(source.choice(samples), source)
        options = source.choice(_OPTIONS) if source.random() < 0.2 else {}
        path.write_bytes(content)
        try:
            if source.random() < 0.1:
                attach_nodes(pair, path)
                continue
            reading = read(path, options)
            graph = reading.graph
            assert len(set(graph.labels)) == graph.node_count
            assert all(graph.labels)
            assert graph.to_scipy().has_canonical_format
            assert not graph.weighted or (graph.weights > 0).all()
            json.dumps([reading.preview, graph.notes, graph.origin], ensure_ascii=False, allow_nan=False).encode()
            graphs += 1
        except InputError as error:
            str(error).encode()
        except Exception as error:
            error.add_note(f"The file was {content!r}, with {options}")
            raise
    return graphs


def _mutated(content, source):
    for _ in range(source.randint(1, 4)):
        start = source.randrange(len(content) + 1)
        end = start + source.choice([0, 0, 1, 1, 3, 12, 10**6])
        borrowed = content[source.randrange(len(content) + 1) :][:20]
        content = content[:start] + source.choice([b"", borrowed, *source.sample(_SPLINTERS, 3)]) + content[end:]
    return content
