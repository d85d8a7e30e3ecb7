"""Graphviz's DOT language. The parsers on offer either need Graphviz itself or take minutes over a large file."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise, product
from typing import Any, NamedTuple

from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft
from sampler_core.readers.columns.weights import doubt_zero_weights
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.network import Network
from sampler_core.wording import quoted

_LETTER = r"A-Za-z_\x80-\U0010ffff"
_TOKEN = re.compile(
    rf"""(?>(?:[ \t\n\f\v]++|//.*+|\#.*+|/\*(?s:.*?)\*/)*)
    (?:(?P<mark>->|--|[][{{}};,=:+])
      |(?P<word>[{_LETTER}][{_LETTER}0-9]*+|-?(?:\.[0-9]++|[0-9]++\.?[0-9]*+)(?:[eE][-+][0-9]++)?[{_LETTER}0-9]*+)
      |"(?P<string>(?>(?:[^"\\]++|\\(?s:.))*))"
      |(?P<html><)
      |(?P<end>\Z)
      |(?P<other>.))""",
    re.VERBOSE,
)
_BRACKET = re.compile("[<>]")
_STRING_ESCAPE = re.compile(r'\\(["\n\\])')
_NUMBER = re.compile(r"[-+]?([1-9]\d{0,14}|0|(?=\.\d))(\.\d*)?([eE][-+]?\d{1,2})?", re.ASCII)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
# Attributes that only say how to draw. Colours and shapes often stand for groups, so they are kept.
_DRAWING = re.compile(
    r"font\w+|label\w+|arrow\w+|_\w*draw_|\w*lp|width|height|fixedsize|margin|style|peripheries|rects|minlen"
)
_DEEPEST = 100
# What an edge would take if it were written out, for those that `{a b} -> {c d}` stands for.
_BYTES_AN_EDGE = 100


class _Token(NamedTuple):
    """`kind` is the mark or keyword itself, or `name`, or `end`."""

    kind: str
    text: str
    line: int


@dataclass
class _Scope:
    """A graph or subgraph, with the attributes that it gives to the nodes and edges that it brings in."""

    defaults: dict[str, dict[str, str]]
    members: dict[str, None] = field(default_factory=dict)
    label: str = ""


def read(text: Text, context: Context) -> Draft:
    return _Parser(text.whole(), context).draft()


class _Parser:
    def __init__(self, content: str, context: Context) -> None:
        self._context, self._network = context, Network(context)
        self._tokens = _tokens(content, context)
        self._next = next(self._tokens)
        self._nodes: dict[str, dict[str, str]] = {}
        self._subgraphs: dict[str, _Scope] = {}
        self._strict, self._directed, self._implied = False, False, 0
        # In a strict graph a pair has one edge, and a repeat only changes its attributes.
        self._strict_edges: dict[tuple[str, str], tuple[dict[str, str], int]] = {}

    def draft(self) -> Draft:
        self._strict, self._directed = self._accept("strict"), self._accept("digraph")
        if not self._directed:
            self._take("graph")
        self._accept("name")
        self._body(_Scope({"node": {}, "edge": {}}), 0)
        self._accept(";")
        if self._next.kind != "end":
            self._context.note(f"Read the first graph only, and left out what follows from line {self._next.line}.")
        for pair, (attributes, line) in self._strict_edges.items():
            self._network.add_edge(*pair, attributes, self._directed, line)
        for name, attributes in self._nodes.items():
            self._network.add_node(name, _node_values(name, attributes))
        draft = self._network.draft()
        doubt_zero_weights(draft.edges, self._context)  # Graphviz draws such an edge, and only lets it be long
        return draft

    def _body(self, scope: _Scope, depth: int) -> None:
        if depth > _DEEPEST:
            raise InputError(f"The DOT on line {self._next.line} is nested deeper than the limit of {_DEEPEST} levels.")
        self._take("{")
        while not self._accept("}"):
            if self._next.kind in ("graph", "node", "edge"):
                kind, attributes = self._take(self._next.kind), self._attributes()
                scope.defaults[kind] = scope.defaults.get(kind, {}) | attributes
                scope.label = attributes.get("label", scope.label) if kind == "graph" else scope.label
            elif not self._accept(";"):
                self._statement(scope, depth)

    def _statement(self, scope: _Scope, depth: int) -> None:
        first = self._next
        name = self._name() if first.kind == "name" else None
        if name is not None and self._accept("="):
            value = self._name()
            scope.label = value if name == "label" else scope.label
            return
        groups = [self._group(scope, depth, name)]
        while self._next.kind in ("->", "--"):
            if self._next.kind != ("->" if self._directed else "--"):
                kind = "digraph" if self._directed else "graph"
                raise InputError(f"Line {self._next.line} has {self._next.kind}, which DOT forbids in a {kind}.")
            self._accept(self._next.kind)
            groups.append(self._group(scope, depth))
        attributes = self._attributes()
        if len(groups) > 1:
            attributes.pop("pos", None)  # the bends of its line
        elif name is not None:
            for node in groups[0]:
                self._nodes[node] = self._nodes[node] | attributes
        for sources, targets in pairwise(groups):
            self._implied += len(sources) * len(targets) - 1
            self._context.limits.check("document_bytes", self._implied * _BYTES_AN_EDGE)
            for source, target in product(sources, targets):
                self._edge(source, target, scope.defaults["edge"], attributes, first.line)

    def _edge(self, source: str, target: str, defaults: dict[str, str], given: dict[str, str], line: int) -> None:
        if self._strict:
            pair = (source, target) if self._directed else (min(source, target), max(source, target))
            earlier, line = self._strict_edges.get(pair, (defaults, line))
            self._strict_edges[pair] = earlier | given, line
        else:
            self._network.add_edge(source, target, defaults | given, self._directed, line)

    def _group(self, scope: _Scope, depth: int, name: str | None = None) -> list[str]:
        """The nodes at one end of an edge. `name` is the first, if it has been taken already."""
        if name is None and self._next.kind != "name":
            return self._subgraph(scope, depth)
        names: list[str] = []
        while True:
            names.append(self._name() if name is None or names else name)
            while self._accept(":"):  # a port, or a side of the node's shape
                self._name()
            if not self._accept(","):
                break
        for node in names:
            if node not in self._nodes:
                self._nodes[node] = scope.defaults["node"]
                self._network.mention(node, self._next.line)
            scope.members[node] = None
        return names

    def _subgraph(self, outer: _Scope, depth: int) -> list[str]:
        name = self._name() if self._accept("subgraph") and self._next.kind == "name" else ""
        scope = _Scope(dict(outer.defaults))
        scope = self._subgraphs.setdefault(name, scope) if name else scope
        if self._next.kind == "{" or not name:
            self._body(scope, depth + 1)
        self._implied += len(scope.members) * bool(name) // 10  # a name can call up its members again and again
        self._context.limits.check("document_bytes", self._implied * _BYTES_AN_EDGE)
        outer.members |= scope.members
        for node in scope.members if name.startswith("cluster") else ():
            self._nodes[node] = {"cluster": scope.label or name} | self._nodes[node]
        return list(scope.members)

    def _attributes(self) -> dict[str, str]:
        found = {}
        while self._accept("["):
            while not self._accept("]"):
                key = self._name()
                value = self._name() if self._accept("=") else "true"
                if not _DRAWING.fullmatch(key):
                    found[key] = value
                _ = self._accept(",") or self._accept(";")
        return found

    def _name(self) -> str:
        parts = [self._take("name")]
        while self._accept("+"):
            parts.append(self._take("name"))
        return "".join(parts)

    def _accept(self, kind: str) -> bool:
        found = self._next.kind == kind
        if found:
            self._next = next(self._tokens)
        return found

    def _take(self, kind: str) -> str:
        token = self._next
        if token.kind == "end":
            raise InputError("The DOT ends early: a bracket is never closed. Fetch or export it again.")
        if not self._accept(kind):
            wanted = "a name" if kind in ("name", "{") else quoted(kind)
            raise InputError(
                f"The DOT is broken on line {token.line}: {quoted(token.text)} stands where {wanted} should."
            )
        return kind if kind in _KEYWORDS else token.text


def _tokens(content: str, context: Context) -> Iterator[_Token]:
    position, counted_to, line, count = 0, 0, 1, 0
    while match := _TOKEN.match(content, position):
        kind = str(match.lastgroup)
        text, start, position = match[kind], match.start(kind), match.end()
        line, counted_to, count = line + content.count("\n", counted_to, start), start, count + 1
        if count % 2**16 == 0:
            context.progress(1)
        if kind == "word":
            kind = text.lower() if text.lower() in _KEYWORDS else "name"
        elif kind == "string":
            # Only a quotation mark and a line's end are escaped. Other backslashes stay, doubled ones too.
            kind, text = "name", _STRING_ESCAPE.sub(lambda escape: {'"': '"', "\n": ""}.get(escape[1], escape[0]), text)
        elif kind == "html":
            position = _end_of_html(content, position, line)
            kind, text = (
                "name",
                " ".join(html.unescape(re.sub("<[^<>]*>", " ", content[start + 1 : position - 1])).split()),
            )
        elif kind == "other" and text in '"/':
            raise InputError(f"The DOT ends early: a quotation mark or comment on line {line} is never closed.")
        yield _Token(text if kind == "mark" else kind, text, line)


def _end_of_html(content: str, position: int, line: int) -> int:
    depth = 1
    for bracket in _BRACKET.finditer(content, position):
        depth += 1 if bracket[0] == "<" else -1
        if not depth:
            return bracket.end()
    raise InputError(f"The DOT ends early: a < on line {line} is never closed.")


def _node_values(name: str, attributes: dict[str, str]) -> dict[str, Any]:
    texts = dict(attributes)
    place = texts.pop("pos", "").rstrip("!").split(",")
    texts |= dict(zip("xy", place, strict=False)) if len(place) > 1 else {}
    label = " ".join(re.sub(r"\\[nlr]", " ", texts.pop("label", "")).replace("\\N", name).split())
    values: dict[str, Any] = {key: float(text) if _NUMBER.fullmatch(text) else text for key, text in texts.items()}
    return values | ({"label": label} if label != name else {})
