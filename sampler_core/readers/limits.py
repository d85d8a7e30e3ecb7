"""How large a file may be, and the sentences that refuse a larger one."""

import os
from dataclasses import dataclass, fields

from sampler_core.errors import InputError

# A slot of the id table has 28 bits for the node.
_MOST_NODES = 2**27
_SUBJECTS = {
    "upload_bytes": "The file is larger",
    "unpacked_bytes": "Unpacked, the file is larger",
    "document_bytes": "This format is read whole into memory, where the file is larger",
    "line_bytes": "Line {line:,} is longer",
    "id_bytes": "An id on line {line:,} is longer",
    "edges": "The file has more edges",
    "nodes": "The file has or claims more nodes",
}


@dataclass(frozen=True)
class Limits:
    upload_bytes: int = 2 * 2**30
    unpacked_bytes: int = 8 * 2**30
    # For formats that are read whole, such as JSON and workbooks, which take several times their size in memory.
    document_bytes: int = 512 * 2**20
    line_bytes: int = 16 * 2**20
    id_bytes: int = 4 * 2**10
    edges: int = 200_000_000
    nodes: int = 100_000_000

    def __post_init__(self) -> None:
        if self.nodes > _MOST_NODES:
            raise InputError(f"{_variable('nodes')} can be {_MOST_NODES:,} at most.")

    @classmethod
    def from_environment(cls) -> "Limits":
        """The defaults, changed by WALKSCOPE_MAX_EDGES and its like."""
        given = {}
        for name in (field.name for field in fields(cls)):
            if text := os.environ.get(_variable(name), "").strip():
                if not text.isdecimal() or not int(text):
                    raise InputError(f"{_variable(name)} must be a whole number above 0.")
                given[name] = int(text)
        return cls(**given)

    def check(self, name: str, amount: float, line: int = 0) -> None:
        """Refuse an amount that is past the limit of this name."""
        if amount > getattr(self, name):
            raise InputError(self.refusal(name, line))

    def refusal(self, name: str, line: int = 0) -> str:
        most, subject = getattr(self, name), _SUBJECTS[name].format(line=line).replace(" on line 0", "")
        shown = _size(most) if name.endswith("_bytes") else f"{most:,}"
        return f"{subject} than the limit of {shown}, which {_variable(name)} sets."


def _variable(name: str) -> str:
    return f"WALKSCOPE_MAX_{name.upper()}"


def _size(count: int) -> str:
    for unit, size in (("GiB", 2**30), ("MiB", 2**20), ("KiB", 2**10)):
        if count % size == 0:
            return f"{count // size:,} {unit}"
    return f"{count:,} bytes"
