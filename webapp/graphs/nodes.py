"""Looking up single nodes."""

from collections.abc import Mapping
from typing import TypedDict

import numpy as np

from sampler_core.arrays import Array
from sampler_core.graph.columns import Column, column_values
from sampler_core.graph.graph import Graph
from webapp.api.errors import RefusedError

# Looking for near matches costs a pass over the names for each.
_MOST_WITH_HINTS = 10

NodeValues = dict[str, float | str | None]


class NodeHit(TypedDict):
    """`node` is a position in the graph, and `degree` counts the edges that a walker can leave it by."""

    node: int
    label: str
    degree: int


class NodeHits(TypedDict):
    total: int
    nodes: list[NodeHit]


class Neighbour(TypedDict):
    node: int
    label: str
    weight: float | None


class Neighbours(TypedDict):
    """The heaviest edges first, or else the best-connected neighbours."""

    total: int
    nodes: list[Neighbour]


class NodeDetail(TypedDict):
    """`incoming` is null in an undirected graph."""

    node: int
    label: str
    values: NodeValues
    neighbours: Neighbours
    incoming: Neighbours | None


class MissingName(TypedDict):
    name: str
    near: list[str]


class CheckedNames(TypedDict):
    """Only the first few missing names come with near matches."""

    found: list[NodeHit]
    missing: list[MissingName]


def search_nodes(graph: Graph, query: str, limit: int) -> NodeHits:
    """The node of exactly this name first, and then the best connected."""
    matches = graph.labels.search(query) if query else np.arange(graph.node_count)
    merit = np.where(matches == graph.labels.find([query])[0], graph.node_count + 1, graph.degrees[matches])
    return {"total": len(matches), "nodes": _hits(graph, matches[_best(merit, limit)])}


def check_names(graph: Graph, names: list[str]) -> CheckedNames:
    distinct = list(dict.fromkeys(names))
    nodes = graph.labels.find(distinct)
    absent = [name for name, node in zip(distinct, nodes, strict=True) if node < 0]
    missing = [
        MissingName(name=name, near=graph.labels.near(name) if position < _MOST_WITH_HINTS else [])
        for position, name in enumerate(absent)
    ]
    return {"found": _hits(graph, nodes[nodes >= 0]), "missing": missing}


def describe_node(graph: Graph, node: int, limit: int) -> NodeDetail:
    check_node(node, graph.node_count)
    leaving = np.arange(graph.offsets[node], graph.offsets[node + 1])
    incoming = None
    if graph.directed:
        arriving = np.flatnonzero(graph.targets == node)
        incoming = _neighbours(graph, arriving, np.searchsorted(graph.offsets, arriving, "right") - 1, limit)
    return {
        "node": node,
        "label": graph.labels[node],
        "values": node_values(graph.columns, node),
        "neighbours": _neighbours(graph, leaving, graph.targets[leaving], limit),
        "incoming": incoming,
    }


def check_node(node: int, node_count: int) -> None:
    if node >= node_count:
        raise RefusedError(404, f"The graph's nodes are numbered from 0 to {node_count - 1:,}.", parameter="node")


def node_values(columns: Mapping[str, Column], node: int) -> NodeValues:
    return {name: column_values(column[node : node + 1])[0] for name, column in columns.items()}


def _hits(graph: Graph, nodes: Array) -> list[NodeHit]:
    rows = zip(nodes.tolist(), graph.labels.take(nodes.tolist()), graph.degrees[nodes].tolist(), strict=True)
    return [NodeHit(node=node, label=label, degree=degree) for node, label, degree in rows]


def _neighbours(graph: Graph, edges: Array, nodes: Array, limit: int) -> Neighbours:
    shown = _best(graph.degrees[nodes] if graph.weights is None else graph.weights[edges], limit)
    weights = [None] * len(shown) if graph.weights is None else graph.weights[edges[shown]].tolist()
    listed = [
        Neighbour(node=node, label=graph.labels[node], weight=weight)
        for node, weight in zip(nodes[shown].tolist(), weights, strict=True)
    ]
    return {"total": len(nodes), "nodes": listed}


def _best(merit: Array, limit: int) -> Array:
    return np.argsort(-merit, kind="stable")[:limit]
