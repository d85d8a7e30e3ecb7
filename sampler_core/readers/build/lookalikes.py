"""Names that a person would take for one, and that are read as several nodes."""

import re
import unicodedata
from dataclasses import replace

import numpy as np

from sampler_core.graph.labels import Labels
from sampler_core.readers.cells.ids import IdTable
from sampler_core.readers.context import Context
from sampler_core.wording import counted, quoted

# The soft hyphen, spaces without width, and marks of writing direction.
_INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
# Normalising a run of accents takes time in the square of its length.
_LONGEST_NORMALISED = 200


def note_lookalikes(labels: Labels, context: Context) -> None:
    """They stay apart, since `ATM` is a human gene and `Atm` a mouse's."""
    plain = _plainly_spelled(labels)
    if plain == labels:
        return
    # A name can grow by being spelled plainly, which is no reason to refuse it.
    spellings = IdTable(replace(context.limits, id_bytes=len(plain.block))).number_names(plain)
    later = np.flatnonzero(spellings <= np.append(-1, np.maximum.accumulate(spellings)[:-1]))
    if not len(later):
        return
    first, second = labels[np.flatnonzero(spellings == spellings[later[0]])[:2]]
    more = f" So it is with {counted(len(later) - 1, 'more name')}." if len(later) > 1 else ""
    context.note(
        f"{quoted(first)} and {quoted(second)} are two nodes, though they differ only in case, spacing or the form of "
        f"a character.{more} To make them one, spell them alike in the file."
    )


def _plainly_spelled(labels: Labels) -> Labels:
    text = labels.block.tobytes().decode()
    if not text.isascii():
        names = _INVISIBLE.sub("", text).split("\0")
        text = "\0".join(
            unicodedata.normalize("NFKC", name) if len(name) <= _LONGEST_NORMALISED else name for name in names
        )
    return Labels(np.frombuffer(" ".join(text.casefold().split()).encode(), np.uint8))
