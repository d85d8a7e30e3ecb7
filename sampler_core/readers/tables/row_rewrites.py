"""Rows that are written as code or lined up for the eye, and the rewriting that makes them plain."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from sampler_core.readers.cells.numbers import is_number
from sampler_core.readers.context import Context
from sampler_core.readers.tables.separators import sample_lines


@dataclass(frozen=True)
class Rewrite:
    # Whether these rows all need it.
    fits: Callable[[list[str]], bool]
    pattern: bytes
    plain: bytes | Callable[[re.Match[bytes]], bytes]
    note: str


def rewritten(lines: bytes, rewrites: Sequence[Rewrite]) -> bytes:
    """Every line keeps its number."""
    for rewrite in rewrites:
        lines = re.sub(rewrite.pattern, rewrite.plain, lines, flags=re.MULTILINE)
    return lines


def find_rewrites(head: str, context: Context) -> list[Rewrite]:
    """A user who names the separator gets the text as it stands."""
    found: list[Rewrite] = []
    lines = [line.strip(" ") for line in sample_lines(head, context) if not line.lstrip().startswith(("#", "%"))]
    for rewrite in _REWRITES if lines and context.given("separator") is None else ():
        if rewrite.fits(lines):
            found.append(rewrite)
            context.note(f"{rewrite.note} If that is wrong, set separator.")
            lines = rewritten("\n".join(lines).encode(), [rewrite]).decode().split("\n")
    return found


def _all_match(pattern: str) -> Callable[[list[str]], bool]:
    return lambda lines: all(re.fullmatch(pattern, line) for line in lines)


def _are_lined_up(lines: list[str]) -> bool:
    """Whether wide gaps part the columns, and single spaces only the words of a name."""
    rows = [re.split(r" {2,}", line) for line in lines]
    spaced = [cell.split() for row in rows for cell in row if " " in cell]
    if len({len(row) for row in rows}) > 1 or len(rows[0]) < 2 or re.search(r'[\t,;|"{#]', "".join(lines)):
        return False
    # Rows of equally many words, such as `a b  0.5`, are cut at every space, unless both ends look like long names.
    is_even = len({len(line.split()) for line in lines}) == 1
    has_long_ends = all(any(" " in row[end] for row in rows) for end in (0, 1))
    return bool(spaced) and (has_long_ends or not is_even) and not any(all(map(is_number, cell)) for cell in spaced)


def _double_quoted(cell: re.Match[bytes]) -> bytes:
    return b'"' + cell[1].replace(b'"', b'""') + b'"'


_REWRITES = (
    Rewrite(
        _all_match(r"(\([^()\[\],]+(,[^()\[\],]+)+\)|\[[^()\[\],]+(,[^()\[\],]+)+\])[,;]?"),
        rb"^ *[(\[]|[)\]][,;]? *$",
        b"",
        "The brackets around each row were dropped.",
    ),
    Rewrite(
        _all_match(r"[^;]+;|[^,]+,"),
        rb"[,;] *$",
        b"",
        "The mark at the end of each row was dropped.",
    ),
    Rewrite(
        _all_match(r'"[^",;\t]+([,;\t][^",;\t]*)+"'),
        rb'^ *"|" *$',
        b"",
        "The quotation marks around each whole row were dropped.",
    ),
    Rewrite(
        _all_match(r"'[^']+'[\s,;]+'[^']+'([\s,;].*)?"),
        rb"(?<![^\s,;])'([^'\n]*)'(?![^\s,;])",
        _double_quoted,
        "Apostrophes around names were taken for quotation marks.",
    ),
    Rewrite(
        _all_match(r"\S+ (->|--) \S+: [\d.]+"), rb":(?= [\d.]+ *$)", b"", "The colon before each weight was dropped."
    ),
    Rewrite(_are_lined_up, rb"^ +|( {2,})", lambda gap: b"\t" if gap[1] else b"", "Columns were split at wide gaps."),
)
