"""Workbooks other than plain .xlsx, Parquet, and NumPy's and MATLAB's files.

The files in binary/ were written by xlwt (old.xls), odfpy (merged.ods), polars (polars.parquet) and pyarrow.
"""

import gzip
import io
import pickle
import random
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import psutil
import pytest
import scipy.io
from arro3.core import Array, DataType, Table
from arro3.io import write_parquet
from scipy import sparse

from sampler_core import InputError, read_graph
from sampler_core.errors import Cancelled
from sampler_core.graph.columns import column_values
from sampler_core.readers.limits import Limits
from sampler_core.readers.reading import read
from sampler_core.readers.unpack import decoding
from tests.support.containers import workbook, zipped
from tests.support.reading import edge_map, notes, spelled

FILES = Path(__file__).parent / "binary"
MATRIX = sparse.csr_array([[0, 2.5, 0, 0], [0, 0, 3, 0], [1, 0, 0, 0], [0, 0, 0, 0]])


def written(write):
    file = io.BytesIO()
    write(file)
    return file.getvalue()


def npz(**arrays):
    return written(lambda file: np.savez_compressed(file, **arrays))


def mat(**variables):
    return written(lambda file: scipy.io.savemat(file, variables, do_compression=True))


def parquet(**columns):
    return written(lambda file: write_parquet(Table.from_pydict(columns), file, compression="zstd(1)"))


def ods_with(rows):
    with zipfile.ZipFile(FILES / "merged.ods") as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    return zipped(files | {"content.xml": files["content.xml"].replace(b"</table:table>", rows + b"</table:table>")})


@pytest.mark.parametrize(
    ("name", "edges"),
    [
        ("old.xls", "7-a:2 a-é:1.5"),
        ("merged.ods", "a-b:1 a-c:2 b-c:3.5"),
        ("pandas.parquet", "a-b:1.5 b-c é:1"),
        ("polars.parquet", f"1-{2**60} 1-2 2-3"),
    ],
)
def test_a_table_is_known_by_its_content(graph_of, name, edges):
    assert spelled(graph_of(gzip.compress((FILES / name).read_bytes()), "misnamed.csv")) == edges


def test_bytes_and_decimals_in_parquet():
    first, second, third = (f"{number * 10**37 + 5:032x}" for number in range(3))
    assert edge_map(read_graph(FILES / "types.parquet")) == {(first, second): 1.25, (second, third): 2.5}


@pytest.mark.parametrize(("name", "ages"), [("nodes.parquet", [3, 4]), ("old.xls", [3, None])])
def test_a_node_table(saved, name, ages):
    assert column_values(read_graph(saved("a,b\n"), nodes=FILES / name).columns["age"]) == ages


def test_parquet_of_many_batches_gives_what_text_gives(graph_of):
    sources, targets = np.random.default_rng(1).integers(0, 5000, (2, 150_000))
    names = Array([f"n{node}" for node in targets.tolist()], DataType.string())
    rows = "".join(f"{source},n{target}\n" for source, target in zip(sources.tolist(), targets.tolist(), strict=True))
    ours, text = graph_of(parquet(source=Array.from_numpy(sources), target=names)), graph_of(f"source,target\n{rows}")
    assert ours.labels == text.labels
    assert (ours.to_scipy() != text.to_scipy()).nnz == 0


def test_an_error_in_a_cell_does_not_pass_for_a_weight_or_a_node(graph_of):
    top = [["from", "to", "weight"], ["a", "b", 2]]
    with pytest.raises(InputError, match="“#DIV/0!” on line 3"):
        graph_of(workbook({"Ties": [*top, ["b", "c", "#DIV/0!"]]}))
    assert "“#VALUE!” was read as a node" in graph_of(workbook({"Ties": [*top, ["#VALUE!", "c", 1]]})).doubts[0]
    graph = graph_of(workbook({"Ties": [*top, ["b", "c", 3, "#REF!"], ["#N/A", "c", 1]]}))
    assert (spelled(graph), graph.doubts) == ("a-b:2 b-c:3", ())
    assert "1 cell (line 4) with #N/A" in notes(graph)


