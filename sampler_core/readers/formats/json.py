"""Nodes and links in JSON, as networkx, d3, Cytoscape, graphology, vis.js and the JSON Graph Format have them."""

import json
from collections.abc import Iterator
from typing import Any

from sampler_core.errors import InputError
from sampler_core.readers.context import Context
from sampler_core.readers.draft import Draft
from sampler_core.readers.network import Network
from sampler_core.readers.tables.names import find_ends, find_named
from sampler_core.readers.text import Text
from sampler_core.wording import quoted

_Record = dict[str, Any]
_ID_KEYS = ("id", "key", "Id", "ID", "name", "label")
_WRAPPERS = ("data", "attributes", "metadata", "properties", "position")
_NO_GRAPH = "The JSON holds no graph: it needs a list of links or edges, each with a source and a target."


def read(text: Text, context: Context) -> Draft:
    document = _parse(text.whole())
    graph = _find_graph(document, context)
    network = Network(context)
    nodes = list(_nodes(graph))
    edges = list(_edges(graph, nodes))
    ends = _end_keys(edges[0], context) if edges else ("source", "target")
    ids = _node_ids(nodes, [edge.get(key) for edge in edges for key in ends], context)
    for id_, node in zip(ids, nodes, strict=True):
        network.add_node(id_, _attributes(node))
    for number, edge in enumerate(edges):
        source, target = (_as_id(edge.pop(key, None)) for key in ends)
        if not source or not target:
            raise InputError(f"Link {number + 1:,} has no {quoted(ends[bool(source)])}.")
        own = not edge.pop("undirected") if isinstance(edge.get("undirected"), bool) else edge.pop("directed", None)
        values = {key: value for key, value in edge.items() if key not in ("id", "key", "index")}
        network.add_edge(source, target, values, own if isinstance(own, bool) else None)
        if number % 2**16 == 0:
            context.progress(1)
    return network.draft(_direction(graph), y_downwards="elements" in graph)


def _parse(content: str) -> Any:
    try:
        try:
            return json.loads(content)
        except json.JSONDecodeError as error:
            if error.msg != "Extra data":
                raise
            try:  # JSON Lines
                return [json.loads(line) for line in content.split("\n") if line.strip()]
            except json.JSONDecodeError:
                raise error from None
    except json.JSONDecodeError as error:
        fault = "ends early" if error.pos >= len(content.rstrip()) or "Unterminated" in error.msg else "is broken"
        raise InputError(f"The JSON {fault} on line {error.lineno}, at character {error.colno:,}.") from None
    except RecursionError:
        raise InputError("The JSON is nested deeper than the limit, which is several hundred levels.") from None
    except ValueError:
        raise InputError("The JSON has a number with more digits than the limit.") from None


def _find_graph(document: Any, context: Context) -> _Record:
    """The object that has the nodes and edges, in one shape."""
    if isinstance(document, list):
        document = {"elements": document} if document and "data" in _record(document[0]) else {"edges": document}
    if not isinstance(document, dict):
        raise InputError(_NO_GRAPH)
    if isinstance(graphs := document.get("graphs"), list) and graphs:
        if len(graphs) > 1:
            context.note(f"The file holds {len(graphs):,} graphs. Only the first was read.")
        document = _record(graphs[0])
    if isinstance(elements := document.get("elements"), list):
        records = [_flattened(element) for element in elements]
        document["nodes"] = [record for record in records if "source" not in record or "target" not in record]
        document["edges"] = [record for record in records if "source" in record and "target" in record]
    for inner in (None, "elements", "graph", "data"):
        graph = document | _record(document.get(inner))
        if any(isinstance(graph.get(key), list) for key in ("links", "edges", "adjacency")):
            return graph
    if document and "nodes" not in document and all(isinstance(value, list | dict) for value in document.values()):
        return _from_neighbours(document)
    raise InputError(_NO_GRAPH)


def _from_neighbours(document: _Record) -> _Record:
    """`{"a": ["b", "c"]}` or `{"a": {"b": {"weight": 2}}}`, where most neighbours must be keys too."""
    edges = []
    for source, neighbours in document.items():
        for target in neighbours:
            details = neighbours[target] if isinstance(neighbours, dict) else {}
            details = details if isinstance(details, dict) else {"weight": details}
            edges.append(details | {"source": source, "target": target})
    if 2 * sum(_as_id(edge["target"]) in document for edge in edges) <= len(edges):
        raise InputError(_NO_GRAPH)
    return {"nodes": list(document), "edges": edges}


