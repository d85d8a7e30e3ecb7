"""Looking up single nodes."""

from collections.abc import Mapping
from typing import TypedDict

import numpy as np

from sampler_core.arrays import Array
from sampler_core.graph import views
from sampler_core.graph.columns import Column, column_values
from sampler_core.graph.graph import Graph
from sampler_core.nearby.neighbourhood import strongest_edges
from webapp.api.errors import RefusedError

# Looking for near matches costs a pass over the names for each.
_MOST_WITH_HINTS = 10

NodeValues = dict[str, float | str | None]


class NodeHit(TypedDict):
    """`node` is a position in the graph, and `degree` counts the edges that a walker can leave it by."""

    node: int
    label: str
    name: str
    degree: int


class NodeHits(TypedDict):
    total: int
    nodes: list[NodeHit]


class Neighbour(TypedDict):
    node: int
    label: str
    name: str
    weight: float | None


class Neighbours(TypedDict):
    """The heaviest edges first, or else the best-connected neighbours."""

    total: int
    nodes: list[Neighbour]


class NodeDetail(TypedDict):
    """`name` is the shown name. `incoming` is null in an undirected graph."""

    node: int
    label: str
    name: str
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
    """By label or shown name. The nodes of exactly this name come first, and then the best connected."""
    spellings = [graph.labels] if graph.names is graph.labels else [graph.labels, graph.names]
    matches = np.arange(graph.node_count)
    if query:
        matches = np.unique(np.concatenate([names.search(query) for names in spellings]))
    # A symbol is often typed in small letters.
    exact = [names.find([query, query.upper(), query.title()]) for names in spellings]
    merit = graph.degrees[matches] + graph.node_count * (
        np.isin(matches, exact) + 2.0 * np.isin(matches, [each[0] for each in exact])
    )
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
    return {
        "node": node,
        "label": graph.labels[node],
        "name": graph.names[node],
        "values": node_values(graph.columns, node),
        "neighbours": _neighbours(graph, graph, node, limit),
        "incoming": _neighbours(graph, views.reverse(graph), node, limit) if graph.directed else None,
    }


def check_node(node: int, node_count: int) -> None:
    if node >= node_count:
        raise RefusedError(404, f"The graph's nodes are numbered from 0 to {node_count - 1:,}.", parameter="node")


def node_values(columns: Mapping[str, Column], node: int) -> NodeValues:
    return {name: column_values(column[node : node + 1])[0] for name, column in columns.items()}


def _hits(graph: Graph, nodes: Array) -> list[NodeHit]:
    rows = zip(nodes.tolist(), graph.labels.take(nodes.tolist()), graph.degrees[nodes].tolist(), strict=True)
    return [NodeHit(node=node, label=label, name=graph.names[node], degree=degree) for node, label, degree in rows]


def _neighbours(graph: Graph, rows: Graph, node: int, limit: int) -> Neighbours:
    """`rows` is the graph or its reverse."""
    edges = strongest_edges(rows, node, limit)
    weights = [None] * len(edges) if rows.weights is None else rows.weights[edges].tolist()
    listed = [
        Neighbour(node=other, label=graph.labels[other], name=graph.names[other], weight=weight)
        for other, weight in zip(rows.targets[edges].tolist(), weights, strict=True)
    ]
    return {"total": int(rows.degrees[node]), "nodes": listed}


def _best(merit: Array, limit: int) -> Array:
    return np.argsort(-merit, kind="stable")[:limit]
