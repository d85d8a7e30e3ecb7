"""A table that streams by in blocks, with its first rows at hand."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, islice, takewhile

import numpy as np

from sampler_core.arrays import Array
from sampler_core.errors import InputError
from sampler_core.readers.cells.block import Block, Row
from sampler_core.readers.cells.splitting import MARKED, REMARK, SEVERAL_LINES, STRAY_QUOTE
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.preview import MOST_COLUMNS, MOST_ROWS, Role, preview_row
from sampler_core.readers.tables.row_rewrites import find_rewrites, rewritten
from sampler_core.readers.tables.separators import EXCEL_HINT, choose_separator

HEAD_ROWS = 200
_HEAD_CELLS = 50_000
_HEAD_BLOCKS = 4
_SAMPLE_ROWS = 4_000
_MOST_HEAD_COMMENTS = 5_000
_MOST_CELLS = 1_000_000
_STAND_IN = "\x1f"
_FLAG_NOTES = {
    STRAY_QUOTE: "A quotation mark that closes no cell was kept as text in {}.",
    SEVERAL_LINES: "A quoted cell runs over several lines in {}.",
    REMARK: "Skipped a remark after # in {}.",
}


class Table:
    """`head` has the first rows, comments among them. `separator` is None if the table is not text."""

    # Set where the source itself names the columns, so that no header has to be guessed.
    header: Row | None = None
    # Set for a sheet in which a cell with an error, such as #DIV/0!, may look empty.
    hides_errors = False

    def __init__(self, blocks: Iterator[Block], context: Context, separator: str | None = None) -> None:
        self.separator, self._context = separator, context
        self.head: list[Row] = []
        # Whether `head` is the whole table.
        self.short = False
        skipped = context.given("skip_lines") or 0
        if context.given("skip_lines") is not None:
            context.settle("skip_lines", skipped)
        blocks = filter(len, (block[block.lines > skipped] for block in blocks) if skipped else blocks)
        seen: list[Block] = []
        rows = cells = 0
        for block in islice(blocks, _HEAD_BLOCKS):
            seen.append(block)
            for row in block.rows():
                self.head.append(row)
                rows, cells = rows + (not row.marked), cells + len(row.cells)
                if rows >= HEAD_ROWS or len(self.head) > _MOST_HEAD_COMMENTS or (cells > _HEAD_CELLS and rows > 3):
                    break
            else:
                continue
            break
        else:
            self.short = len(seen) < _HEAD_BLOCKS
        self.starts_quoted = bool(seen and seen[0].column(0).quoted.all())
        # Empty cells at the end of a row count here, which they do not in a block's widths.
        self.usual_width = int(np.median(np.diff(seen[0].firsts))) if seen and len(seen[0]) > 1 else 0
        self._first_blocks, self._blocks = seen, chain(seen, blocks)
        self.show([row for row in self.head if not row.marked] or self.head)

    @classmethod
    def of_text(cls, text: Text, context: Context, separator: str | None = None) -> "Table":
        rewrites = [] if separator else find_rewrites(text.head, context)
        separator = separator or choose_separator(rewritten(text.head.encode(), rewrites).decode(), context)
        pieces = (rewritten(lines.encode(), rewrites) for _, lines in text.whole_lines())
        blocks = _split(pieces if rewrites else text.chunks(), separator, context)
        if EXCEL_HINT.match(text.head):
            blocks = (block[block.lines > 1] for block in blocks)
        return cls(blocks, context, separator)

    @property
    def plain_rows(self) -> list[Row]:
        return [row for row in self.head if not row.marked]

    def sample(self, after_line: int, width: int) -> list[list[str]]:
        """The first `width` columns of the first few thousand rows. A line that may be a comment must fill them."""
        columns: list[list[str]] = [[] for _ in range(width)]
        for whole in self._first_blocks:
            kept = (whole.lines > after_line) & (~whole.flagged(MARKED) | (whole.widths == width) & (after_line > 0))
            block = whole[np.flatnonzero(kept)[: sample_size(width) - len(columns[0])]]
            for at, cells in enumerate(columns):
                cells += block.column(at).texts()
        return columns

    def blocks(self, after_line: int = 0) -> Iterator[Block]:
        """Can be gone through once."""
        for whole in self._blocks:
            block = whole if whole.lines[0] > after_line else whole[whole.lines > after_line]
            if block.flags.any():
                for flag, sentence in _FLAG_NOTES.items():
                    self._context.tally(sentence, "row", block.lines[block.flagged(flag)])
            if len(block):
                yield block

    def blocks_without_comments(self, after_line: int = 0, names: Collection[str] = ()) -> Iterator[Block]:
        """A row that starts with one of `names` is no comment."""
        for block in self.blocks(after_line):
            marked = block.flagged(MARKED)
            if names and marked.any():
                marked[marked] = [cell not in names for cell in block[marked].column(0).texts()]
            tally_comments(self._context, block.lines[marked])
            if not marked.all():
                yield block[~marked] if marked.any() else block

    def show(self, rows: Sequence[Row], names: Sequence[str] = (), roles: dict[int, Role] | None = None) -> None:
        """Put rows in the preview."""
        width = min(max([len(names), *(len(row.cells) for row in rows[:MOST_ROWS])]), MOST_COLUMNS)
        self._context.preview["rows"] = [preview_row(row.line, row.cells) for row in rows[:MOST_ROWS]]
        self._context.preview["columns"] = [
            {"name": names[at] if at < len(names) else str(at + 1), "role": (roles or {}).get(at, "unused")}
            for at in range(width)
        ]


def sample_size(width: int) -> int:
    return max(HEAD_ROWS + 1, min(_SAMPLE_ROWS, 2 * _HEAD_CELLS // max(width, 1)))


def tally_comments(context: Context, lines: Sequence[int] | Array) -> None:
    context.tally("Skipped {} starting with # or %.", "comment", lines)


def direction_in_comments(table: Table) -> tuple[bool, str] | None:
    # Files that say both, as SNAP's do, hold undirected data in a directed form.
    for directed, pattern in (
        (False, r"\b(un|non-?|not )directed\b|directed\W+(false|no|0)\b"),
        (True, r"\bdirected\b"),
    ):
        for row in takewhile(lambda row: row.marked, table.head):
            if re.search(pattern, " ".join(row.cells), re.IGNORECASE):
                return directed, f"the comment on line {row.line} says so"
    return None


def _split(chunks: Iterator[bytes], separator: str, context: Context) -> Iterator[Block]:
    # The kernel knows separators of one byte, so a longer one is swapped for a control character.
    swapped = separator.encode() if len(separator.encode()) > 1 else None
    line, rest = 1, b""
    for chunk in chain(chunks, [b"\n"]):
        pending = rest + chunk
        if swapped:
            pending = _swap_separator(pending, swapped)
        first_end = pending.find(b"\n")
        context.limits.check("line_bytes", first_end if first_end >= 0 else len(pending), line)
        block, used, line = Block.split(pending, pending.rfind(b"\n") + 1, _STAND_IN if swapped else separator, line)
        if len(block) and block.widths.max() > _MOST_CELLS:
            at = block.lines[block.widths.argmax()]
            raise InputError(f"Line {at} has more cells than the limit of {_MOST_CELLS:,}.")
        rest = pending[used:]
        yield block
        if len(rest) > context.limits.line_bytes and b"\n" in rest:
            break
    if rest:
        raise InputError(f"A quotation mark on line {line} is never closed. Close it, or remove it.")


def _swap_separator(text: bytes, separator: bytes) -> bytes:
    """Outside quotation marks. The unfinished last line waits, since its marks may close later."""
    whole, end, rest = text.rpartition(b"\n")
    parts = re.split(rb'("[^"\n]*")', whole)
    parts[::2] = [part.replace(separator, _STAND_IN.encode()) for part in parts[::2]]
    return b"".join((*parts, end, rest))