@pytest.mark.parametrize(("last", "doubts"), [(b'office:string-value="" calcext:value-type="error"', 1), (b"", 0)])
def test_an_error_that_looks_empty_raises_a_doubt(graph_of, last, doubts):
    ends = b'<table:table-cell office:value-type="string" office:string-value="%s"/>' * 2 % (b"y", b"z")
    graph = graph_of(ods_with(b"<table:table-row>%s<table:table-cell %s/></table:table-row>" % (ends, last)))
    assert spelled(graph).endswith("y-z:1")
    assert sum("#DIV/0! looks empty" in doubt for doubt in graph.doubts) == doubts


@pytest.mark.parametrize(
    ("strays", "edges", "words"),
    [
        ({"XFD1048576": None}, "a-b b-c", ""),
        ({"XFD1048576": "x"}, "a-b b-c", "(line 1048576)"),
        ({"XFD2": "x", "A900000": "c", "B900000": "d"}, "a-b b-c c-d", "not used in 1 row (line 2)"),
    ],
)
def test_far_cells_do_not_make_a_sheet_too_large(graph_of, strays, edges, words):
    book = openpyxl.load_workbook(io.BytesIO(workbook({"Ties": [["from", "to"], ["a", "b"], ["b", "c"]]})))
    for place, value in strays.items():
        book["Ties"][place] = value
        book["Ties"][place].number_format = "0.00"
    graph = graph_of(written(book.save))
    assert spelled(graph) == edges
    assert words in notes(graph)


def test_typed_numbers_settle_the_decimal_mark_whatever_comes_first(graph_of):
    rows = [["a", "b", 1.5], ["b", "c", 1.234], ["c", "d", "1.250"], ["d", "e", "2,5"]]
    assert spelled(graph_of(workbook({"Ties": rows}))) == "a-b:1.5 b-c:1.234 c-d:1250 d-e:2.5"


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "bsr", "dia"])
def test_what_save_npz_writes(graph_of, layout):
    graph = graph_of(written(lambda file: sparse.save_npz(file, MATRIX.asformat(layout))))
    assert (spelled(graph), graph.node_count) == ("0>1:2.5 1>2:3 2>0:1", 4)


@pytest.mark.parametrize(
    ("content", "edges"),
    [
        (written(lambda file: np.save(file, np.array([[0, 1, 1, 7], [1, 0, 7, 0]]))), "0>1 1>0 1>7 7>0"),
        (written(lambda file: np.save(file, np.asfortranarray(MATRIX.toarray()))), "0>1:2.5 1>2:3 2>0:1"),
        (npz(edge_index=[[0, 1], [1, 2]], edge_weight=[2, 3], x=np.ones((3, 3))), "0>1:2 1>2:3"),
        (npz(edges=[[5, 6], [6, 7]], names=np.array({})), "5-6 6-7"),
        (npz(adj_data=[1], adj_indices=[1], adj_indptr=[0, 1, 1], adj_shape=[2, 2], x=np.ones((2, 5))), "0>1"),
        (written(lambda file: sparse.save_npz(file, MATRIX[:2, :3])), "column 1-row 0:2.5 column 2-row 1:3"),
        (mat(Problem={"name": "x", "A": MATRIX, "aux": {"coord": np.ones((4, 2))}}), "1>2:2.5 2>3:3 3>1:1"),
        (written(lambda file: scipy.io.savemat(file, {"M": MATRIX.toarray()}, format="4")), "1>2:2.5 2>3:3 3>1:1"),
    ],
    ids=range(8),
)
def test_the_graph_among_arrays(graph_of, content, edges):
    graph = graph_of(content)
    assert (spelled(graph), graph.doubts) == (edges, ())


def test_two_matrices_are_a_doubt_and_sheet_settles_it(saved):
    path = saved(npz(likes=MATRIX.toarray(), fears=MATRIX.T.toarray()))
    (doubt,) = read(path).preview["doubts"]
    other = read(path, doubt["options"]).graph
    assert (spelled(other), other.doubts) == ("0>2:1 1>0:2.5 2>1:3", ())


def test_a_pickle_is_never_loaded(graph_of, tmp_path):
    class Trap:
        def __reduce__(self):
            return Path.touch, (tmp_path / "sprung",)

    for content in (npz(A=np.array(Trap())), written(lambda file: np.save(file, [Trap()])), pickle.dumps(Trap())):
        with pytest.raises(InputError, match="pickle"):
            graph_of(content)
    assert not (tmp_path / "sprung").exists()


