"""Numbers as people and spreadsheets write them."""

import math
import re

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.errors import InputError
from sampler_core.readers.cells.block import Cells
from sampler_core.readers.cells.floats import parse_floats
from sampler_core.readers.context import Context, on_line
from sampler_core.wording import quoted

GAPS = frozenset(["", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "\\n", "-", "–", "—", "?", "."])
_MARKS = {"point": ".", "comma": ","}
_LONGEST = 400
_FULL_WIDTH = str.maketrans("０１２３４５６７８９．，－＋％", "0123456789.,-+%")
_SPACING = r" '’\xa0\u202f\u2009"


def _pattern(mark: str, grouping: str) -> re.Pattern[str]:
    whole = rf"\d+|[1-9]\d{{0,2}}(?:[{grouping}{_SPACING}]\d{{3}})+"
    number = rf"(?:(?:{whole})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?"
    return re.compile(rf"([-+−]?)(?:[$€£¥]\s?)?({number})(?:[ \xa0\u202f]?([%$€£¥]))?", re.ASCII)


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}


def to_number(text: str, decimal: str = "point") -> float | None:
    """NaN for a gap such as `NA`, and None for what is no number."""
    if text.lower() in GAPS:
        return math.nan
    text = text.translate(_FULL_WIDTH)
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = "-" + text[1:-1]
    match = _PATTERNS[decimal].fullmatch(text) if len(text) < _LONGEST else None
    if match is None:
        return float(text) if re.fullmatch(r"[-+]?inf(inity)?", text, re.IGNORECASE | re.ASCII) else None
    sign, digits, unit = match.groups()
    value = float(re.sub(rf"[^\deE+\-{_MARKS[decimal]}]", "", digits).replace(",", "."))
    return (-value if sign in ("-", "−") else value) / (100 if unit == "%" else 1)


def is_number(text: str) -> bool:
    """With either decimal mark. A gap is not one."""
    return text.lower() not in GAPS and any(to_number(text, decimal) is not None for decimal in _MARKS)


class NumberReader:
    """Reads a column, block after block. The first values that have a mark decide what it means."""

    def __init__(self, context: Context, separator: str | None = None) -> None:
        self._context, self._separator = context, separator
        self.decimal: str | None = context.given("decimal")

    def read(self, cells: Cells) -> tuple[Floats, list[int]]:
        """The values, with NaN for gaps, and the positions of the cells that are no numbers."""
        if self.decimal is None:
            self._decide(cells)
        decimal = self.decimal or "point"
        values = parse_floats(cells, _MARKS[decimal])
        left = np.flatnonzero(np.isnan(values))
        left = left[cells[left].lengths > 0]
        texts = cells[left].texts()
        numbers = {text: self._number(text, decimal) for text in set(texts)}
        values[left] = [math.nan if numbers[text] is None else numbers[text] for text in texts]
        return values, [at for at, text in zip(left.tolist(), texts, strict=True) if numbers[text] is None]

    def weights(self, cells: Cells) -> Floats:
        values, faulty = self.read(cells)
        self._context.settle("decimal", self.decimal or "point")
        if faulty:
            cell = cells[np.array(faulty[:1])]
            text, line = cell.texts()[0], int(cell.lines[0])
            if is_number(text):
                raise InputError(
                    f"The weight {quoted(text)}{on_line(line)} is no number with a decimal {self.decimal}, which the "
                    "other weights have. Write them all one way, or set decimal.",
                    parameter="decimal",
                )
            raise not_a_weight(text, line)
        return values

    def _number(self, text: str, decimal: str) -> float | None:
        """A workbook's true numbers arrive with a point, whatever its cells of text use."""
        number = to_number(text, decimal)
        return to_number(text) if number is None and self._separator is None and "," not in text else number

    def _decide(self, cells: Cells) -> None:
        # With a mark that no cell has, the kernel reads whole numbers only.
        marked = cells[np.isnan(parse_floats(cells, "\0"))]
        if self._separator is None:  # only typed text can have a comma, so it is the better evidence
            commas = np.flatnonzero(marked.data == ord(","))
            before, after = (np.searchsorted(commas, side[marked.chosen]) for side in (marked.starts, marked.ends))
            marked = marked[np.argsort(before == after, kind="stable")]
        doubtful: tuple[str, int] | None = None
        for first in range(0, len(marked), 256):
            some = marked[np.arange(first, min(first + 256, len(marked)))]
            for text, line in zip(some.texts(), some.lines.tolist(), strict=True):
                if "." in text or "," in text:
                    fitting = [decimal for decimal in _MARKS if to_number(text, decimal) is not None]
                    if len(fitting) == 1:
                        self.decimal = fitting[0]
                        return
                    if fitting and text != "." and doubtful is None:
                        doubtful = text, line
        if doubtful:
            self.decimal = self._settle_doubt(*doubtful)

    def _settle_doubt(self, text: str, line: int) -> str:
        """For values such as 1,234 and 1.234, when no other value shows what the mark means."""
        if "," in text or self._separator == ";":
            one_way, other_way = (f"{to_number(text, decimal):.15g}" for decimal in _MARKS)
            doubt = f"The value {quoted(text)}{on_line(line)} is {one_way} with a decimal point, and {other_way} with"
            if "," in text and self._separator not in (",", ";"):
                raise InputError(f"{doubt} a decimal comma. Set decimal to point or comma.", parameter="decimal")
            decimal = "comma" if "," in text and self._separator == ";" else "point"
            sentences = f"{doubt} a decimal comma. A {decimal} was assumed: set decimal if that is wrong."
            self._context.doubt(sentences, {"decimal": "point" if decimal == "comma" else "comma"})
            return decimal
        return "point"


def not_a_weight(value: object, line: int) -> InputError:
    return InputError(
        f"The weight {quoted(value)}{on_line(line)} is not a finite number. Correct it, choose another weight_column, "
        "or read the file as unweighted.",
        parameter="weight_column",
    )


def kind_of_time(cells: list[str]) -> str | None:
    if all(re.fullmatch(r"(1[89]|20)\d\d(\.0)?", cell) for cell in cells):
        return "years"
    if all(re.fullmatch(r"(19|20)\d\d(0[1-9]|1[012])[0-3]\d(\d{6})?", cell) for cell in cells):
        return "dates"
    numbers = [to_number(cell) or to_number(cell, "comma") or 0 for cell in cells]
    # Seconds since 1970, down to nanoseconds, for a time from 1980 to 2100. Some files write 0 for an unknown time.
    known = [number for number in numbers if number]
    if known and any(all(3e8 * unit < number < 4.2e9 * unit for number in known) for unit in (1, 1e3, 1e6, 1e9)):
        return "times"
    return None
