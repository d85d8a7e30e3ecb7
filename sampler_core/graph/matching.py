"""Finding the nodes that a list of names means: by label, or by a column such as a symbol or a title."""

import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from sampler_core.arrays import Indices, frozen
from sampler_core.graph.columns import Categories, Column, column_texts
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.graph.labels import Labels

MISSING, AMBIGUOUS = -1, -2
_MOST_NEAR = 3
# Ages and counts repeat now and then, and must not pass for ids. Names of people may repeat more.
_DISTINCT_NUMBERS, _DISTINCT_TEXTS = 0.95, 0.5


@dataclass(frozen=True, eq=False)
class Matches:
    """For each name its node, or MISSING, or AMBIGUOUS where it fits several."""

    names: Sequence[str]
    nodes: Indices
    # Where the names were found: a node column, or None for the labels.
    column: str | None = None
    # How many fit only without regard to case.
    loose: int = 0

    def those(self, outcome: int) -> list[str]:
        return [self.names[position] for position in np.flatnonzero(self.nodes == outcome).tolist()]


class Directory:
    """Where some names stand in a graph. It goes through each column once, and then matches any list of them."""

    def __init__(self, graph: Graph, names: Iterable[str]) -> None:
        folded = {name: _folded(name) for name in set(names)}
        self._fits = {column: _fits(texts, folded) for column, texts in _naming_columns(graph).items()}

    def match(self, names: Sequence[str]) -> Matches:
        """The whole list in the one column that fits most of it. The labels win a tie."""
        options = [self._match_in(column, names) for column in self._fits]
        return max(options, key=lambda matches: (np.count_nonzero(matches.nodes != MISSING), -matches.loose))

    def _match_in(self, column: str | None, names: Sequence[str]) -> Matches:
        fits = [self._fits[column].get(name, (MISSING, False)) for name in names]
        return Matches(names, frozen([node for node, _ in fits], np.int32), column, sum(loose for _, loose in fits))


def match_names(graph: Graph, names: Sequence[str]) -> Matches:
    """If every name is a label, that settles it."""
    latest, key = _latest_matches(graph), tuple(names)
    if (matches := latest.get(key)) is None:
        nodes = frozen(graph.labels.find(key), np.int32)
        matches = Matches(key, nodes) if (nodes >= 0).all() else Directory(graph, key).match(key)
        latest.clear()
        latest[key] = matches
    return matches


def near_nodes(graph: Graph, column: str | None, name: str) -> dict[int, str]:
    """The nodes that someone who typed `name` may have meant, each with its text in `column` or else in another."""
    columns = _naming_columns(graph)
    for texts in (columns[column], *(texts for other, texts in columns.items() if other != column)):
        near = [name] if name.isdigit() else texts.near(name)  # an id that is nearly right is simply another
        if places := _places(texts, set(map(_folded, near))):
            return dict([place for text in near for place in places.get(_folded(text), [])][:_MOST_NEAR])
    return {}


@per_graph
def _naming_columns(graph: Graph) -> dict[str | None, Labels]:
    """The labels, under None, and the text of each column that tells nodes apart."""
    chosen = [name for name, column in graph.columns.items() if name == graph.name_column or _tells_apart(column)]
    chosen.sort(key=lambda name: name != graph.name_column)
    return {None: graph.labels} | {name: Labels.of(column_texts(graph.columns[name])) for name in chosen}


@per_graph
def _latest_matches(graph: Graph) -> dict[tuple[str, ...], Matches]:
    """Every shard of a run asks about the same list."""
    return {}


def _tells_apart(column: Column) -> bool:
    if isinstance(column, Categories):
        codes = column.codes[column.codes >= 0]
        return len(np.unique(codes)) > _DISTINCT_TEXTS * len(codes)
    numbers = column[np.isfinite(column)]
    return bool((numbers == np.rint(numbers)).all()) and len(np.unique(numbers)) > _DISTINCT_NUMBERS * len(numbers)


def _fits(texts: Labels, folded: dict[str, str]) -> dict[str, tuple[int, bool]]:
    """For each name that is found: its node or AMBIGUOUS, and whether it fits only without regard to case."""
    places, fits = _places(texts, set(folded.values())), {}
    for name, key in folded.items():
        if alike := places.get(key):
            same = [node for node, text in alike if text == name]
            fitting = same or [node for node, _ in alike]
            fits[name] = fitting[0] if len(fitting) == 1 else AMBIGUOUS, not same
    return fits


def _places(texts: Labels, wanted: set[str]) -> dict[str, list[tuple[int, str]]]:
    places: dict[str, list[tuple[int, str]]] = {}
    for node, text in enumerate(_folded(texts.block.tobytes().decode()).split("\0")):
        if text in wanted and text:
            places.setdefault(text, []).append((node, texts[node]))
    return places


def _folded(text: str) -> str:
    return unicodedata.normalize("NFC", text).casefold().strip(" ")