def swelling_ods(rows, columns):
    cell = b'<table:table-cell table:number-columns-repeated="%d" office:value-type="float" office:value="1"/>'
    return ods_with(b'<table:table-row table:number-rows-repeated="%d">%s</table:table-row>' % (rows, cell % columns))


def long_diagonal():
    book = openpyxl.Workbook()
    for step in range(1, 400):
        book.active.cell(40 * step, 40 * step, 1)
    return written(book.save)


def claiming_npy(shape):
    header = {"descr": "<f8", "fortran_order": False, "shape": shape}
    return written(lambda file: np.lib.format.write_array_header_1_0(file, header))


def repeated_text():
    column = Array(["x" * 10**6], DataType.string()).cast(DataType.dictionary(DataType.int32(), DataType.string()))
    column = column.take(Array.from_numpy(np.zeros(3000, np.int32)))
    table = Table.from_pydict({"source": column, "target": column})
    options = {"compression": "zstd(1)", "skip_arrow_metadata": True, "dictionary_page_size_limit": 10**7}
    return written(lambda file: write_parquet(table, file, **options))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (long_diagonal, "limit of 64 MiB.* Delete any stray cells"),
        (lambda: swelling_ods(10**6, 90), "limit of 64 MiB"),
        (lambda: swelling_ods(10**9, 10**6), "limit of 64 MiB"),
        (lambda: claiming_npy((10**5, 10**5)), "limit of 8 GiB"),
        (lambda: mat(A=np.zeros((3000, 3000))), "limit of 64 MiB"),
        (lambda: npz(data=[1], row=[0], col=[1], shape=[10**7] * 2), "claims 10,000,000 nodes"),
        (lambda: parquet(a=Array.from_numpy(np.zeros(10**6, np.int8))), "more edges than the limit"),
        (repeated_text, "limit of 64 MiB"),
    ],
    ids=range(8),
)
def test_a_small_file_that_would_swell_is_refused(graph_of, make, words):
    with pytest.raises(InputError, match=words):
        graph_of(make(), limits=Limits(document_bytes=2**26, edges=10**5))


def test_a_decoder_is_watched_where_it_cannot_be_capped(graph_of, monkeypatch):
    monkeypatch.setattr(decoding, "_CAN_CAP_MEMORY", False)
    monkeypatch.setattr(decoding.Decoder, "_memory", lambda decoder: 2**40)
    with pytest.raises(InputError, match="limit of 512 MiB"):
        graph_of(mat(A=MATRIX))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ((FILES / "old.xls").read_bytes()[:900], "workbook is damaged"),
        ((FILES / "pandas.parquet").read_bytes()[:-9], "Parquet file is damaged or ends early"),
        (mat(A=MATRIX)[:-20], "MATLAB file is damaged"),
        (claiming_npy((9, 9)), "NumPy file is damaged"),
        (npz(data=[1.0], indices=[7], indptr=[0, 1, 1], shape=[2, 2]), "NumPy file is damaged"),
        (npz(data=[1.0], indices=[0], indptr=[0, 9, 0], shape=[2, 2]), "NumPy file is damaged"),
        (npz(places=[[0.5, 1], [2, 3], [4, 5]]), "not square, nor"),
        (npz(A=[[0, 1j], [1, 0]]), "complex"),
        (npz(ages=[1, 2]), "no adjacency matrix.* only “ages”"),
    ],
    ids=range(9),
)
def test_a_broken_file_gives_no_partial_graph(graph_of, content, words):
    with pytest.raises(InputError, match=words):
        graph_of(content)


def test_damaged_arrays_give_a_graph_or_a_sentence(graph_of):
    source, refused = random.Random(1), 0
    with zipfile.ZipFile(io.BytesIO(written(lambda file: sparse.save_npz(file, MATRIX)))) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    for _ in range(300):
        name = source.choice(list(files))
        content = bytearray(files[name])
        content[source.choice([*range(70), *range(128, len(content))])] = source.choice(b"\0\1\xff09(,'iUO")
        try:
            graph_of(zipped(files | {name: bytes(content)}))
        except InputError:
            refused += 1
    assert 100 < refused < 300


def test_cancelling_leaves_no_decoder_behind(saved):
    def cancel(share):
        raise Cancelled

    with pytest.raises(Cancelled):
        read(saved(mat(A=MATRIX)), progress=cancel)
    assert not [child for child in psutil.Process().children() if "decoders" in " ".join(child.cmdline())]
