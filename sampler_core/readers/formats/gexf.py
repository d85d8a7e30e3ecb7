"""GEXF, from Gephi's first drafts to version 1.3."""

from typing import Any

import numpy as np

from sampler_core.readers.build.draft import Draft
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.markup import Item, MarkupReader, typed

_DIRECTIONS = {"directed": True, "dir": True, "undirected": False, "mutual": False, "dou": False, "double": False}
_TIMED = frozenset(["start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"])


def read(text: Text, context: Context) -> Draft:
    reader = _Reader(context)
    reader.parse(text)
    draft = reader.network.draft()
    if isinstance(depths := draft.columns.get("z"), np.ndarray) and not np.nan_to_num(depths).any():
        del draft.columns["z"]  # Gephi writes a depth of 0 for flat drawings
    return draft


class _Reader(MarkupReader):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self._domain = "node"
        # The title and type of each attribute, by its domain and id.
        self._declared: dict[tuple[str, str], tuple[str, str]] = {}
        self._latest = ("", "")
        self._defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        self._items: list[Item] = []
        self._directed = False

    def start(self, tag: str, attributes: dict[str, str], text: str) -> None:
        if not _TIMED.isdisjoint(attributes):
            self.context.note(
                "The graph changes over time. It was read as one: every node and edge, each with its last values."
            )
        if tag == "attvalue" and self._items:
            item, id_ = self._items[-1], attributes.get("for", attributes.get("id", ""))
            title, kind = self._declared.get((item.tag, id_), (id_, "string"))
            item.values[title] = typed(attributes.get("value"), kind)
        elif tag in ("node", "edge"):
            self._items.append(Item(tag, attributes, self.line))
        elif tag == "position" and self._items:
            self._items[-1].values |= {axis: typed(attributes.get(axis), "double") for axis in ("x", "y", "z")}
        elif tag == "graph":
            self._directed = _DIRECTIONS.get(attributes.get("defaultedgetype", "").lower(), False)
        elif tag == "attributes":
            self._domain = "edge" if attributes.get("class") == "edge" else "node"
        elif tag == "attribute":
            id_ = attributes.get("id", "")
            self._latest = attributes.get("title") or id_, attributes.get("type", "string").lower()
            self._declared[self._domain, id_] = self._latest

    def end(self, tag: str, text: str) -> None:
        if tag == "default":
            self._defaults[self._domain][self._latest[0]] = typed(text, self._latest[1])
        elif tag in ("node", "edge"):
            item = self._items.pop()
            given, values = item.attributes, self._defaults[tag] | item.values
            if tag == "node":
                label = {"label": given["label"]} if given.get("label") else {}
                if label and values.get("label") not in (None, label["label"]):
                    values["label attribute"] = values["label"]
                self.network.add_node(given.get("id"), values | label, item.line)
            else:
                values.pop("networkx_key", None)
                if weight := given.get("weight", given.get("cardinal")):  # the latter in version 1.0
                    values = item.with_own_weight(weight, values)
                directed = _DIRECTIONS.get(given.get("type", "").lower(), self._directed)
                self.network.add_edge(given.get("source"), given.get("target"), values, directed, item.line)
