"""XGMML, as Cytoscape writes it."""

from sampler_core.readers.build.draft import Draft
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.markup import Item, MarkupReader, typed

_DIRECTIONS = {"1": True, "true": True, "0": False, "false": False}


def read(text: Text, context: Context) -> Draft:
    reader = _Reader(context)
    reader.parse(text)
    return reader.network.draft(reader.directed, y_downwards=True)


class _Reader(MarkupReader):
    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.directed: bool | None = None
        self._items: list[Item] = []

    def start(self, tag: str, attributes: dict[str, str], text: str) -> None:
        # An att within graphics says how to draw, and one within another att is part of a list.
        is_an_items_own = bool(self.path) and self.path[-1] in ("node", "edge")
        if tag in ("node", "edge"):
            self._items.append(Item(tag, attributes, self.line))
        elif tag == "att" and is_an_items_own and (name := attributes.get("name")) and "value" in attributes:
            self._items[-1].values[name] = typed(attributes["value"], attributes.get("type", "").lower())
        elif tag == "graphics" and is_an_items_own and self.path[-1] == "node":
            self._items[-1].values |= {axis: typed(attributes[axis], "real") for axis in "xy" if axis in attributes}
        elif tag == "graph" and not self.path:
            self.directed = _direction(attributes)
        elif tag == "graph" and self._items:
            self.context.tally("Flattened {}: members and group are all nodes.", "nested graph", [self.line])

    def end(self, tag: str, text: str) -> None:
        if tag not in ("node", "edge"):
            return
        item = self._items.pop()
        given = item.attributes
        if "xlink:href" in given and not given.keys() & {"id", "source"}:
            return  # a group names a member that is declared elsewhere
        if tag == "node":
            label = {"label": given["label"]} if given.get("label") else {}
            self.network.add_node(given.get("id") or given.get("label"), item.values | label, item.line)
        else:
            values = item.with_own_weight(given["weight"], item.values) if "weight" in given else item.values
            self.network.add_edge(given.get("source"), given.get("target"), values, _direction(given), item.line)


def _direction(attributes: dict[str, str]) -> bool | None:
    return _DIRECTIONS.get(attributes.get("cy:directed", attributes.get("directed", "")).lower())
