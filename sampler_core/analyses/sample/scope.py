"""The part of the graph that a crawl covers, and the distribution that it aims at."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from sampler_core.analyses.inputs import complete_numbers, simplified
from sampler_core.analyses.phrases import node_names
from sampler_core.arrays import Array, Floats, Indices, frozen
from sampler_core.errors import InputError
from sampler_core.graph import views
from sampler_core.graph.components import strong_components
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.parameters.node_lists import listed_nodes
from sampler_core.wording import quoted

UNIFORM, IN_DEGREE, EIGENVECTOR = "uniform", "in-degree", "eigenvector"
COMPONENT, REACHABLE = "component", "reachable"
DEGREE = "degree"
# Samplers multiply ratios of the target's values.
_WIDEST_TARGET_RATIO = 1e100


@dataclass(frozen=True, eq=False)
class Region:
    """The nodes in scope as a graph of their own. Its node i is `nodes[i]` of the whole."""

    graph: Graph
    nodes: Indices
    in_degrees: Indices


@dataclass(frozen=True, eq=False)
class Scope(Region):
    """A region with all that a crawler may look up on its nodes."""

    # Empty if agents start anywhere.
    sources: Indices
    # The target up to a factor (π). All 1 for the eigenvector, which no crawler may know.
    shares: Floats
    # The numbers whose mean is estimated. Empty if there are none.
    values: Floats


def survey(graph: Graph, settings: Mapping[str, Any]) -> Scope:
    """Raises InputError if the scope, the sources, the target or the estimate do not suit the graph."""
    sources = listed_nodes(graph, settings["sources"]) if settings["sources"] else np.empty(0, np.int32)
    region = _reachable(graph, sources) if settings["scope"] == REACHABLE else _component_holding(graph, sources)
    return Scope(
        **vars(region),
        sources=frozen(np.searchsorted(region.nodes, sources), np.int32),
        shares=frozen(_shares(region, settings["target"]), np.float64),
        values=frozen(_values(region, settings["estimate"]), np.float64),
    )


def crawled(graph: Graph) -> Graph:
    return simplified(graph, directions=True)


def largest_component(graph: Graph) -> Array:
    return np.flatnonzero(strong_components(graph) == 0)


def component_obstacle(graph: Graph, *, eigenvector: bool) -> str | None:
    """Why the largest strongly connected component cannot be crawled, if it cannot."""
    if graph.edge_count == graph.loop_count:
        return (
            "No edge joins two different nodes, so every component has one node and there is nowhere to crawl. "
            "Check how the file was read, or use a graph with edges."
        )
    if not graph.directed or len(largest_component(graph)) > 1:
        return None
    acyclic = "The graph has no cycle through two nodes or more, so each strongly connected component has one node"
    if eigenvector:
        return f"{acyclic} and there is no eigenvector centrality. Rank by pagerank, or read the graph as undirected."
    return f"{acyclic}. Set scope to reachable and name the sources to crawl from, or read the graph as undirected."


def adjacency(graph: Graph) -> Any:
    """The matrix of ones, on the graph's own rows."""
    rows = (np.ones(len(graph.targets)), graph.targets, graph.offsets)
    return sparse.csr_array(rows, shape=(graph.node_count, graph.node_count))


def reached_from(graph: Graph, sources: Array) -> Array:
    """The sources and all that they lead to, in order."""
    # One search from an added node that points to every source.
    start = graph.node_count
    targets = np.concatenate((graph.targets, sources), dtype=np.int32)
    rows = (np.broadcast_to(1.0, len(targets)), targets, np.append(graph.offsets, np.int32(len(targets))))
    found = csgraph.breadth_first_order(sparse.csr_array(rows, shape=(start + 1, start + 1)), start, True, False)
    return np.sort(found[1:])


def _region(graph: Graph, nodes: Array) -> Region:
    inside = crawled(graph) if len(nodes) == graph.node_count else views.subgraph(crawled(graph), nodes)
    in_degrees = np.bincount(inside.targets, minlength=len(nodes)) if graph.directed else inside.degrees
    return Region(inside, frozen(nodes, np.int32), frozen(in_degrees, np.int32))


@per_graph
def _component(graph: Graph) -> Region:
    return _region(graph, largest_component(graph))


def _component_holding(graph: Graph, sources: Indices) -> Region:
    outside = sources[strong_components(graph)[sources] != 0]
    if len(outside):
        kind = "strongly connected component" if graph.directed else "component"
        raise InputError(
            f"sources: the graph's largest {kind} does not hold {node_names(graph, outside)}. Choose sources inside "
            "it, or set scope to reachable, which crawls all that they lead to.",
            parameter="sources",
        )
    return _component(graph)


@per_graph
def _latest_reachable(graph: Graph) -> dict[bytes, Region]:
    """Spares the shards of one run the search, without keeping a region for every run."""
    return {}


def _reachable(graph: Graph, sources: Indices) -> Region:
    latest = _latest_reachable(graph)
    if (region := latest.get(sources.tobytes())) is not None:
        return region
    region = _region(graph, reached_from(graph, sources))
    if region.graph.edge_count == 0:
        raise InputError(
            f"sources: no edge leads away from {node_names(graph, sources)}, so there is nothing to crawl. Choose a "
            "source that points to other nodes.",
            parameter="sources",
        )
    latest.clear()
    latest[sources.tobytes()] = region
    return region


def _shares(region: Region, target: str) -> Array:
    if target in (UNIFORM, EIGENVECTOR):
        return np.ones(len(region.nodes))
    shares = region.in_degrees if target == IN_DEGREE else complete_numbers(region.graph, target, "target")
    if len(faulty := np.flatnonzero(shares <= 0)):
        names = node_names(region.graph, faulty)
        fault = (
            f"the in-degree is zero for {names}. Choose sources that edges lead back to"
            if target == IN_DEGREE
            else f"the column {quoted(target)} is zero or less for {names}. Add a constant to the column"
        )
        raise InputError(
            f"target: a crawl needs a positive target on every node, but {fault}, or use the target uniform.",
            parameter="target",
        )
    if target == IN_DEGREE:
        return shares
    if shares.min() < shares.max() / _WIDEST_TARGET_RATIO:
        raise InputError(
            f"target: the column {quoted(target)} runs from {shares.min():g} to {shares.max():g}, too wide a range "
            "to sample. Add a constant to the column.",
            parameter="target",
        )
    return shares / shares.max()


def _values(region: Region, estimate: str | None) -> Array:
    if estimate is None:
        return np.empty(0)
    return region.in_degrees if estimate == DEGREE else complete_numbers(region.graph, estimate, "estimate")
