"""What a report is made of. Every string is plain text, which each format escapes in its own way."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Paragraph:
    text: str


@dataclass(frozen=True)
class Bullets:
    items: list[str]


@dataclass(frozen=True)
class Grid:
    """A table. One without a header lists pairs of a name and a value."""

    header: list[str]
    rows: list[list[str]]
    # For each column, whether it holds numbers and so stands to the right.
    numeric: list[bool]
    # Small print for under the table.
    remarks: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Drawing:
    # A plain file name, without its extension.
    name: str
    caption: str
    svg: str
    # For a chart: where the replay's cursor runs, as frontend/src/replay/data.ts describes it.
    cursor: dict[str, Any] | None = None


@dataclass(frozen=True)
class Charts:
    drawings: list[Drawing]


@dataclass(frozen=True)
class Command:
    text: str


Block = Paragraph | Bullets | Grid | Charts | Command


@dataclass(frozen=True)
class Section:
    title: str
    blocks: list[Block]


@dataclass(frozen=True)
class Report:
    title: str
    # Which analysis, on which graph.
    subject: str
    answer: str
    # Follows the answer, in lighter type.
    caveat: str
    # Reasons not to take the answer as it stands.
    warnings: list[str]
    picture: Drawing | None
    sections: list[Section]
    colophon: str
    # What frontend/src/replay plays, if any method left a trace.
    replay: dict[str, Any] | None

    @property
    def drawings(self) -> list[Drawing]:
        charts = [block for section in self.sections for block in section.blocks if isinstance(block, Charts)]
        drawings = [drawing for block in charts for drawing in block.drawings]
        return drawings if self.picture is None else [self.picture, *drawings]
