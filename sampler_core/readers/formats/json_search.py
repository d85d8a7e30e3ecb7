"""Where a JSON document keeps its nodes and links, whichever program wrote it.

All objects that are reached by the same keys form a collection. The links are the collection whose objects have two
ends, known by their names or because their values are the ids of another collection. The nodes are what they refer to.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from sampler_core.readers.context import Context
from sampler_core.readers.formats.json_shapes import (
    ID_KEYS,
    Listing,
    Record,
    as_id,
    flattened,
    link_of_array,
    node_records,
)
from sampler_core.readers.tables.column_names import find_ends, plain, weight_rank
from sampler_core.wording import counted, listed, quoted

_LINKS = re.compile(r"(edge|link|arc|connection|rel|relation|relationship)(s|list|dataarray)?")
_NODES = re.compile(r"nodes|vertices|node(list|dataarray)")
# Lists of these names hold the nodes, or nodes and links together.
_EITHER = ("elements", "items")
# As Neo4j and other graph databases call the ends. Their links always lead one way.
_DATABASE_ENDS = (("start", "end"), ("startnode", "endnode"), ("startid", "endid"), ("outv", "inv"))
_DEEPEST = 8
_MOST_COLLECTIONS = 500
_SAMPLE = 100
_Ends = tuple[str, str]


@dataclass(eq=False)
class _Collection:
    path: tuple[str, ...]
    parent: "_Collection | None"
    # The first object that holds some of the items, and the number that do.
    owner: Record
    owners: int = 0
    items: list[Any] = field(default_factory=list)

    @property
    def name(self) -> str:
        return plain(self.path[-1]) if self.path else ""

    @property
    def title(self) -> str:
        return quoted(".".join(filter(None, self.path)))

    @cached_property
    def records(self) -> list[Record]:
        return [flattened(item) for item in self.items if isinstance(item, dict)]

    @cached_property
    def ids(self) -> list[set[str | None]]:
        """The values of each key that could be the id."""
        first = self.records[0] if self.records else {}
        keys = [key for key in ID_KEYS if key in first] + (list(first)[:1] if _NODES.fullmatch(self.name) else [])
        return [{as_id(record.get(key)) for record in self.records} - {None} for key in keys]

    @cached_property
    def named_ends(self) -> _Ends | None:
        """An object's own keys count before those of its `properties`."""
        if _NODES.fullmatch(self.name):
            return None
        for objects in (self.items, self.records):
            shapes = (tuple(item) for item in objects if isinstance(item, dict) and item.get("type") != "node")
            if ends := next(filter(None, map(_ends_by_name, shapes)), None):
                return ends
        is_arrays = all(isinstance(item, list) and not isinstance(next(iter(item), 0), dict) for item in self.items)
        return ("source", "target") if self.items and is_arrays and (self.is_called_links or not self.path) else None

    @property
    def is_called_links(self) -> bool:
        return bool(_LINKS.fullmatch(self.name))

    def holds(self, other: "_Collection") -> bool:
        return other.path[: len(self.path)] == self.path


