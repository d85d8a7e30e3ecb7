"""Cytoscape's and NDEx's CX and CX2: a JSON list of aspects, any of which may come in several pieces."""

from collections import defaultdict
from typing import Any

from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.json import draft_of, parse
from sampler_core.readers.formats.json_shapes import Listing, Record, as_id, as_list, as_record
from sampler_core.readers.formats.markup import typed
from sampler_core.wording import quoted

# The first version's keys for what the second keeps as attributes.
_SPELLED_OUT = {"n": "name", "r": "represents", "i": "interaction"}
_MUTUAL = frozenset(["pp", "interacts with", "interacts-with", "in-complex-with", "binds", "neighbor-of"])


def read(text: Text, context: Context) -> Draft:
    aspects: dict[str, list[Record]] = defaultdict(list)
    for piece in as_list(parse(text)):
        for name, elements in as_record(piece).items():
            aspects[name] += map(as_record, as_list(elements))
    for status in aspects["status"]:
        if status.get("success") is False:
            raise InputError(f"The file says that its export failed: {quoted(status.get('error'))}. Export it again.")
    if len(aspects["cySubNetworks"]) > 1:
        context.note(f"The file holds {len(aspects['cySubNetworks']):,} networks, which were read as one graph.")
    nodes, links = _records(aspects, "node"), _records(aspects, "edge")
    for node, element in zip(nodes, aspects["nodes"], strict=True):
        node |= {axis: element[axis] for axis in "xy" if axis in element}
    for link, element in zip(links, aspects["edges"], strict=True):
        link |= {"s": as_id(element.get("s")), "t": as_id(element.get("t"))}
    node_of = {node["id"]: node for node in nodes}
    for place in aspects["cartesianLayout"]:
        node_of.get(as_id(place.get("node")), {}).update(x=place.get("x"), y=place.get("y"))
    # CX gives every edge a source and a target, whether or not their order means anything.
    if all(str(link.get("interaction")).lower() in _MUTUAL for link in links):
        hint = False, "its kinds of interaction have no direction"
    else:
        hint = True, "Cytoscape's edges lead from a source to a target"
    return draft_of(Listing(nodes, links, ("s", "t"), hint=hint, y_downwards=True), context)


def _records(aspects: dict[str, list[Record]], kind: str) -> list[Record]:
    """The id and attributes of each node or edge."""
    names: dict[str, str] = {}
    defaults: Record = {}
    for declarations in aspects["attributeDeclarations"]:
        for name, declared in as_record(declarations.get(f"{kind}s")).items():
            names[str(as_record(declared).get("a", name))] = name
            defaults |= {name: declared["v"]} if "v" in as_record(declared) else {}
    records = [
        defaults
        | {name: element[key] for key, name in _SPELLED_OUT.items() if key in element}
        | {names.get(key, key): value for key, value in as_record(element.get("v")).items()}
        | {"id": as_id(element.get("@id", element.get("id")))}
        for element in aspects[f"{kind}s"]
    ]
    record_of = {record["id"]: record for record in records}
    for attribute in aspects[f"{kind}Attributes"]:
        for owner in as_list(attribute.get("po")) or [attribute.get("po")]:
            record_of.get(as_id(owner), {}).setdefault(str(attribute.get("n")), _value(attribute))
    return records


def _value(attribute: Record) -> Any:
    """The first version writes every value as text, with its type beside it."""
    value, kind = attribute.get("v"), str(attribute.get("d"))
    if not isinstance(value, str):
        return value
    return value.lower() == "true" if kind == "boolean" else typed(value, kind)
