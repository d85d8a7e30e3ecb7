"""The time and memory of kernel features for a million nodes, and of a prediction from them."""

from dataclasses import replace

import numpy as np

import sampler_core
from benchmarks.harness import GIB, in_fresh_process, report, standard_graph


def features() -> None:
    sampler_core.kernel_features(standard_graph())


def prediction() -> None:
    """The default run, with its exact method and its features for all nodes, on a column with a tenth missing."""
    graph = standard_graph()
    random = np.random.default_rng(1)
    values = np.where(random.random(graph.node_count) < 0.1, np.nan, random.random(graph.node_count))
    sampler_core.run("kernel", replace(graph, columns={"value": values}), predict="value")


def main() -> None:
    for what, work in {"features": features, "features and a prediction": prediction}.items():
        elapsed, peak = in_fresh_process(work)
        report(f"kernel: {what}, 1M nodes, with making the graph", elapsed, "s")
        report(f"kernel: {what}, peak memory", peak / GIB, "GiB", at_most=3)


if __name__ == "__main__":
    main()
