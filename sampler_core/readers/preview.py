"""How a file was read, as JSON for the page and the terminal."""

from typing import Any, Literal, TypedDict

from sampler_core.errors import InputError

Role = Literal["source", "target", "weight", "direction", "unused"]

MOST_ROWS = 10
MOST_COLUMNS = 40
_LONGEST_CELL = 120


class PreviewColumn(TypedDict):
    # The header's word, or the column's number from 1. The column options take it as it is.
    name: str
    role: Role


class PreviewRow(TypedDict):
    line: int | None
    cells: list[str]


class Doubt(TypedDict):
    """A guess that the file's values do not clearly support."""

    text: str
    # The reading options that give the other reading. Empty if only a change to the file would.
    options: dict[str, Any]


class Preview(TypedDict):
    format: str | None
    columns: list[PreviewColumn]
    rows: list[PreviewRow]
    # The value in effect, given or guessed, of each reading option that bears on this file.
    options: dict[str, Any]
    # The values that this file offers for sheet, member, label_attribute and the column options.
    choices: dict[str, list[str]]
    doubts: list[Doubt]


class DoubtWarning(UserWarning):
    """A file was read by a guess that its values do not clearly support. The message names the other reading."""


class ReadingError(InputError):
    """A file cannot be read. `preview` shows how far the reading got."""

    def __init__(self, message: str, *, parameter: str | None = None, preview: Preview | None = None) -> None:
        super().__init__(message, parameter=parameter)
        self.preview = preview


def empty_preview() -> Preview:
    return Preview(format=None, columns=[], rows=[], options={}, choices={}, doubts=[])


def preview_row(line: int | None, cells: list[str]) -> PreviewRow:
    shown = [cell if len(cell) <= _LONGEST_CELL else cell[:_LONGEST_CELL] + "…" for cell in cells[:MOST_COLUMNS]]
    return {"line": line, "cells": shown}
