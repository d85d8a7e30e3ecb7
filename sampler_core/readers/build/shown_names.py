"""Which node column gives the names that answers show."""

import re
from dataclasses import replace

import numpy as np

from sampler_core.graph.columns import Categories
from sampler_core.graph.graph import Graph
from sampler_core.readers.preview import Preview
from sampler_core.readers.tables.column_names import find_named, kind_of_node, plain
from sampler_core.wording import quoted

NONE = "none"
# Best first. These hold names, if their values tell the nodes apart.
_SURE = ("label", "name", "sharedname", "displayname", "nom", "nombre", "nome", "naam", "имя", "название", "名称")
# These, and `city` or an untitled second column, are only better than ids that are numbers or codes.
_LIKELY = re.compile(r"(?!first|last|given|family|file)\w*(symbol|title|name|label)\w*|column2")
# A few namesakes are usual among many people or places.
_LEAST_DISTINCT = 0.9
_NOTE = "Answers show each node by its "


def with_shown_names(graph: Graph, wanted: str | None, preview: Preview) -> Graph:
    """`wanted` is the user's choice: a column, or "none"."""
    choices = [NONE, *graph.columns]
    if graph.columns or wanted is not None:
        preview["choices"]["name_column"] = choices
    options = {option: value for option, value in graph.origin.get("options", {}).items() if option != "name_column"}
    notes = [note for note in graph.notes if not note.startswith(_NOTE)]
    if wanted is not None:
        options["name_column"] = wanted
        column = (
            wanted if wanted in graph.columns else choices[find_named(wanted, choices, "name_column", "node column")]
        )
    elif (column := _likeliest(graph, preview)) != NONE:
        notes.append(f"{_NOTE}{quoted(column)}. For the ids, set name_column to none.")
    if graph.columns or wanted is not None:
        preview["options"]["name_column"] = column
    origin = {**graph.origin, "options": options} if options or "options" in graph.origin else graph.origin
    return replace(graph, name_column=column if column in graph.columns else None, notes=tuple(notes), origin=origin)


def _likeliest(graph: Graph, preview: Preview) -> str:
    if not graph.columns or "label_attribute" in graph.origin.get("options", {}):
        return NONE
    first = graph.labels[:100]
    are_codes = 2 * sum(bool(re.search(r"\d", label)) for label in first) > len(first)
    if not are_codes and preview["options"].get("label_attribute", "id") != "id":
        return NONE  # the file's own names are the labels already
    titles = sorted((name for name in graph.columns if plain(name) in _SURE), key=lambda name: _SURE.index(plain(name)))
    if are_codes:
        likely = [name for name in graph.columns if _LIKELY.fullmatch(plain(name))]
        titles += sorted(likely, key=lambda name: "symbol" not in plain(name))
        titles += [
            name for name in list(graph.columns)[:1] if kind_of_node(name) is not None and "id" not in plain(name)
        ]
    return next((title for title in titles if _names_nodes(graph, title)), NONE)


def _names_nodes(graph: Graph, title: str) -> bool:
    """A `label` whose values recur is a class, and one that repeats the ids adds nothing."""
    column = graph.columns[title]
    if not isinstance(column, Categories):
        return False
    named = np.flatnonzero(column.codes >= 0)
    is_distinct = len(np.unique(column.codes[named])) >= _LEAST_DISTINCT * len(named) > 0
    return is_distinct and column[named[:1000]].tolist() != graph.labels.take(named[:1000].tolist())
