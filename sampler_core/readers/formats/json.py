"""Nodes and links in JSON, as networkx, d3, Cytoscape, graphology, vis.js and the JSON Graph Format have them."""

import json
import re
from itertools import product
from typing import Any

from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.json_shapes import (
    ID_KEYS,
    NO_GRAPH,
    Record,
    as_id,
    as_record,
    edge_records,
    find_graph,
    node_records,
)
from sampler_core.readers.formats.network import Network
from sampler_core.readers.tables.column_names import find_ends, find_named
from sampler_core.wording import quoted

_ESCAPE = re.compile(r"\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w|(\\ud[89a-f]\w\w)", re.IGNORECASE)


def read(text: Text, context: Context) -> Draft:
    document = _parse(_checked_for_half_characters(text.whole()))
    graph = find_graph(document, context)
    network = Network(context)
    nodes = list(node_records(graph))
    edges = list(edge_records(graph, nodes))
    ends = _end_keys(edges[0], context) if edges else ("source", "target")
    for edge, key in product(edges, ends):
        if type(edge.get(key)) is float and edge[key].is_integer():  # JSON has one kind of number
            edge[key] = int(edge[key])
    ids = _node_ids(nodes, [edge.get(key) for edge in edges for key in ends], context)
    for id_, node in zip(ids, nodes, strict=True):
        network.add_node(id_, _attributes(node))
    for number, edge in enumerate(edges):
        source, target = (as_id(edge.pop(key, None)) for key in ends)
        if not source or not target:
            raise InputError(f"Link {number + 1:,} has no {quoted(ends[bool(source)])}.")
        own = not edge.pop("undirected") if isinstance(edge.get("undirected"), bool) else edge.pop("directed", None)
        values = {key: value for key, value in edge.items() if key not in ("id", "key", "index")}
        network.add_edge(source, target, values, own if isinstance(own, bool) else None)
        if number % 2**16 == 0:
            context.progress(1)
    return network.draft(_direction(graph), y_downwards="elements" in graph)


def _checked_for_half_characters(content: str) -> str:
    """JSON can spell half of a surrogate pair, which could be neither stored nor shown."""
    for escape in _ESCAPE.finditer(content):
        if escape[1]:
            line = content.count("\n", 0, escape.start()) + 1
            raise InputError(f"The JSON has {escape[1]} on line {line}, which is only half of a character.")
    return content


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


def _end_keys(edge: Record, context: Context) -> tuple[str, str]:
    keys = list(edge)
    found = find_ends(keys)
    chosen = []
    for side, option in enumerate(("source_column", "target_column")):
        context.preview["choices"][option] = keys
        if (wanted := context.given(option)) is None and found is None:
            raise InputError(f"{NO_GRAPH} If they go by other names, set {option}.", parameter=option)
        at = found[side] if wanted is None and found else find_named(wanted, keys, option, "key")
        chosen.append(context.settle(option, keys[at]))
    return chosen[0], chosen[1]


def _node_ids(nodes: list[Record], ends: list[Any], context: Context) -> list[str | None]:
    """Links name nodes by a key of theirs, or, as in early d3, by their place in the list."""
    named = {as_id(end) for end in ends} - {None}
    by_place = all(type(end) is int and 0 <= end < len(nodes) for end in ends)
    keys = [key for key in ID_KEYS if nodes and all(node.get(key) is not None for node in nodes)]
    if nodes and not by_place:  # any key will do that tells the nodes apart and has all that the links name
        ids_by_key = {key: {as_id(node.get(key)) for node in nodes} - {None} for key in nodes[0]}
        keys += [key for key, ids in ids_by_key.items() if len(ids) == len(nodes) and named <= ids]
    matches = {key: len(named & {as_id(node[key]) for node in nodes}) for key in keys}
    best = max(keys, key=lambda key: matches[key], default=None)
    # Whole numbers that all fit as places are ids only where they are, and not just read like, a node's id.
    if best and not (by_place and (matches[best] < len(named) or best in ("name", "label"))):
        return [as_id(node.pop(best)) for node in nodes]
    if nodes and not by_place:
        raise InputError("The JSON's nodes do not all have an id, and its links do not give their places either.")
    if "id" in keys:
        context.note("Links give the places of nodes in their list, counted from 0, and not their ids.")
        for node in nodes:
            node.setdefault("name", node.pop("id"))
    return [str(place) for place in range(len(nodes))]


def _direction(graph: Record) -> bool | None:
    if isinstance(graph.get("directed"), bool | int):
        return bool(graph["directed"])
    kind = as_record(graph.get("options")).get("type")
    return None if kind not in ("directed", "undirected", "mixed") else kind != "undirected"


def _attributes(node: Record) -> Record:
    for key in ("pos", "position"):
        if isinstance(place := node.get(key), list) and len(place) in (2, 3):
            node = dict(zip("xyz", node.pop(key), strict=False)) | node
    return {
        key: json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict | bool) else value
        for key, value in node.items()
    }
