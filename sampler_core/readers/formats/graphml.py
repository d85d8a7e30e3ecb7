"""GraphML, as networkx, igraph, Gephi, yEd and Cytoscape write it."""

from dataclasses import dataclass, replace
from typing import Any

from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.markup import Item, MarkupReader, typed
from sampler_core.readers.formats.own_graphml import ORIGIN, read_own, recipe_of

_DIRECTIONS = {"directed": True, "true": True, "1": True, "undirected": False, "false": False, "0": False}


@dataclass
class _Key:
    name: str
    kind: str
    domain: str


def read(text: Text, context: Context) -> Draft:
    if ORIGIN in text.head:
        if own := read_own(text, context):
            return own
        text = Text(text.source, context)
    reader = _Reader(context)
    reader.parse(text)
    draft = reader.network.draft(y_downwards=reader.drawn_by_yed)
    return replace(draft, ids_are_names=reader.is_our_own, generated=reader.generated)


class _Reader(MarkupReader):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.drawn_by_yed = self.is_our_own = False
        self.generated: dict[str, Any] | None = None
        self._keys: dict[tuple[str, str], _Key] = {}
        self._defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        self._key: _Key | None = None
        self._items: list[Item] = []
        self._directions: list[bool | None] = []
        self._graphs = 0

    def start(self, tag: str, attributes: dict[str, str], text: str) -> None:
        if self._graphs > 1:
            self._count_graph(tag)
        elif "data" in self.path:
            self._take_label(self.path[-1], text)
            if tag == "Geometry" and self._items and "x" not in self._items[-1].values:
                self._place(attributes)
        elif tag == "key":
            id_, domain = attributes.get("id", ""), attributes.get("for", "all")
            name = attributes.get("attr.name", "" if "yfiles.type" in attributes else id_)
            self._key = self._keys[domain, id_] = _Key(name, attributes.get("attr.type", "string").lower(), domain)
            self.is_our_own |= name == ORIGIN
        elif tag == "graph":
            self._count_graph(tag)
            inherited = self._directions[-1] if self._directions else None
            self._directions.append(_DIRECTIONS.get(attributes.get("edgedefault", "").lower(), inherited))
            if self._items:
                self.context.tally("Flattened {}: members and group are all nodes.", "nested graph", [self.line])
        elif tag in ("node", "edge"):
            self._items.append(Item(tag, attributes, self.line))
        elif tag == "data" and self.path:
            id_ = attributes.get("key", "")
            declared = self._keys.get((self.path[-1], id_)) or self._keys.get(("all", id_))
            self._key = declared or _Key(id_, "string", "all")
        elif tag == "hyperedge":
            self.context.tally("Left out {}, which a graph cannot hold.", "hyperedge", [self.line])

    def end(self, tag: str, text: str) -> None:
        parent = self.path[-1] if self.path else ""
        if self._graphs > 1:
            return
        if "data" in self.path:
            self._take_label(tag, text)
        elif tag == "default" and self._key and self._key.name:
            for domain, defaults in self._defaults.items():
                if self._key.domain in (domain, "all") and text.strip():
                    defaults[self._key.name] = typed(text, self._key.kind)
        elif tag == "data" and parent in ("node", "edge") and self._key and self._key.name:
            if (value := typed(text, self._key.kind)) is not None:
                self._items[-1].values[self._key.name] = value
        elif tag == "data" and self._key and self._key.name == ORIGIN:
            self.generated = recipe_of(text)
        elif tag == "graph":
            self._directions.pop()
        elif tag in ("node", "edge"):
            self._finish(self._items.pop())

    def _count_graph(self, tag: str) -> None:
        if tag == "graph" and len(self.path) <= 1:
            self._graphs += 1
            if self._graphs > 1:
                self.context.tally("Read the first graph only, and left out {}.", "later graph", [self.line])

    def _take_label(self, tag: str, text: str) -> None:
        """yEd puts a label's text before the elements that place it."""
        if tag in ("NodeLabel", "Label.Text") and self._items and self._items[-1].tag == "node" and text.strip():
            self._items[-1].values.setdefault("label", text.strip())

    def _place(self, box: dict[str, str]) -> None:
        """yEd gives a box by its top left corner."""
        try:
            x, y, width, height = (float(box.get(name, 0)) for name in ("x", "y", "width", "height"))
        except ValueError:
            raise InputError(f"The position on line {self.line} is no number.") from None
        self._items[-1].values |= {"x": x + width / 2, "y": y + height / 2}
        self.drawn_by_yed = True

    def _finish(self, item: Item) -> None:
        values, given = self._defaults[item.tag] | item.values, item.attributes
        if item.tag == "node":
            self.network.add_node(given.get("id"), values, item.line)
        else:
            if "weight" in given:  # outside the standard, but written by some programs
                values = item.with_own_weight(given["weight"], values)
            default = self._directions[-1] if self._directions else None
            directed = _DIRECTIONS.get(given.get("directed", "").lower(), default)
            self.network.add_edge(given.get("source"), given.get("target"), values, directed, item.line)
