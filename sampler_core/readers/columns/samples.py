"""What the first few thousand cells of a column show."""

import math
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby, pairwise

from sampler_core.readers.cells.numbers import GAPS, kind_of_time
from sampler_core.readers.tables.cell_forms import NUMBERS, Form, usual_form
from sampler_core.wording import quoted

_MOST_CODES = 12


@dataclass(frozen=True, eq=False)
class Sample:
    at: int
    # The header's word, which may be empty.
    title: str
    # What the options call the column: its title, or its number from 1.
    name: str
    cells: list[str]
    _follows: dict[int, bool] = field(default_factory=dict)

    @property
    def called(self) -> str:
        return quoted(self.name) if self.name == self.title else f"column {self.name}"

    @cached_property
    def counts(self) -> Counter[str]:
        """How often each value occurs. Gaps such as `NA` are no values."""
        return Counter({cell: count for cell, count in Counter(self.cells).items() if cell.lower() not in GAPS})

    @cached_property
    def values(self) -> list[str]:
        return [cell for cell in self.cells if cell in self.counts]

    @cached_property
    def form(self) -> Form | None:
        return usual_form(self.counts, share=0.75)

    @property
    def is_numeric(self) -> bool:
        return self.form in NUMBERS

    @cached_property
    def integers(self) -> list[int]:
        """The values, if all are plain whole numbers."""
        are_plain = self.form is Form.WHOLE and all(cell.isdecimal() and len(cell) < 20 for cell in self.counts)
        return list(map(int, self.values)) if are_plain else []

    @cached_property
    def is_signed(self) -> bool:
        """Whether small numbers lie on both sides of 0, as differences do. Ids may be hashes, or -1 for no node."""
        negative = sum(cell.startswith("-") for cell in self.counts)
        return self.is_numeric and 2 < negative < len(self.counts) - 2 and max(map(len, self.counts)) < 6

    @property
    def is_nearly_empty(self) -> bool:
        return 2 * len(self.values) < len(self.cells)

    @property
    def is_unique(self) -> bool:
        return len(self.counts) == len(self.cells)

    @property
    def is_code(self) -> bool:
        """Whether a few values repeat all the way down."""
        return len(self.counts) <= min(_MOST_CODES, len(self.values) / 2)

    @cached_property
    def is_grouped(self) -> bool:
        """Whether equal values stand together, as in the column that a table is sorted by."""
        return sum(1 for _ in groupby(self.values)) == len(self.counts) < len(self.values)

    @cached_property
    def is_counter(self) -> bool:
        """Whether each row has the next number. In a longer table, some rows may have been removed."""
        steps = self._steps
        return len(steps) > 1 and min(steps) == 1 and sum(steps) <= len(steps) * (1 if len(steps) < 10 else 1.5)

    @cached_property
    def is_clock(self) -> bool:
        """Dates, times since 1970, or numbers that only rise, in steps of one size such as 20 seconds."""
        is_dated = self.form is Form.TIME or (self.is_numeric and kind_of_time(list(self.counts)[:200]))
        return bool(is_dated or self.tick)

    @cached_property
    def tick(self) -> int:
        """The size of those steps, or 0."""
        step = math.gcd(*self._steps) if len(self.counts) > 3 and len(self.cells) > 5 and self.rises else 0
        return step if step > 2 else 0

    @property
    def rises(self) -> bool:
        return min(self._steps, default=-1) >= 0

    @cached_property
    def _steps(self) -> list[int]:
        return [later - earlier for earlier, later in pairwise(self.integers)]

    def follows(self, other: "Sample") -> bool:
        """Whether a value of the other column always comes with the same value of this one, or nearly always."""
        if other.at not in self._follows:
            pairs, distinct = set(zip(other.cells, self.cells, strict=True)), len(set(other.cells))
            self._follows[other.at] = len(pairs) - distinct <= 0.02 * (len(self.cells) - distinct)
        return self._follows[other.at]

    @cached_property
    def repeats(self) -> bool:
        """Whether values recur often enough for `follows` to mean something."""
        return len(self.values) - len(self.counts) >= max(2, len(self.values) / 10)
