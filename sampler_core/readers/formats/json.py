"""Nodes and links in JSON, as networkx, d3, Cytoscape, Kumu, VOSviewer, Neo4j and many others write them."""

import json
import re
from itertools import product
from typing import Any

from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats import edge_list, json_shapes
from sampler_core.readers.formats.json_search import Search
from sampler_core.readers.formats.json_shapes import ID_KEYS, Listing, Record, as_id, as_list, as_record
from sampler_core.readers.formats.json_table import table_of_records
from sampler_core.readers.formats.network import Network
from sampler_core.readers.tables.column_names import find_named
from sampler_core.readers.unread import refuse_json
from sampler_core.wording import quoted

_ESCAPE = re.compile(r"\\\\|\\ud[89ab]\w\w\\ud[c-f]\w\w|(\\ud[89a-f]\w\w)", re.IGNORECASE)
_NO_GRAPH = "The JSON holds no graph: it needs a list of links or edges, each with a source and a target."
_DIRECTIONS = {"directed": True, "undirected": False, "mutual": False}


def read(text: Text, context: Context) -> Draft:
    listing = _find_listing(parse(text), context)
    if listing is None or listing.ends is None:
        refuse_json(text.head)
    if listing is None:
        raise InputError(_NO_GRAPH)
    try:
        table = table_of_records(listing, context) if _direction(listing.settings) is None else None
        return edge_list.read(table, context) if table else draft_of(listing, context)
    except InputError:
        refuse_json(text.head)  # TopoJSON has arcs, which are no links
        raise


def parse(text: Text) -> Any:
    """A document, or a list of those that stand a line each."""
    return _parse(_checked_for_half_characters(text.whole()))


def draft_of(listing: Listing, context: Context) -> Draft:
    network, nodes, links = Network(context), listing.nodes, listing.links
    ends = _end_keys(listing, context) if links else ("source", "target")
    for link, key in product(links, ends):
        if type(link.get(key)) is float and link[key].is_integer():  # JSON has one kind of number
            link[key] = int(link[key])
    ids = _node_ids(nodes, [link.get(key) for link in links for key in ends], context)
    for id_, node in zip(ids, nodes, strict=True):
        network.add_node(id_, _attributes(node))
    for number, link in enumerate(links):
        source, target = (as_id(link.pop(key, None)) for key in ends)
        if not source or not target:
            raise InputError(f"Link {number + 1:,} has no {quoted(ends[bool(source)])}.")
        directed = _own_direction(link)
        values = {key: value for key, value in link.items() if key not in ("id", "key", "index", "_id", "identity")}
        network.add_edge(source, target, values, directed)
        if number % 2**16 == 0:
            context.progress(1)
    hyperedges = as_list(listing.settings.get("hyperedges"))
    context.tally("Left out {}, which a graph cannot hold.", "hyperedge", [0] * len(hyperedges))
    draft = network.draft(_direction(listing.settings), y_downwards=listing.y_downwards)
    draft.hint, draft.ids_are_names = listing.hint, listing.ids_are_names
    return draft


def _find_listing(document: Any, context: Context) -> Listing | None:
    """The surest signs come first."""
    if listing := json_shapes.from_matrix(document, context) or json_shapes.from_edge_index(document, context):
        return listing
    rows = json_shapes.rows_of_frame(document)
    search = Search(document if rows is None else {"edges": rows}, context)
    return (
        search.by_names(called_links=True)
        or json_shapes.from_adjacency(document)
        or json_shapes.from_neighbours(document)
        or search.by_names(called_links=False)
        or search.by_values()
    )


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


def _end_keys(listing: Listing, context: Context) -> tuple[str, str]:
    keys, chosen = list(listing.links[0]), []
    for side, option in enumerate(("source_column", "target_column")):
        context.preview["choices"][option] = keys
        if (wanted := context.given(option)) is not None:
            chosen.append(keys[find_named(wanted, keys, option, "key")])
        elif listing.ends:
            chosen.append(listing.ends[side])
        else:
            raise InputError(f"{_NO_GRAPH} If they go by other names, set {option}.", parameter=option)
        context.settle(option, chosen[side])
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


def _direction(settings: Record) -> bool | None:
    options = as_record(settings.get("options"))
    if isinstance(stated := settings.get("directed", options.get("directed")), bool | int):
        return bool(stated)
    return (_DIRECTIONS | {"mixed": True}).get(str(options.get("type")))


def _own_direction(link: Record) -> bool | None:
    """Takes the key that states it out of the link."""
    if isinstance(link.get("undirected"), bool):
        return not link.pop("undirected")
    for key in ("direction", "type", "Type"):
        if isinstance(word := link.get(key), str) and word.lower() in _DIRECTIONS:
            return _DIRECTIONS[link.pop(key).lower()]
    return stated if isinstance(stated := link.pop("directed", None), bool) else None


def _attributes(node: Record) -> Record:
    for key in ("pos", "position"):
        if isinstance(place := node.get(key), list) and len(place) in (2, 3):
            node = dict(zip("xyz", node.pop(key), strict=False)) | node
    return {
        key: json.dumps(value, ensure_ascii=False) if isinstance(value, list | dict | bool) else value
        for key, value in node.items()
    }
