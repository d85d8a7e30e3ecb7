"""Which mark stands between the columns of a text."""

import re
from collections import Counter

from sampler_core.readers.cells.numbers import is_number
from sampler_core.readers.context import Context
from sampler_core.readers.options import SEPARATORS
from sampler_core.readers.tables.column_names import find_ends
from sampler_core.wording import quoted

# In order of precedence.
_CANDIDATES = ("\t", ";", ",", "|", "\x1f", "::", "<->", "-->", "->", "→", " -- ")
# These are common within names, so they separate only where they join two words in each row, and some word
# stands on both sides.
_JOINTS = ("--", "-", ":")
_NAMES = {mark: name for name, mark in SEPARATORS.items()}
EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
# Quotations, and networkx's dictionaries and tuples, may hold any mark.
_SHIELDED = re.compile(
    r'(?<![^\s,;|>:])"(?:[^"]|"")*"(?![^\s,;|<:-])|\{[\'"][^\n]*\}$|\([^()\s]+(?:, [^()\s]+)+\)|\(\d+(?:,\d+)+\)', re.M
)
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d)")
_MOST_LINES = 200


def choose_separator(head: str, context: Context) -> str:
    if (given := context.given("separator")) is not None:
        separator: str = SEPARATORS.get(given, given)
    elif hint := EXCEL_HINT.match(head):
        separator = hint[1]
    else:
        separator = _guess(head, context)
    context.settle("separator", _NAMES.get(separator, separator))
    return separator


def sample_lines(head: str, context: Context) -> list[str]:
    """The first lines that hold anything, and the comments among them."""
    lines: list[str] = []
    plain = 0
    for line in head.split("\n")[context.given("skip_lines") or 0 :]:
        if line.strip(" \t,;"):
            plain += not line.lstrip().startswith(("#", "%"))
            if plain > _MOST_LINES:
                break
            lines.append(line[:20_000])
    return lines


def _guess(head: str, context: Context) -> str:
    raw = sample_lines(head, context)
    if not raw:
        return ";" if ";" in head else ","
    for line, following in zip(raw[:20], [*raw[1:21], None], strict=False):
        for mark in _CANDIDATES[:4]:
            if mark in (following or mark) and find_ends(line[:2000].split(mark), sure=True):
                return mark
    plain = [line for line in raw if not line.lstrip().startswith(("#", "%"))] or raw
    first = plain[0]
    is_spaced = re.fullmatch(r'[\w ".-]+', first) and all(len(line.split()) > 1 for line in plain[:2])
    if is_spaced and find_ends(first.split(), sure=True) == (0, 1) and len(first.split()) < 4:
        return " "
    # A header that was typed by hand may have a mark that the rows lack.
    if len(plain) > 1 and find_ends(re.split(r"[\s,;]+", first[:2000]), sure=True):
        plain = plain[1:]
    masked = _SHIELDED.sub("_", "\n".join(plain[:_MOST_LINES]))
    lines = masked.split("\n")
    if len(set(re.findall(r" (<->|-->|->|--) ", masked))) > 1 and not re.search(r"[\t;,|]", masked):
        return " "  # the arrows differ, so they are a column of their own
    if all(re.fullmatch(r"\S+ (<->|-->|->|--) \S*[^\s:] +[\d.]+", line) for line in lines):
        return " "  # a weight follows the target
    for joint in _JOINTS:
        pairs = [line.split(joint) for line in lines if re.fullmatch(rf"\w+{joint}\w+", line)]
        if len(pairs) == len(lines) and {left for left, _ in pairs} & {right for _, right in pairs}:
            context.note(f"Rows were split at {quoted(joint)}. If that is wrong, set separator.")
            return joint
    fits = {mark: _fit([line.count(mark) for line in lines]) for mark in _CANDIDATES}
    best = max(_CANDIDATES, key=lambda mark: fits[mark])
    if _spaces_fit_better(lines, best, fits[best][0]):
        return " "
    for rival in _CANDIDATES[1:4]:
        if best != "\t" and rival != best and fits[rival] == fits[best] and rival in _DECIMAL_COMMA.sub("", masked):
            context.doubt(
                f"Columns were split at {quoted(best)}, though every row has {quoted(rival)} too. If that is the "
                f"right mark, set separator to {_NAMES[rival]}.",
                {"separator": _NAMES[rival]},
            )
    return best


def _fit(counts: list[int]) -> tuple[float, bool]:
    """The share of lines that have a mark, a few titles aside, and whether they mostly have it equally often."""
    titles = next((at for at, count in enumerate(counts) if count), len(counts))
    if titles <= min(len(counts) - titles, 10):
        counts = counts[titles:]
    present = [count for count in counts if count]
    if not present:
        return 0, False
    return len(present) / len(counts), Counter(present).most_common(1)[0][1] >= 0.9 * len(present)


def _spaces_fit_better(lines: list[str], mark: str, share: float) -> bool:
    """`share` of the lines have the mark."""
    rows = [line.split() for line in lines]
    even = len({len(row) for row in rows}) == 1 and len(rows[0]) > 1
    everywhere = all(mark in line for line in lines)
    if share == 0:
        return True
    if mark == "\t":
        return _mixes_blanks(lines, rows, even, everywhere) or share < 0.2
    if mark == "," and even and len(rows[0]) > 2 and all(_has_decimal_comma(row) for row in rows[len(rows) > 1 :]):
        return True
    if even and not everywhere:  # names with a comma, such as 1,2-diol, unless the lines without one are titles
        return not any(word.endswith(mark) for row in rows for word in row) and (share < 1 or len(lines) < 3)
    return share < 0.5


def _mixes_blanks(lines: list[str], rows: list[list[str]], even: bool, everywhere: bool) -> bool:
    """Whether spaces and tabs both separate, as when typed by hand or to line columns up."""
    if even and not everywhere:
        return True
    if all(word.isdigit() for row in rows for word in row[:2]):
        return not everywhere or all(" " in line.split("\t")[0].strip() for line in lines)
    padded = [bool(re.search(r"\S\t\t+\S", line)) for line in lines]
    return even and any(padded) and not all(padded)


def _has_decimal_comma(row: list[str]) -> bool:
    return "," not in row[0] + row[1] and is_number(row[2])