class Search:
    def __init__(self, document: Any, context: Context) -> None:
        self._context, self._collections = context, list(_collections(document))
        self._is_list = isinstance(document, list)

    def by_names(self, *, called_links: bool) -> Listing | None:
        """The links whose ends have known names, in a list that is itself called links or in any other."""
        fitting = [each for each in self._collections if each.is_called_links == called_links]
        return self._listing({each: each.named_ends for each in fitting if each.named_ends})

    def by_values(self) -> Listing | None:
        """The links whose ends hold the ids of nodes, or else a list of links whose ends the user must name."""
        found = {each: ends for each in self._collections if (ends := self._ends_by_values(each))}
        unclear = [each for each in self._collections if each.is_called_links and len(each.records) == len(each.items)]
        unclear = unclear or [each for each in self._collections[:1] if self._is_list and each.records]
        return self._listing(found or dict.fromkeys(unclear))

    def _listing(self, found: Mapping[_Collection, _Ends | None]) -> Listing | None:
        if not found:
            return None
        best = max(found, key=lambda each: each.is_called_links)
        ends, settings = found[best], _settings(best)
        from_database = ends is not None and (plain(ends[0]), plain(ends[1])) in _DATABASE_ENDS
        beside = self._beside(best)
        has_own_nodes = any(_NODES.fullmatch(each.name) and each.owners > 1 for each in beside)
        if best.owners > 1 and not from_database and (has_own_nodes or "graphs" in best.path):
            self._context.note(f"The file holds {best.owners:,} graphs. Only the first was read.")
            first = Search(settings, self._context)
            return first.by_names(called_links=True) or first.by_names(called_links=False) or first.by_values()
        chosen = [best, *(each for each in beside if each in found and found[each] == ends)]
        self._note_choice(chosen, [each for each in found if not any(each.holds(c) or c.holds(each) for c in chosen)])
        nodes, links = self._nodes_and_links(chosen, ends)
        ends = self._checked_ends(best, ends)
        mentioned = {as_id(link.get(key)) for link in links for key in ends or ()}
        named = _named_nodes(beside, mentioned)
        unnamed = [] if nodes or named else _nodes_by_ids([c for c in self._collections if c not in found], mentioned)
        if from_database or best.name.startswith("rel"):
            settings.setdefault("directed", True)
            # The rows of a query's result repeat the nodes and relationships that they share.
            nodes, named, links = _distinct(nodes), _distinct(named), _distinct(links)
        ids_are_names = bool(unnamed) and not from_database
        return Listing(nodes + named + unnamed, links, ends, settings, None, "elements" in best.path, ids_are_names)

    def _nodes_and_links(self, chosen: list[_Collection], ends: _Ends | None) -> tuple[list[Record], list[Record]]:
        """A list that is not called links may have the nodes among them."""
        nodes: list[Record] = []
        links: list[Record] = []
        for each in chosen:
            if len(each.records) < len(each.items):
                links += [link_of_array(item, self._context) for item in each.items if isinstance(item, list)]
                others = sum(not isinstance(item, list | dict) for item in each.items)
                self._context.tally("Skipped {} with no ends among the links.", "value", [0] * others)
            if each.is_called_links or ends is None:
                links += each.records
                continue
            link_keys = next((set(record) for record in each.records if set(ends) <= set(record)), set())
            for record in each.records:
                count = (ends[0] in record) + (ends[1] in record)
                is_link = count == 2 or (count == 1 and set(record) <= link_keys)
                (links if is_link and record.get("type") != "node" else nodes).append(record)
        return nodes, links

    def _checked_ends(self, links: _Collection, named: _Ends | None) -> _Ends | None:
        """A key called source may say where the evidence came from. Then another key holds the ids of nodes."""
        valued = self._ends_by_values(links)
        if named and valued and len(set(named) & set(valued)) == 1:
            (other,), (doubted,), sample = set(valued) - set(named), set(named) - set(valued), links.records[:_SAMPLE]
            nodes = {as_id(record.get(key)) for record in sample for key in valued}
            if all(isinstance(record.get(doubted), str) and record[doubted] not in nodes for record in sample):
                named = (other, named[1]) if doubted == named[0] else (named[0], other)
        if named and named != links.named_ends:
            self._context.note(f"Links lead from {quoted(named[0])} to {quoted(named[1])}, which hold ids of nodes.")
        return named

    def _ends_by_values(self, links: _Collection) -> _Ends | None:
        """The only two keys that hold nothing but ids of a collection beside this one."""
        sample = links.records[:_SAMPLE]
        keys = [key for key in (sample or [{}])[0] if key not in ID_KEYS and weight_rank(key) is None][:_SAMPLE]
        values = {key: {as_id(record.get(key)) for record in sample} for key in keys}
        for nodes in self._beside(links) if len(keys) > 1 else ():
            for ids in nodes.ids:
                if len(fitting := [key for key in keys if values[key] <= ids]) == 2:
                    return fitting[0], fitting[1]
        return None

    def _beside(self, one: _Collection) -> list[_Collection]:
        return [each for each in self._collections if each.parent is one.parent and each is not one]

    def _note_choice(self, chosen: list[_Collection], passed_over: list[_Collection]) -> None:
        if len(chosen) > 1:
            self._context.note(f"The links under {listed(each.title for each in chosen)} were read as one graph.")
        elif chosen[0].owners > 1:
            self._context.note(f"The links stand in {counted(chosen[0].owners, 'place')}, and were read as one graph.")
        if passed_over:
            self._context.note(f"Not used: the links under {listed(each.title for each in passed_over)}.")


