"""From text to a ready graph, against pandas `read_csv` + `factorize` + a SciPy matrix.

Both sides read the file as directed, and end with the same thing: the names, and sorted rows with repeats merged.
"""

from functools import partial
from pathlib import Path

import numpy as np

import sampler_core
from benchmarks.harness import GIB, in_fresh_process, race, report, scratch_folder, seconds, standard_graph
from sampler_core.reports.formats import write_whole
from sampler_core.writers import graphml_chunks

KINDS = ("numeric ids", "text ids and weights")
_BATCH = 500_000


def edge_file(kind: str, edges: int) -> Path:
    """The standard graph's edges in random order, each with its ends in random order."""
    path = scratch_folder() / f"edges-{edges}-{kind.replace(' ', '-')}.csv"
    if path.exists():
        return path
    random = np.random.default_rng(1)
    ends = np.column_stack(standard_graph(edges // 10, edges).edges()[:2])
    ends = random.permuted(random.permutation(ends), axis=1)
    unfinished = path.with_suffix(".part")
    with unfinished.open("w") as file:
        file.write("source,target\n" if kind == KINDS[0] else "source,target,weight\n")
        for first in range(0, len(ends), _BATCH):
            sources, targets = ends[first : first + _BATCH].T.tolist()
            if kind == KINDS[0]:
                file.writelines(map("{},{}\n".format, sources, targets))
            else:
                weights = random.random(len(sources)).tolist()
                file.writelines(map("protein_{},protein_{},{}\n".format, sources, targets, weights))
    return unfinished.rename(path)


def parquet_file(text: str) -> str:
    """The same table, as pandas saves it."""
    import pandas

    path = Path(text).with_suffix(".parquet")
    if not path.exists():
        pandas.read_csv(text, float_precision="round_trip").to_parquet(path.with_suffix(".part"))
        path.with_suffix(".part").rename(path)
    return str(path)


def with_walkscope(path: str) -> object:
    return sampler_core.read_graph(path, directed=True)


def with_pandas(path: str) -> object:
    """pandas's default parser, which reads numeric ids as numbers. Unweighted entries take one byte."""
    import pandas
    from scipy import sparse

    table = pandas.read_csv(path)
    nodes, names = pandas.factorize(pandas.concat([table["source"], table["target"]]))
    weights = table["weight"].to_numpy() if "weight" in table else np.ones(len(table), np.int8)
    matrix = sparse.csr_array((weights, (nodes[: len(table)], nodes[len(table) :])), shape=(len(names),) * 2)
    return matrix, names


def main() -> None:
    for kind in KINDS:
        small, large = str(edge_file(kind, 1_000_000)), str(edge_file(kind, 10_000_000))
        small_time = seconds(partial(with_walkscope, small))
        rivals = {"ours": with_walkscope, "unaided": sampler_core.read_graph, "pandas": with_pandas}
        from_parquet = {"parquet": partial(with_walkscope, parquet_file(large))}
        times = race({name: partial(work, large) for name, work in rivals.items()} | from_parquet, 2)
        report(f"10M edges, {kind}: read_graph", times["ours"], "s")
        report(f"10M edges, {kind}: pandas and SciPy", times["pandas"], "s")
        report(f"10M edges, {kind}: our time over theirs", times["ours"] / times["pandas"], at_most=0.5)
        report(f"10M edges, {kind}: the same, guessing undirected", times["unaided"] / times["pandas"])
        report(f"10M edges, {kind}: from Parquet", times["parquet"], "s")
        report(f"10M edges, {kind}: that time over ours from text", times["parquet"] / times["ours"], at_most=1)
        peak, small_peak = (in_fresh_process(with_walkscope, path)[1] for path in (large, small))
        report(f"10M edges, {kind}: peak memory", peak / GIB, "GiB", at_most=1)
        report(f"{kind}: time for 10M edges over time for 1M", times["ours"] / small_time, at_most=15)
        report(f"{kind}: peak memory for 10M edges over that for 1M", peak / small_peak, at_most=10)
    lattice = scratch_folder() / "lattice.graphml"
    write_whole(lattice, graphml_chunks(sampler_core.generate("lattice", nodes=1_000_000)))
    report("our own GraphML of a lattice of 1M nodes", seconds(partial(sampler_core.read_graph, lattice), 2), "s")


if __name__ == "__main__":
    main()
