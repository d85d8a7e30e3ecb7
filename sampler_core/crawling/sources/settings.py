"""Noticing that a user's code, under the same name, may now serve another graph.

Two objects of one class, or one function over two networks, differ only in their settings: the attributes, arguments
and variables that the code can see. Each gets a mark, which changes when the setting does.
"""

import dis
import heapq
import inspect
import re
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import date
from enum import Enum
from functools import partial
from itertools import islice
from numbers import Number
from pathlib import PurePath
from types import CodeType, FunctionType
from typing import Any, NamedTuple

_SECRET = re.compile("passw|secret|token", re.IGNORECASE)
_PLAIN = (str, bytes, Number, PurePath, Enum, date, range)
_COLLECTIONS = (dict, list, tuple, set, frozenset)
_MOST_SETTINGS, _DEEPEST, _ITEMS_READ = 500, 5, 30
# A longer collection is known by its length alone, as a pass over it could take seconds.
_LONGEST_SORTED = 100_000


class Mark(NamedTuple):
    # Only 16 bits, from which no key that a setting holds can be worked out.
    checksum: int
    # A number or the code itself, which is what people change to get a stopped crawl going again.
    is_tuning: bool


def marks_of(functions: Iterable[Callable[..., Any]]) -> dict[str, Mark]:
    """By the name of each setting. Nothing of the user's is called, so this costs no request."""
    seen: set[int] = set()
    settings = (found for function in functions for found in _settings("", function, _DEEPEST, seen))
    return {
        name: Mark(zlib.crc32(_outline(value).encode(errors="replace")) & 0xFFFF, isinstance(value, Number | CodeType))
        for name, value in islice(settings, _MOST_SETTINGS)
    }


def _settings(name: str, value: Any, depth: int, seen: set[int]) -> Iterator[tuple[str, Any]]:
    if _SECRET.search(name):
        return
    if isinstance(value, (*_PLAIN, *_COLLECTIONS, CodeType)) or _is_array(value):
        yield name, value
    elif depth and id(value) not in seen:
        seen.add(id(value))
        for part, inner in _parts(value).items():
            yield from _settings(f"{name}.{part}".strip("."), inner, depth - 1, seen)


def _parts(value: Any) -> dict[str, Any]:
    if inspect.ismethod(value):
        return {"self": value.__self__, value.__name__: value.__func__}
    if inspect.isbuiltin(value):  # such as a dict's `get`
        return {"self": value.__self__}
    if isinstance(value, partial):
        return {"": value.func, **{f"argument {n}": each for n, each in enumerate(value.args, 1)}, **value.keywords}
    if isinstance(value, FunctionType):
        return _variables(value)
    if hasattr(type(value), "cache_info"):
        return {"": value.__wrapped__}
    # The insides of a logger, a lock or a thread differ in every process.
    if isinstance(value, type) or type(value).__module__.partition(".")[0] in sys.stdlib_module_names:
        return {}
    of_class = vars(type(value)).items()
    found: dict[str, Any] = {name: each for name, each in of_class if name[:2] != "__" and isinstance(each, _PLAIN)}
    with suppress(TypeError):  # native code keeps its state to itself
        state: Any = object.__getstate__(value)  # the attributes, and beside them the slots if there are any
        for attributes in state if isinstance(state, tuple) else [state]:
            found |= attributes or {}
    return found


def _variables(function: FunctionType) -> dict[str, Any]:
    code = function.__code__
    found = {name: function.__globals__[name] for name in _globals_in(code) if name in function.__globals__}
    for name, cell in zip(code.co_freevars, function.__closure__ or (), strict=True):
        with suppress(ValueError):  # not assigned yet
            found[name] = cell.cell_contents
    found |= zip(code.co_varnames[: code.co_argcount][::-1], (function.__defaults__ or ())[::-1], strict=False)
    return {"code": code, **found, **(function.__kwdefaults__ or {})}


def _globals_in(code: CodeType) -> Iterator[str]:
    yield from (each.argval for each in dis.get_instructions(code) if each.opname == "LOAD_GLOBAL")
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _globals_in(constant)


def _outline(value: Any, depth: int = 3) -> str:
    """Short, and the same in every process: a collection is its length and its least items, whatever their order."""
    if isinstance(value, _PLAIN) or _is_array(value):
        return repr(value)
    if isinstance(value, CodeType):
        return f"{value.co_code.hex()} {value.co_names} {[*map(_outline, value.co_consts)]}"
    if not depth or not isinstance(value, _COLLECTIONS):
        return type(value).__name__
    if len(value) > _LONGEST_SORTED:
        return f"{len(value)} items"
    inner = partial(_outline, depth=depth - 1)
    # Each is copied first, since a request in flight may be adding to it.
    if isinstance(value, dict):
        copy = dict.copy(value)
        items = [f"{inner(key)}: {inner(copy[key])}" for key in heapq.nsmallest(_ITEMS_READ, copy, key=inner)]
    elif isinstance(value, tuple):
        items = [*map(inner, value[:_ITEMS_READ])]
    else:
        items = heapq.nsmallest(_ITEMS_READ, map(partial(_outline, depth=min(1, depth - 1)), list(value)))
    return f"{len(value)} {items}"


def _is_array(value: Any) -> bool:
    """Or a data frame. Each prints its ends and leaves out its middle."""
    return hasattr(type(value), "__array__")
