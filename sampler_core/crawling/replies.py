"""What a source can be asked, and its replies, checked and in the form that the journal keeps."""

import math
from collections.abc import Iterable, Sized
from typing import Any, NamedTuple

import numpy as np

from sampler_core.errors import InputError
from sampler_core.graph.labels import Labels
from sampler_core.wording import quoted

# The questions, by the names that the journal stores. TITLE asks how the source itself spells a name.
NEIGHBOURS, INCOMING, VALUE, RANDOM_NODE, TITLE = "neighbours", "incoming", "value", "random_node", "title"
# Why a source does not give a node's neighbours.
MISSING, PRIVATE = "missing", "private"

# A node as its source knows it. Its label is the text that it spells.
Name = str | int | tuple[Any, ...]

_MOST_NEIGHBOURS = 10_000_000
# A stream that gives nothing new for so long, and for longer than it is, goes round in a circle.
_LONGEST_RUN_OF_REPEATS = 1_000


class Links(NamedTuple):
    """A node's neighbours in one direction. The journal stores the fields in this order."""

    # Distinct, and in the order of their labels, so that the order of a reply decides nothing.
    names: list[Name]
    # Names that were blank, or had come before.
    repeats: int = 0
    # Whether the pages of the reply went round in a circle, so that some names may be lacking.
    cut_short: bool = False
    # MISSING, PRIVATE or nothing.
    absent: str = ""


class CursorLoopError(Exception):
    """Raised by a stream of names whose pages go round in a circle."""


def links_of(reply: Any) -> Links:
    if reply is None:
        return Links([], absent=MISSING)
    if isinstance(reply, str | bytes) or not isinstance(reply, Iterable):
        raise InputError(f"Neighbours must be a list of names, not {quoted(repr(reply))}.")
    found: dict[str, Name] = {}
    given, latest_new, cut_short, is_stream = 0, 0, False, not isinstance(reply, Sized)
    try:
        for given, each in enumerate(reply, 1):
            name = each if type(each) in (str, int) else name_of(each)
            if (label := str(name)) and label not in found:
                found[label], latest_new = name, given
                if len(found) > _MOST_NEIGHBOURS:
                    raise InputError(f"The list of neighbours has not ended after {_MOST_NEIGHBOURS:,} names.")
            elif is_stream and given - latest_new > _LONGEST_RUN_OF_REPEATS + len(found):
                raise CursorLoopError
    except CursorLoopError:
        given, cut_short = latest_new, True
    Labels.of(found)  # refuses now what the crawled graph could not hold at the end
    return Links([found[label] for label in sorted(found)], given - len(found), cut_short)


def name_of(given: Any) -> Name:
    """Also turns the lists that JSON makes of tuples back into tuples."""
    if isinstance(given, str):
        return str(given)
    if isinstance(given, int | np.integer) and not isinstance(given, bool):
        return int(given)
    if isinstance(given, tuple | list):
        parts = (part.item() if isinstance(part, np.generic) else part for part in given)
        return tuple(part if isinstance(part, float | bool) else name_of(part) for part in parts)
    raise InputError(f"A node's name must be text, a whole number or a tuple, not {quoted(repr(given))}.")


def value_of(reply: Any) -> float | None:
    """None where the node has no finite value. True and False count as 1 and 0."""
    if reply is None:
        return None
    if isinstance(reply, str | bytes) or not hasattr(reply, "__float__"):
        raise InputError(f"A value must be a number, True, False or None, not {quoted(repr(reply))}.")
    return float(reply) if math.isfinite(reply) else None
