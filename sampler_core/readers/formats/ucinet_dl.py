"""UCINET's DL language: a header of sizes and labels, and then matrices, edges or lists of neighbours."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from sampler_core.arrays import Array
from sampler_core.errors import InputError
from sampler_core.graph.labels import Labels
from sampler_core.readers.build.draft import Draft
from sampler_core.readers.cells.numbers import not_a_weight, to_number
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.matrix import check_names
from sampler_core.readers.formats.matrix_choice import choose_matrix
from sampler_core.readers.formats.numbered import claimed_count, matrix_draft, numbered_ids
from sampler_core.wording import counted, quoted

_WORD = re.compile(r""""([^"\n]*)"|'([^'\n]*)'(?![^\s,])|([^\s,"]+)""")
_DATA = re.compile(r'(?:\bdata[ \t]*:|^[ \t]*data[ \t]*$)(?![^"\n]*"[ \t,]*$)|\bdata[ \t]*:(?=[ \t]*")', re.I | re.M)
_SECTION = re.compile(
    r'"[^"\n]*"|\b(?:(row|col|column|matrix|level)[ \t]+)?labels\b[ \t]*(embedded\b[ \t]*:?|:|$)', re.I | re.M
)
_SETTING = re.compile(r"\b(format|diagonal)[\s=:]++(\w+)", re.IGNORECASE)
_SIZE = re.compile(r"\b(n[rcm]?)[\s=]*+(\d+)", re.IGNORECASE)
_SHORT_FORMS = {"fm": "fullmatrix", "uh": "upperhalf", "lh": "lowerhalf", "el": "edgelist", "nl": "nodelist"}
_LAYOUT = re.compile(r"(fullmatrix|upperhalf|lowerhalf)|(edgelist|nodelist)[12]?|nodelist1b")
# A row's name or number, a column's, the weight, and the line.
_Entry = tuple[int, int, float, int]
_Line = tuple[int, list[str]]


class _Side:
    """The nodes of the rows, or of the columns."""

    def __init__(self, count: int | None, names: list[str], embedded: bool) -> None:
        if names and count not in (None, len(names)):
            raise InputError(f"The DL header has {counted(len(names), 'label')} for {counted(count or 0, 'node')}.")
        self.count, self.names, self.embedded = count, names, embedded
        # UCINET knows no case.
        self._node_of = {name.casefold(): node for node, name in enumerate(names)}

    def node(self, word: str, line: int) -> int:
        if not self.embedded:
            if not (word.isdecimal() and len(word) < 12 and 0 < int(word) <= (self.count or len(self.names))):
                raise InputError(f"Line {line} has {quoted(word)} where the number of a node should stand.")
            return int(word) - 1
        node = self._node_of.setdefault(word.casefold(), len(self.names))
        if node == len(self.names):
            self.names.append(word)
        return node


@dataclass
class _Header:
    layout: str
    has_diagonal: bool
    rows: _Side
    columns: _Side
    is_two_mode: bool
    # Whether a matrix has a label before each row, and above each column.
    embedded: tuple[bool, bool]
    matrices: list[str]


def read(text: Text, context: Context) -> Draft:
    content = text.whole()
    start = _DATA.search(content)
    if start is None:
        raise InputError(
            "The DL file has no line “data:”. If its data is in another file, paste it in below that line."
        )
    header = _header(content[: start.start()], context)
    chosen = choose_matrix(header.matrices, context)
    first_line = content.count("\n", 0, start.end()) + 1
    lines = ((line, _words(row)) for line, row in enumerate(content[start.end() :].split("\n"), first_line))
    is_matrix = "list" not in header.layout
    read_entries = _matrix_entries if is_matrix else _listed_entries
    entries: Array = np.fromiter(read_entries(header, lines, chosen), np.dtype((np.float64, 4)))
    rows, columns, line_numbers = (entries[:, at].astype(np.int64) for at in (0, 1, 3))
    sides = [header.rows, header.columns][: 1 + header.is_two_mode]
    ids = [_ids(side, len(entries), is_matrix, context) for side in sides]
    return matrix_draft(rows, columns, entries[:, 2], line_numbers, ids, context, is_half="half" in header.layout)


def _header(text: str, context: Context) -> _Header:
    sections = [found for found in _SECTION.finditer(text) if found[2] is not None]
    sizes = {key.lower(): value for key, value in _SIZE.findall(text[: sections[0].start() if sections else None])}
    settings = {key.lower(): value.lower() for key, value in _SETTING.findall(re.sub(r'"[^"\n]*"', "", text))}
    layout = re.sub(r"^(fm|uh|lh|el|nl)", lambda short: _SHORT_FORMS[short[0]], settings.get("format", "fm"))
    if not _LAYOUT.fullmatch(layout):
        raise InputError(f"Walkscope does not read DL's {quoted(layout)}. In UCINET, export it as a full matrix.")
    labels: dict[str, str] = {}
    embedded: set[str] = set()
    for section, end in zip(sections, [*(later.start() for later in sections[1:]), None], strict=False):
        kind = (section[1] or "both").lower()[:3]
        body = text[section.end() : end]
        if section[2].lower().startswith("embedded"):
            embedded |= {"row", "col"} if kind == "bot" else {kind}
            sizes |= {key.lower(): value for key, value in _SIZE.findall(body)}
        else:
            labels[kind] = re.sub(r"(?i)\b(format|diagonal)\s*+=\s*+\w+(\s+diagonal[\s=]++\w+)?", "", body)
    counts = {key: claimed_count(value, 1, context) for key, value in sizes.items()}
    height, width = counts.get("nr", counts.get("n")), counts.get("nc", counts.get("n"))
    row_names = _labels(labels.get("row", labels.get("bot", "")), height)
    column_names = _labels(labels.get("col", labels.get("bot", "")), width)
    differ = bool(row_names and column_names) and set(row_names).isdisjoint(column_names)
    is_two_mode = layout.endswith("2") or height != width or differ
    rows = columns = _Side(height, row_names or ([] if is_two_mode else column_names), bool(embedded))
    if is_two_mode:
        rows.embedded, columns = "row" in embedded, _Side(width, column_names, "col" in embedded)
    if "list" not in layout and (height is None or width is None):
        raise InputError("The DL header does not give the number of nodes, as in n=5.")
    matrix_count = min(counts.get("nm", 1), 10_000) or 1
    matrices = _labels(labels.get("mat", labels.get("lev", "")), matrix_count)
    matrices = matrices if len(matrices) == matrix_count else [str(at + 1) for at in range(matrix_count)]
    has_diagonal = not settings.get("diagonal", "").startswith("a") or is_two_mode
    return _Header(layout, has_diagonal, rows, columns, is_two_mode, ("row" in embedded, "col" in embedded), matrices)


def _labels(text: str, count: int | None) -> list[str]:
    """A label with a space in it should be quoted. Where the count shows that it is not, commas or lines part them."""
    words, phrases = _words(text), [part.strip(' \t"') for part in re.split(r"[,\n]", text) if part.strip()]
    return phrases if len(words) != count == len(phrases) else words


def _matrix_entries(header: _Header, lines: Iterator[_Line], chosen: int) -> Iterator[_Entry]:
    words = ((line, word) for line, row in lines for word in row if word != "!")
    height, width = header.rows.count or 0, header.columns.count or 0

    def take() -> tuple[int, str]:
        if found := next(words, None):
            return found
        raise InputError("The DL file ends early: its matrix has fewer entries than the header promises.")

    def node(side: _Side, place: int, has_label: bool) -> int:
        return side.node(*take()[::-1]) if has_label else place

    for matrix in range(len(header.matrices)):
        columns = [node(header.columns, place, True) for place in range(width)] if header.embedded[1] else range(width)
        for row in range(height):
            source = node(header.rows, row, header.embedded[0])
            first, last = row if header.layout == "upperhalf" else 0, row + 1 if header.layout == "lowerhalf" else width
            for column in range(first, min(last, width)):
                if header.has_diagonal or column != row:
                    line, word = take()
                    if word != "0" and matrix == chosen and (weight := _weight(word, line)) == weight != 0:
                        yield source, columns[column], weight, line
    if extra := next(words, None):
        raise InputError(f"The DL file has more entries than its header promises, from line {extra[0]} on.")


def _listed_entries(header: _Header, lines: Iterator[_Line], chosen: int) -> Iterator[_Entry]:
    matrix = row = 0
    for line, words in lines:
        if words == ["!"]:  # ends a matrix
            matrix, row = matrix + 1, 0
        elif words:
            if matrix >= len(header.matrices):
                raise InputError(f"Line {line} starts a matrix more than the DL header promises with nm.")
            row += 1
            # In nodelist1b, each node has a line in turn, which starts with the number of its neighbours.
            source = header.rows.node(str(row) if header.layout == "nodelist1b" else words[0], line)
            is_edge = header.layout.startswith("edge")
            if is_edge and len(words) > 3:
                raise InputError(f"Line {line} has more than two nodes and a weight. Quote a label that has a space.")
            weight = _weight(words[2], line) if is_edge and len(words) > 2 else 1
            for word in words[1 : 2 if is_edge else None]:
                target = header.columns.node(word, line)
                if matrix == chosen:
                    yield source, target, weight, line


def _ids(side: _Side, entries: int, is_matrix: bool, context: Context) -> Labels:
    if not side.names:
        return numbered_ids(side.count or 0, entries)
    if side.count is not None and side.count != len(side.names):
        sentence = f"The header promises {counted(side.count, 'node')}, and the file names {len(side.names):,}."
        if is_matrix:
            raise InputError(f"{sentence} Its rows and columns must have the same labels.")
        context.note(sentence)
    check_names(side.names, context)
    return Labels.of(side.names)


def _words(text: str) -> list[str]:
    return ["".join(parts).strip() for parts in _WORD.findall(text)]


def _weight(word: str, line: int) -> float:
    if (number := to_number(word)) is None:
        raise not_a_weight(word, line)
    return number
