"""XML as a stream of events, with entities refused."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import Any, NoReturn
from xml.parsers import expat

from sampler_core.errors import InputError
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.network import Network

_DEEPEST = 200
_WHOLE_TYPES = ("int", "integer", "long", "short", "byte", "biginteger")
_REAL_TYPES = ("float", "double", "real", "decimal", "bigdecimal")


@dataclass
class Item:
    """A node or an edge whose end tag is still to come."""

    tag: str
    attributes: dict[str, str]
    line: int
    values: dict[str, Any] = field(default_factory=dict)

    def with_own_weight(self, weight: str, values: dict[str, Any]) -> dict[str, Any]:
        """The weight in an edge's own tag outranks an attribute's default, but not a value that the edge is given."""
        kept = {name: value for name, value in values.items() if name in self.values or name.lower() != "weight"}
        return {"weight": weight} | kept


class MarkupReader(ABC):
    """Tags come without their namespace's prefix, so that every version of a format reads alike."""

    def __init__(self, context: Context) -> None:
        self.context, self.network = context, Network(context)
        # The open elements, outermost first, without the one that is starting or ending.
        self.path: list[str] = []
        self._parser = guarded_parser("utf-8")
        self._text: list[str] = []
        self._bytes_since_tag = 0

    @abstractmethod
    def start(self, tag: str, attributes: dict[str, str], text: str) -> None:
        """`text` is what stands between the last tag and this one."""

    @abstractmethod
    def end(self, tag: str, text: str) -> None: ...

    @property
    def line(self) -> int:
        return self._parser.CurrentLineNumber

    def parse(self, text: Text) -> None:
        parser = self._parser
        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._text.append
        # expat wants the declaration at the very start.
        blank_lines = text.head[: len(text.head) - len(text.head.lstrip())]
        finished = False
        try:
            for index, chunk in enumerate(text.chunks()):
                if index == 0 and blank_lines:
                    declaration, end, rest = chunk.lstrip().partition(b">")
                    chunk = declaration + end + blank_lines.encode() + rest
                self._bytes_since_tag += len(chunk)
                parser.Parse(chunk)
                self.context.limits.check("line_bytes", self._bytes_since_tag, self.line)
            finished = True
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            if finished:
                raise InputError(f"The XML ends early, on line {error.lineno}. Fetch or export it again.") from None
            raise InputError(f"The XML is broken on line {error.lineno}: {expat.ErrorString(error.code)}.") from None

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self.path) >= _DEEPEST:
            raise InputError(f"The XML on line {self.line} is nested deeper than the limit of {_DEEPEST} levels.")
        tag = name.rpartition(":")[2]
        self.start(tag, attributes, "".join(self._text))
        self.path.append(tag)
        self._text.clear()
        self._bytes_since_tag = 0

    def _end(self, name: str) -> None:
        self.end(self.path.pop(), "".join(self._text))
        self._text.clear()
        self._bytes_since_tag = 0


def guarded_parser(encoding: str | None) -> expat.XMLParserType:
    parser = expat.ParserCreate(encoding)
    parser.EntityDeclHandler = parser.SkippedEntityHandler = _refuse_entities
    parser.StartDoctypeDeclHandler = _refuse_definitions
    return parser


def typed(text: str | None, kind: str) -> Any:
    """A value of a declared type. What does not fit its type stays text."""
    if text is None or not (text := text.strip()):
        return None
    try:
        if kind in _WHOLE_TYPES:
            return int(text)
        if kind in _REAL_TYPES:
            return None if math.isnan(number := float(text)) else number
    except ValueError:
        return None if text == "NA" else text
    return {"1": "true", "0": "false"}.get(text, text.lower()) if kind == "boolean" else text


def _refuse_entities(*_: object) -> NoReturn:
    raise InputError("The file uses XML entities, which are refused for safety. Export it without them.")


def _refuse_definitions(name: str, system: str | None, public: str | None, has_inner: bool) -> None:
    """A DOCTYPE's own definitions can also multiply text, through default attributes. Outside ones are not fetched."""
    if has_inner:
        _refuse_entities()
