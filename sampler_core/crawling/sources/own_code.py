"""A user's own function or object as a source."""

import difflib
import importlib
import importlib.util
import inspect
import sys
import traceback
import zlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from sampler_core.crawling.failures import OwnCodeError, http_status
from sampler_core.crawling.replies import (
    INCOMING,
    MISSING,
    NEIGHBOURS,
    PRIVATE,
    RANDOM_NODE,
    VALUE,
    Links,
    links_of,
    name_of,
    value_of,
)
from sampler_core.crawling.sources.base import Send, Source
from sampler_core.crawling.sources.settings import Mark, marks_of
from sampler_core.errors import Cancelled, InputError
from sampler_core.wording import quoted

_CHECKS: dict[str, Callable[[Any], Any]] = {
    NEIGHBOURS: links_of,
    INCOMING: links_of,
    VALUE: value_of,
    RANDOM_NODE: name_of,
}


class OwnCode(Source):
    def __init__(self, code: Any, address: str | None = None, module: Any = None) -> None:
        """`address` and `module` say where the code was found, if it was named rather than passed."""
        self._functions = _functions_of(code)
        self.questions = {question: question for question in self._functions}
        self.directed = INCOMING in self._functions
        self.address = address
        module, name = _home_of(code) if address is None else (module, address.rpartition(":")[2])
        file = getattr(module, "__file__", None)
        # Many folders hold an api.py, so outside a package only the whole path tells scripts apart.
        if file and not module.__package__:
            self.identity, self.title = f"{Path(file).resolve()}:{name}", f"{Path(file).name}:{name}"
        else:
            self.identity = self.title = f"{getattr(module, '__name__', 'builtins')}:{name}"

    def ask(self, question: str, subject: Any, send: Send) -> Any:
        try:
            return send(lambda: _CHECKS[question](self._functions[question](subject)))
        except (InputError, Cancelled):
            raise
        except Exception as error:
            if question == RANDOM_NODE or not (absence := _absence(error)):
                hint = " For a node that does not exist, return None." if isinstance(error, KeyError) else ""
                raise OwnCodeError(f"It raised {_described(error)}.{hint}") from error
            return None if question == VALUE else Links([], absent=absence)

    def marks(self) -> dict[str, Mark]:
        return marks_of(function for question, function in self._functions.items() if question != RANDOM_NODE)


def load(address: str) -> OwnCode:
    """From `package.module:name` or `file.py:name`."""
    place, _, name = address.rpartition(":")
    is_file = place.endswith(".py")
    if is_file and not Path(place).is_file():
        raise InputError(f"There is no file {quoted(place)}.", parameter="source")
    # As when Python runs a script, the code may import what lies beside it.
    folder = str(Path(place).resolve().parent if is_file else Path.cwd())
    if folder not in sys.path:
        sys.path.append(folder)
    try:
        module = code = _run_file(Path(place).resolve()) if is_file else importlib.import_module(place)
        for part in name.split("."):
            code = getattr(code, part)
        code = code() if isinstance(code, type) else code
    except Exception as error:
        close = difflib.get_close_matches(error.name or "", dir(error.obj), 1) if type(error) is AttributeError else []
        hint = f" Did you mean {close[0]}?" if close else ""
        raise OwnCodeError(f"Loading {quoted(address)} raised {_described(error)}.{hint}") from error
    return OwnCode(code, address, module)


def _run_file(path: Path) -> Any:
    spec = importlib.util.spec_from_file_location(f"walkscope_source_{path.stem.replace('.', '_')}", path)
    assert spec is not None
    assert spec.loader is not None
    module = sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _functions_of(code: Any) -> dict[str, Callable[[Any], Any]]:
    found: dict[str, Any] = {question: getattr(code, question, None) for question in _CHECKS}
    found[NEIGHBOURS] = found[NEIGHBOURS] or getattr(code, "neighbors", code)
    if isinstance(code, type) or not callable(found[NEIGHBOURS]):
        given = f"the class {code.__name__} itself" if isinstance(code, type) else f"a {type(code).__name__}"
        raise InputError(
            "A source is a function from a node to its neighbours, or an object with the method neighbours(node), "
            f"and this is {given}.",
            parameter="source",
        )
    if callable(draw := found[RANDOM_NODE]):
        seeded = inspect.isroutine(draw) and "rng" in inspect.signature(draw).parameters
        found[RANDOM_NODE] = (lambda rng: draw(rng=rng)) if seeded else (lambda rng: draw())
    return {question: function for question, function in found.items() if callable(function)}


def _home_of(code: Any) -> tuple[Any, str]:
    """The module that defines a function, or an object's class, and its name there."""
    while isinstance(code, partial):
        code = code.func
    named = code if hasattr(code, "__qualname__") else type(code)
    if inspect.ismodule(code):
        return code, NEIGHBOURS
    name = named.__qualname__
    if name.endswith("<lambda>"):  # only their text tells these apart
        body = inspect.unwrap(code).__code__
        words = [*body.co_names, *body.co_freevars, *(each for each in body.co_consts if isinstance(each, str | int))]
        name += f"-{zlib.crc32(body.co_code + repr(words).encode()):08x}"
    return sys.modules.get(named.__module__), name


def _absence(error: Exception) -> str:
    """Only what cannot be an accident counts. A KeyError is as often an error page where a list was expected."""
    if isinstance(error, PermissionError) and error.errno is None:
        return PRIVATE
    return MISSING if http_status(error) in (404, 410) else ""


def _described(error: Exception) -> str:
    """With the first line outside Walkscope and the import system, which is the user's own."""
    ours = (str(Path(__file__).parents[2]), str(Path(importlib.__file__).parent), "<frozen")
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if not frame.filename.startswith(ours)]
    where = f" in {Path(frames[0].filename).name}, line {frames[0].lineno}" if frames else ""
    return f"{type(error).__name__}{where}: {error}".rstrip(".: ")