def _nodes(graph: _Record) -> Iterator[_Record]:
    nodes = graph.get("nodes", graph.get("vertices"))
    if isinstance(nodes, dict):
        yield from (_flattened(details) | {"id": id_} for id_, details in nodes.items())
    elif isinstance(nodes, list):
        yield from (_flattened(node) if isinstance(node, dict) else {"id": node} for node in nodes)


def _edges(graph: _Record, nodes: list[_Record]) -> Iterator[_Record]:
    for key in ("links", "edges"):
        for edge in graph[key] if isinstance(graph.get(key), list) else ():
            if isinstance(edge, list):
                details = edge[2] if len(edge) > 2 else {}
                details = details if isinstance(details, dict) else {"weight": details}
                yield details | dict(zip(("source", "target"), edge, strict=False))
            else:
                yield _flattened(edge)
    if isinstance(adjacency := graph.get("adjacency"), list):
        if len(adjacency) != len(nodes) or not all(isinstance(row, list) for row in adjacency):
            raise InputError("The JSON's adjacency does not have one list for each node.")
        for node, neighbours in zip(nodes, adjacency, strict=True):
            yield from (
                _record(edge) | {"source": node.get("id"), "target": _record(edge).get("id")} for edge in neighbours
            )


def _end_keys(edge: _Record, context: Context) -> tuple[str, str]:
    keys = list(edge)
    found = find_ends(keys)
    chosen = []
    for side, option in enumerate(("source_column", "target_column")):
        context.preview["choices"][option] = keys
        if (wanted := context.given(option)) is None and found is None:
            raise InputError(f"{_NO_GRAPH} If they go by other names, set {option}.", parameter=option)
        at = found[side] if wanted is None and found else find_named(wanted, keys, option, "key")
        chosen.append(context.settle(option, keys[at]))
    return chosen[0], chosen[1]


def _node_ids(nodes: list[_Record], ends: list[Any], context: Context) -> list[str | None]:
    """Links name nodes by a key of theirs, or, as in early d3, by their place in the list."""
    named = {_as_id(end) for end in ends} - {None}
    keys = [key for key in _ID_KEYS if nodes and all(node.get(key) is not None for node in nodes)]
    by_place = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    matches = {key: len(named & {_as_id(node[key]) for node in nodes}) for key in keys}
    best = max(keys, key=lambda key: matches[key], default=None)
    # Whole numbers that all fit as places are ids only where they are, and not just read like, a node's id.
    if best and not (by_place and (matches[best] < len(named) or best in ("name", "label"))):
        return [_as_id(node.pop(best)) for node in nodes]
    if nodes and not by_place:
        raise InputError("The JSON's nodes do not all have an id, and its links do not give their places either.")
    if "id" in keys:
        context.note("Links give the places of nodes in their list, counted from 0, and not their ids.")
        for node in nodes:
            node.setdefault("name", node.pop("id"))
    return [str(place) for place in range(len(nodes))]


def _direction(graph: _Record) -> bool | None:
    if isinstance(graph.get("directed"), bool | int):
        return bool(graph["directed"])
    kind = _record(graph.get("options")).get("type")
    return None if kind not in ("directed", "undirected", "mixed") else kind != "undirected"


def _attributes(node: _Record) -> _Record:
    for key in ("pos", "position"):
        if isinstance(place := node.get(key), list) and len(place) in (2, 3):
            node = dict(zip("xyz", node.pop(key), strict=False)) | node
    return {
        key: json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict | bool) else value
        for key, value in node.items()
    }


def _as_id(value: Any) -> str | None:
    if isinstance(value, dict):  # d3 replaces a link's ends by the nodes themselves
        value = next((value[key] for key in (*_ID_KEYS, "index") if key in value), None)
    if isinstance(value, list):  # a tuple of networkx's
        return f"({', '.join(map(repr, value))})"
    return None if value is None else str(value)


def _record(value: Any) -> _Record:
    return value if isinstance(value, dict) else {}


def _flattened(value: Any) -> _Record:
    record = _record(value)
    for wrapper in _WRAPPERS:
        if isinstance(record.get(wrapper), dict):
            record = record.pop(wrapper) | record
    return record
