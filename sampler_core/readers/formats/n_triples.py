"""RDF as N-Triples or N-Quads. An edge leads from subject to object, and a literal is a value of its subject."""

import re
from typing import Any

import numpy as np

from sampler_core.errors import InputError
from sampler_core.graph.columns import column_of
from sampler_core.graph.labels import Labels
from sampler_core.readers.build.draft import ONE_WAY, Draft, Edges
from sampler_core.readers.cells.ids import IdTable
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.markup import typed
from sampler_core.readers.formats.network import show_edges
from sampler_core.readers.preview import MOST_ROWS
from sampler_core.wording import counted, listed, quoted

_RESOURCE = r'<[^<>"]++>|_:[^\s<>"]*[^\s<>".]'
_LITERAL = r'"((?>(?:[^"\\]++|\\.)*))"(?:\^\^<([^<>]*+)>|@[\w-]++)?'
STATEMENT = (
    rf"[ \t]*+({_RESOURCE})[ \t]*+<([^<>]++)>[ \t]*+(?:({_RESOURCE})|{_LITERAL})[ \t]*+(?:{_RESOURCE})?[ \t]*+\."
    r"[ \t]*+(?:#.*+)?"
)
_STATEMENT = re.compile(STATEMENT)
_ESCAPE = re.compile(r"\\(?:u([0-9A-Fa-f]{4})|U(00(?:0[0-9A-Fa-f]|10)[0-9A-Fa-f]{4})|(.))")
_CONTROLS = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f"}
_MOST_COLUMNS = 40
_MOST_PREDICATES = 1_000


def read(text: Text, context: Context) -> Draft:
    ids, edges, literals = IdTable(context.limits), Edges(context), _Literals(context)
    predicates: dict[str, None] = {}
    for first_line, piece in text.whole_lines():
        found = _statements(piece, first_line, context)
        links = [(line, match) for line, match in found if match[3]]
        if links and not edges.count:
            shown = [(line, _name(m[1]), _name(m[3]), {"predicate": m[2]}) for line, m in links[:MOST_ROWS]]
            show_edges(shown, None, context)
        ends = ids.number_names(Labels.of(_name(match[end]) for _, match in links for end in (1, 3)))
        edges.add(ends[::2], ends[1::2], np.array([line for line, _ in links]), None, ONE_WAY)
        if len(predicates) < _MOST_PREDICATES:
            predicates |= dict.fromkeys(match[2] for _, match in links)
        values = [(line, match) for line, match in found if not match[3]]
        subjects = ids.number_names(Labels.of(_name(match[1]) for _, match in values))
        for node, (line, match) in zip(subjects.tolist(), values, strict=True):
            literals.add(node, match[2], match[4], match[5] or "", line)
    if len(predicates) > 1:
        context.note(f"Edges of all predicates count alike: {listed(quoted(_last_part(each)) for each in predicates)}.")
    if literals.count:
        context.note(
            f"{counted(literals.count, 'statement')} with a text or number as object gave no edge, but a value."
        )
    columns = {name: column_of(map(known.get, range(ids.count))) for name, known in literals.columns.items()}
    return Draft(ids.labels(), edges, columns=columns, ids_are_names=True)


class _Literals:
    """Node columns, each named by the last part of a predicate. A node keeps its first value."""

    def __init__(self, context: Context) -> None:
        self.count, self._context = 0, context
        self.columns: dict[str, dict[int, Any]] = {}

    def add(self, node: int, predicate: str, text: str, kind: str, line: int) -> None:
        self.count += 1
        name = _last_part(predicate)
        if name in self.columns or len(self.columns) < _MOST_COLUMNS:
            self.columns.setdefault(name, {}).setdefault(node, typed(_unescaped(text), _last_part(kind).lower()))
        else:
            self._context.tally(f"Left out {{}} beyond the first {_MOST_COLUMNS} node columns.", "value", [line])


def _statements(piece: str, first_line: int, context: Context) -> list[tuple[int, re.Match[str]]]:
    found = []
    for line, content in enumerate(piece.split("\n"), first_line):
        if match := _STATEMENT.fullmatch(content):
            found.append((line, match))
        elif content.lstrip().startswith("#"):
            context.tally("Skipped {} starting with #.", "comment", [line])
        elif content.strip():
            raise InputError(
                f"Line {line} is not a whole triple: {quoted(content)}. If the file is Turtle, convert it to N-Triples."
            )
    return found


def _name(resource: str) -> str:
    return _unescaped(resource.strip("<>")).strip() or resource


def _last_part(address: str) -> str:
    return address.rpartition("/")[2].rpartition("#")[2] or address


def _unescaped(text: str) -> str:
    if "\\" not in text:
        return text
    text = _ESCAPE.sub(lambda at: _CONTROLS.get(at[3], at[3]) if at[3] else chr(int(at[1] or at[2], 16)), text)
    # Some programs write a character beyond the first 65,536 in two halves, as JSON does.
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
