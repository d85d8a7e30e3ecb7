"""Node names, kept in one block of bytes so that millions of them cost little and open at once."""

import difflib
import operator
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import cast, overload

import numpy as np

from sampler_core.arrays import Array, Bytes, Indices, Longs, frozen
from sampler_core.errors import InputError
from sampler_core.wording import quoted

# Up to this many names, scanning the block beats building an index. The overhead of a call is counted in names.
_MOST_SCANNED, _SCAN_OVERHEAD = 64, 32
_MOST_COMPARED = 20_000


class Labels(Sequence[str]):
    """A read-only list of strings. `block` holds them as UTF-8, with a zero byte after each."""

    def __init__(self, block: Bytes) -> None:
        self.block = frozen(block, np.uint8)
        self._sought = 0

    @classmethod
    def of(cls, names: Iterable[str]) -> "Labels":
        listed = list(names)
        text = "\0".join([*listed, ""])
        if text.count("\0") != len(listed):
            culprit = next(name for name in listed if "\0" in name)
            raise InputError(f"The name {quoted(culprit)} holds a zero byte, which no name may.")
        try:
            return cls(np.frombuffer(text.encode(), np.uint8))
        except UnicodeEncodeError as error:
            culprit = listed[text.count("\0", 0, error.start)]
            raise InputError(f"The name {quoted(culprit)} is not valid Unicode text.") from None

    @classmethod
    def numbered(cls, count: int) -> "Labels":
        """`0`, `1`, … up to `count - 1`."""
        return cls.of(map(str, range(count)))

    def __len__(self) -> int:
        return len(self._starts) - 1

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice | list[int] | Array) -> list[str]: ...
    def __getitem__(self, index: int | slice | list[int] | Array) -> str | list[str]:
        if isinstance(index, slice):
            return self.take(range(len(self))[index])
        if isinstance(index, str):
            raise TypeError(f"labels takes a node's index, and labels.index({index!r}) finds it.")
        if not isinstance(index, int | np.integer) and np.ndim(index):
            return self.take(np.arange(len(self))[index].tolist())
        if not -len(self) <= (position := operator.index(cast(int, index))) < len(self):
            raise IndexError(f"There is no label {position:,} among {len(self):,}.")
        position %= len(self)
        return self.block[self._starts[position] : self._starts[position + 1] - 1].tobytes().decode()

    def __add__(self, other: Iterable[str]) -> list[str]:
        return [*self, *other] if isinstance(other, list | Labels) else NotImplemented

    def __radd__(self, other: list[str]) -> list[str]:
        return [*other, *self] if isinstance(other, list) else NotImplemented

    def __iter__(self) -> Iterator[str]:
        return iter(self.block.tobytes().decode().split("\0")[:-1])

    def __contains__(self, name: object) -> bool:
        return isinstance(name, str) and bool(self.find([name])[0] >= 0)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Labels):
            return np.array_equal(self.block, other.block)
        return list(self) == other if isinstance(other, list) else NotImplemented

    def __repr__(self) -> str:
        return f"Labels({self[:5]}{', …' if len(self) > 5 else ''})"

    def index(self, value: str, start: int = 0, stop: int | None = None) -> int:
        if not isinstance(value, str):
            raise ValueError(f"Labels are strings, so look for {str(value)!r}.")
        position = int(self.find([value])[0])
        if position not in range(len(self))[start:stop]:
            raise ValueError(f"No node is named {quoted(value)}.")
        return position

    def take(self, indices: Iterable[int]) -> list[str]:
        """The names at these positions."""
        wanted = list(indices)
        names = list(self) if len(wanted) * 16 > len(self) else self
        return [names[index] for index in wanted]

    def find(self, names: Sequence[str]) -> Indices:
        """The position of each name, or -1. A few names are scanned for, and after that an index pays."""
        if len(names) > max(_MOST_SCANNED, len(self) // 16):
            positions = {name: position for position, name in enumerate(self)}
            return np.array([positions.get(name, -1) for name in names], np.int32)
        self._sought += len(names) + _SCAN_OVERHEAD
        if self._sought > _MOST_SCANNED:
            return self._look_up(names)
        text = b"\0" + self.block.tobytes()
        starts = np.array(
            [-1 if "\0" in name else text.find(b"\0%s\0" % name.encode(errors="surrogatepass")) for name in names]
        )
        return np.where(starts < 0, -1, np.searchsorted(self._starts, starts)).astype(np.int32)

    def search(self, query: str) -> Indices:
        """The positions of all names that contain `query`, in any case, ascending."""
        wanted = query.casefold()
        folded = self.block.tobytes().decode().casefold().split("\0")[:-1]
        return np.array([position for position, name in enumerate(folded) if wanted in name], np.int32)

    def near(self, name: str, most: int = 3) -> list[str]:
        """The names that someone who typed `name` may have meant, likeliest first."""
        wanted = name.casefold()
        pool = self if len(self) <= _MOST_COMPARED else self.take(self.search(wanted[:3])[:_MOST_COMPARED])
        spelled = {candidate.casefold(): candidate for candidate in pool}
        close = difflib.get_close_matches(wanted, spelled, most, cutoff=0.7)
        containing = sorted((folded for folded in spelled if wanted in folded), key=len)[:most]
        return [spelled[folded] for folded in dict.fromkeys(close + containing)][:most]

    def __reduce__(self) -> tuple[type["Labels"], tuple[Bytes]]:
        return Labels, (self.block,)  # without the index, since each process hashes text in its own way

    def _look_up(self, names: Sequence[str]) -> Indices:
        hashes, positions = self._index
        wanted = np.fromiter(map(hash, names), np.int64, len(names))
        firsts, stops = (np.searchsorted(hashes, wanted, side).tolist() for side in ("left", "right"))
        found = (
            min((position for position in positions[first:stop].tolist() if self[position] == name), default=-1)
            for name, first, stop in zip(names, firsts, stops, strict=True)
        )
        return np.fromiter(found, np.int32, len(names))

    @cached_property
    def _index(self) -> tuple[Longs, Indices]:
        """The names' hashes in order, and whose each is. A dictionary would take ten times the memory."""
        hashes = np.fromiter(map(hash, self), np.int64, len(self))
        order = np.argsort(hashes).astype(np.int32)
        return hashes[order], order

    @cached_property
    def _starts(self) -> Longs:
        return np.concatenate(([0], np.flatnonzero(self.block == 0) + 1))