def _named_nodes(beside: list[_Collection], mentioned: set[str | None]) -> list[Record]:
    for each in sorted(beside, key=lambda each: each.name in _EITHER):
        if _NODES.fullmatch(each.name) or (each.name in _EITHER and any(ids & mentioned for ids in each.ids)):
            return node_records(each.items)
    return []


def _nodes_by_ids(others: list[_Collection], mentioned: set[str | None]) -> list[Record]:
    """The collections whose ids, between them, account for every end."""
    fitting = [each for each in others if each.ids and each.ids[0] & mentioned]
    if not mentioned <= set().union(*(each.ids[0] for each in fitting)):
        return []
    return _distinct([record for each in fitting for record in each.records])


def _collections(document: Any) -> Iterator[_Collection]:
    """The shallowest first."""
    level = [_Collection((), None, {}, 1, document if isinstance(document, list) else [document])]
    for _ in range(_DEEPEST):
        yield from level
        inner: dict[tuple[str, ...], _Collection] = {}
        for outer in level:
            for owner, key, value in _containers(outer):
                path = (*outer.path, key)
                if path not in inner:
                    if len(inner) == _MOST_COLLECTIONS:
                        continue
                    inner[path] = _Collection(path, outer, owner)
                inner[path].owners += 1
                inner[path].items += value if isinstance(value, list) else _objects(key, value)
        level = list(inner.values())


def _containers(collection: _Collection) -> Iterator[tuple[Record, str, Any]]:
    for record in collection.records:
        yield from ((record, key, value) for key, value in record.items() if isinstance(value, list | dict))
    if len(collection.records) < len(collection.items):
        yield from (({}, "", item) for item in collection.items if isinstance(item, list) and dict in map(type, item))


def _objects(key: str, value: Record) -> list[Record]:
    """One object, or one for each of its keys if those are ids."""
    is_keyed = key in ("nodes", "vertices") or (
        key in ("edges", "links", "rels", "relationships") and all(isinstance(each, dict) for each in value.values())
    )
    return node_records(value) if is_keyed else [value]


@lru_cache(256)
def _ends_by_name(keys: tuple[str, ...]) -> _Ends | None:
    spelled = {plain(key): key for key in keys}
    found = find_ends(keys, sure=True)
    for source, target in _DATABASE_ENDS if found is None and {"type", "label"} & set(spelled) else ():
        if source in spelled and target in spelled:
            return spelled[source], spelled[target]
    found = found or find_ends(keys)
    return found and (keys[found[0]], keys[found[1]])


def _settings(links: _Collection) -> Record:
    """What the objects around the links say. The nearest has the last word."""
    # In the JSON Graph Format, a graph is directed unless it says otherwise.
    settings: Record = {"directed": True} if links.path[-2:] in (("graph", "edges"), ("graphs", "edges")) else {}
    outer, owners = links.parent, [links.owner]
    while outer:
        owners.append({key: value for key, value in outer.owner.items() if key in ("directed", "options")})
        outer = outer.parent
    for owner in reversed(owners):
        settings |= owner
    return settings


def _distinct(records: list[Record]) -> list[Record]:
    """Without the records that repeat an earlier one, id and all."""
    first: dict[str | None, Record] = {}
    keyed = ((as_id(record) if record.keys() & ID_KEYS[:-2] else None, record) for record in records)
    return [
        record
        for id_, record in keyed
        if id_ is None or (earlier := first.setdefault(id_, record)) is record or earlier != record
    ]
