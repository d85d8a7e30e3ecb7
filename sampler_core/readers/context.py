"""What every step of one reading shares: the options, the limits, and the account of what was done."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from sampler_core.arrays import Array
from sampler_core.parameters.base import Values
from sampler_core.progress import Progress, unwatched
from sampler_core.readers.limits import Limits
from sampler_core.readers.preview import Preview, empty_preview
from sampler_core.wording import counted, listed

_Value = TypeVar("_Value")
_MOST_LINES_NAMED = 5


@dataclass
class Lines:
    """A count of rows that met one fate, and the first few of their line numbers. Line 0 means unknown."""

    count: int = 0
    first: list[int] = field(default_factory=list)

    def add(self, lines: Sequence[int] | Array) -> None:
        self.count += len(lines)
        self.first += [int(line) for line in lines[: _MOST_LINES_NAMED - len(self.first)] if line]

    def __bool__(self) -> bool:
        return self.count > 0

    def described(self, noun: str, plural: str | None = None) -> str:
        """`2 rows (lines 3 and 4)`."""
        return counted(self.count, noun, plural) + self.place

    @property
    def place(self) -> str:
        """` (lines 3 and 4)`, or nothing for a file without line numbers."""
        lines = sorted(set(self.first))
        if not lines:
            return ""
        total = len(lines) + self.count - len(self.first)
        return f" ({'line' if total == 1 else 'lines'} {listed(map(str, lines), total=total)})"


@dataclass
class Context:
    options: Values
    limits: Limits
    progress: Progress = unwatched
    notes: list[str] = field(default_factory=list)
    preview: Preview = field(default_factory=empty_preview)
    _tallies: dict[tuple[str, str], Lines] = field(default_factory=dict)

    def given(self, option: str) -> Any:
        """What the user said, or None."""
        return self.options.get(option)

    def settle(self, option: str, value: _Value) -> _Value:
        """Record the value in effect, for the preview."""
        self.preview["options"][option] = value
        return value

    def note(self, sentence: str) -> None:
        if sentence not in self.notes:
            self.notes.append(sentence)

    def doubt(self, sentences: str, other: Mapping[str, Any] | None = None) -> None:
        """Own up to a guess. The sentences name the other reading, and `other` has the options that give it."""
        if sentences not in self.doubts:
            self.preview["doubts"].append({"text": sentences, "options": dict(other or {})})

    @property
    def doubts(self) -> list[str]:
        return [doubt["text"] for doubt in self.preview["doubts"]]

    def tally(self, sentence: str, noun: str, lines: Sequence[int] | Array) -> None:
        """Count lines towards one note. The sentence's `{}` becomes `2 rows (lines 3 and 4)`."""
        if len(lines):
            self._tallies.setdefault((sentence, noun), Lines()).add(lines)

    def close_tallies(self) -> None:
        for (sentence, noun), lines in self._tallies.items():
            self.note(sentence.replace("{}", lines.described(noun), 1))
        self._tallies.clear()


def on_line(line: int) -> str:
    return f" on line {line}" if line else ""
