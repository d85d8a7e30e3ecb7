"""The parameter that is a list of nodes: names, or names with weights."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.graph.matching import AMBIGUOUS, MISSING, Matches, match_names, near_nodes
from sampler_core.parameters.base import Parameter
from sampler_core.parameters.list_text import as_weight, read_list
from sampler_core.wording import counted, listed, quoted

NodeList = list[str] | dict[str, float]

# Sums of squares of weights must not overflow.
_HEAVIEST = 1e100
_MOST_NAMED = 8
_MOST_WITH_HINTS = 4
_FILE_NAME = re.compile(r"\.(txt|[ct]sv|xlsx?|ods|parquet|gz)$", re.IGNORECASE)


class Parts(tuple[str, ...]):
    """The texts of one list that was given in several parts, each of which may be laid out in its own way."""


@dataclass(frozen=True, kw_only=True)
class Nodes(Parameter):
    """Its value keeps the names as they were given, and `listed_nodes` finds their nodes.

    A number or a tuple stands for the name that it spells, and a repeat counts once.
    """

    type = "nodes"

    takes_weights: bool = False
    # Whether names that match no node are left out, with a note, rather than refused.
    skips_unknown: bool = False

    def parse(self, value: Any) -> Any:
        """Text stays as it is, since it takes the graph to tell how to read it."""
        if isinstance(value, Parts) or (isinstance(value, str) and value.strip()):
            return value
        if isinstance(value, Mapping) or _is_series_of_weights(value):
            return self._weighted(value.items())
        if hasattr(value, "columns"):
            raise InputError(f"{self.name} must be a list, not a table. Give its column of names.", parameter=self.name)
        return self._filled(list(dict.fromkeys(map(self._name, self.items(value)))))

    def parse_for(self, graph: Graph, value: Any) -> NodeList:
        nodes = self.read(graph, value)
        self.check_against(graph, nodes)
        return nodes

    def read(self, graph: Graph, value: Any) -> NodeList:
        """The list, whether or not its names match."""
        if isinstance(value, Parts):
            return self._joined([self.read(graph, text) for text in value])
        # A node for each group, as `groupby` gives them, cannot be meant as weights where none are taken.
        if not self.takes_weights and _is_series_of_weights(value) and _match_nothing(graph, list(value.index)):
            value = list(value)
        if not isinstance(value := self.parse(value), str):
            return value
        # On one line, commas separate labels, whatever else the text could mean.
        if "\n" not in value.strip() and (match_names(graph, names := self.items(value)).nodes >= 0).all():
            return self.parse(names)
        reading = read_list(graph, value)
        if reading.weights is None:
            return self.parse(reading.names)
        return self._weighted(zip(reading.names, reading.weights, strict=True))

    def check_against(self, graph: Graph, value: NodeList) -> None:
        matches = match_names(graph, list(value))
        if (matches.nodes < 0).all() or ((matches.nodes < 0).any() and not self.skips_unknown):
            sentences = _unmatched(graph, matches)
            if len(value) == 1 and _FILE_NAME.search(next(iter(value))):
                sentences.append(f"To read a file, use --{self.name}-file, or in Python give a pathlib.Path.")
            raise self._error(" ".join(sentences))
        if not isinstance(value, dict):
            return
        first_names: dict[int, str] = {}
        for name, node in zip(value, matches.nodes.tolist(), strict=True):
            if node >= 0 and value[first_names.setdefault(node, name)] != value[name]:
                raise self._error(f"{quoted(first_names[node])} and {quoted(name)} are one node, with two weights.")
        if not any(value[name] for name in first_names.values()):
            raise self._error("every weight is 0. Give at least one node of the graph a weight above 0.")

    def notes(self, graph: Graph, value: NodeList) -> list[str]:
        matches, notes = match_names(graph, list(value)), []
        if left_out := np.count_nonzero(matches.nodes < 0):
            reasons = " ".join(_unmatched(graph, matches, most=100))
            notes.append(f"Left out {left_out:,} of the {counted(len(value), 'name')} in {self.name}: {reasons}")
        if matches.column is not None or matches.loose:
            place = "the nodes' labels" if matches.column is None else f"the column {quoted(matches.column)}"
            loosely = f", {matches.loose:,} of them without regard to case" if matches.loose else ""
            notes.append(f"The names in {self.name} were matched to {place}{loosely}.")
        if isinstance(value, dict):
            notes.append(f"The {self.name} have weights, from {min(value.values()):g} to {max(value.values()):g}.")
        return notes

    def as_text(self, value: Any) -> str:
        pairs = [f"{name}={weight!r}" for name, weight in value.items()] if isinstance(value, dict) else value
        return super().as_text(pairs)

    def _name(self, name: Any) -> str:
        if isinstance(name, float | np.floating):  # as pandas makes of a gap, and of the whole numbers beside it
            raise InputError(
                f"{self.name} must be a list of node names, not {quoted(name)}. Drop any gaps, and give ids as text or "
                "integers. Give weights in a dict.",
                parameter=self.name,
            )
        if not isinstance(name, str | Integral | tuple) or isinstance(name, bool):
            raise self.refusal("a list of node names", name)
        return str(name)

    def _joined(self, parts: list[NodeList]) -> NodeList:
        if not any(isinstance(part, dict) for part in parts):
            return self.parse([name for part in parts for name in part])
        return self._weighted((name, part[name] if isinstance(part, dict) else None) for part in parts for name in part)

    def _weighted(self, pairs: Iterable[tuple[Any, Any]]) -> dict[str, float]:
        if not self.takes_weights:
            raise self._error("this question takes names without weights. Give the names alone.")
        weights: dict[str, float] = {}
        for key, given in pairs:
            name, weight = self._name(key), as_weight(given.strip()) if isinstance(given, str) else given
            if not isinstance(weight, int | float | np.integer | np.floating) or not 0 <= weight <= _HEAVIEST:
                fault = "no weight" if given is None or str(given) == "" else f"the weight {quoted(given)}"
                raise self._error(f"{quoted(name)} has {fault}. Weights run from 0 to 1e100, and none is negative.")
            if weights.setdefault(name, float(weight)) != weight:
                raise self._error(f"{quoted(name)} stands twice, with the weights {weights[name]:g} and {weight}.")
        return self._filled(weights)

    def _filled(self, nodes: Any) -> Any:
        if not nodes:
            raise InputError(f"{self.name} is empty. Name at least one node.", parameter=self.name)
        return nodes

    def _error(self, problem: str) -> InputError:
        return InputError(f"{self.name}: {problem}", parameter=self.name)


def listed_nodes(graph: Graph, value: NodeList) -> Indices:
    """The nodes of a checked list, each once, in the list's order.

    A list with weights comes in the graph's order, because databases and JavaScript reorder the keys of an object.
    """
    nodes = match_names(graph, list(value)).nodes
    distinct, firsts = np.unique(nodes[nodes >= 0], return_index=True)
    return frozen(distinct if isinstance(value, dict) else distinct[np.argsort(firsts)], np.int32)


def listed_weights(graph: Graph, value: NodeList) -> Floats:
    """The weights of `listed_nodes`. In a list without weights, each is 1."""
    nodes = match_names(graph, list(value)).nodes
    given = np.array(list(value.values())) if isinstance(value, dict) else np.ones(len(value))
    return given[nodes >= 0][np.unique(nodes[nodes >= 0], return_index=True)[1]]


def listed_shares(graph: Graph, value: NodeList) -> Floats:
    """The weights of `listed_nodes`, scaled to add up to 1."""
    weights = listed_weights(graph, value)
    return frozen(weights / weights.sum(), np.float64)


def _unmatched(graph: Graph, matches: Matches, most: int = _MOST_NAMED) -> list[str]:
    sentences = []
    if missing := matches.those(MISSING):
        described, advice = [quoted(name) for name in missing[:most]], ""
        for position, name in enumerate(missing[:_MOST_WITH_HINTS]):
            if near := list(near_nodes(graph, matches.column, name).values()):
                described[position] += f" (did you mean {listed(map(quoted, near), joiner='or')}?)"
                if "," in near[0] and "," not in name:
                    advice = " Commas separate names, so put a name that has one in a list, or in double quotes."
        names = listed(described, joiner="or", total=len(missing), most=most)
        kind = "named" if matches.column is None else f"whose {quoted(matches.column)} is"
        sentences.append(f"the graph has no node {kind} {names}.{advice}")
    if ambiguous := matches.those(AMBIGUOUS):
        names = listed(map(quoted, ambiguous[:most]), total=len(ambiguous), most=most)
        fits = "fits" if len(ambiguous) == 1 else "each fit"
        sentences.append(f"{names} {fits} more than one node. Give the list as labels to say which.")
    return sentences


def _match_nothing(graph: Graph, names: list[str]) -> bool:
    return bool((match_names(graph, names).nodes == MISSING).all())


def _is_series_of_weights(value: Any) -> bool:
    """A pandas Series whose index is text and whose values are numbers. In any other, the values are names."""
    is_numeric = getattr(value, "ndim", 0) == 1 and getattr(getattr(value, "dtype", None), "kind", "O") in "iuf"
    return is_numeric and hasattr(value, "index") and all(isinstance(key, str) for key in value.index)
