"""Our graphs in the peers' own forms. The peers are never the product's dependencies."""

import os
from typing import Any

import numpy as np
import pandas as pd

from benchmarks.harness import scratch_folder
from sampler_core.graph.graph import Graph


def as_igraph(graph: Graph) -> Any:
    import igraph

    sources, targets, _ = graph.edges()
    return igraph.Graph(graph.node_count, np.column_stack((sources, targets)), directed=graph.directed)


def as_networkit(graph: Graph) -> Any:
    import networkit

    sources, targets, _ = graph.edges()
    copy = networkit.Graph(graph.node_count, directed=graph.directed)
    copy.addEdges((sources.astype(np.uint64), targets.astype(np.uint64)))
    return copy


def as_grape(graph: Graph) -> Any:
    """GRAPE's `ensmallen`, held to one thread, and with the look-up tables that it offers for speed."""
    os.environ["RAYON_NUM_THREADS"] = "1"
    import ensmallen

    sources, targets, weights = graph.edges()
    table = pd.DataFrame({"source": sources, "target": targets} | ({} if weights is None else {"weight": weights}))
    path = scratch_folder() / "grape.tsv"
    table.to_csv(path, sep="\t", header=False, index=False, float_format="%.4f")
    copy = ensmallen.Graph.from_csv(
        edge_path=str(path),
        edge_list_separator="\t",
        edge_list_header=False,
        sources_column_number=0,
        destinations_column_number=1,
        weights_column_number=None if weights is None else 2,
        edge_list_numeric_node_ids=True,
        number_of_nodes=graph.node_count,
        directed=graph.directed,
        verbose=False,
    )
    path.unlink()
    copy.enable()
    return copy
