"""Results on disk."""

from dataclasses import fields
from pathlib import Path
from typing import Any

from sampler_core.folders import read_folder, write_folder
from sampler_core.graph.columns import Categories
from sampler_core.graph.labels import Labels
from sampler_core.results import parts
from sampler_core.results.result import Result
from sampler_core.results.trace import Signal, Trace

# Version 2 only adds fields that have defaults, so version 1 opens as it is.
FORMAT_VERSION = 2

# The names are stored, and only these classes are ever built from a stored folder.
_CLASSES: dict[str, Any] = {
    "axis": parts.Axis,
    "categories": Categories,
    "curve": parts.Curve,
    "cutoff": parts.Cutoff,
    "display": parts.Display,
    "download": parts.Download,
    "figure": parts.Figure,
    "history": parts.History,
    "mark": parts.Mark,
    "method": parts.MethodResult,
    "reason": parts.Reason,
    "result": Result,
    "signal": Signal,
    "table": parts.Table,
    "term": parts.Term,
    "trace": Trace,
}
_NAMES = {stored_class: name for name, stored_class in _CLASSES.items()}


def save_result(result: Result, folder: Path) -> None:
    write_folder(folder, "result", FORMAT_VERSION, pack(result))


def open_result(folder: Path) -> Result:
    """A stored result, with its large columns memory-mapped."""
    _, content = read_folder(folder, "result", FORMAT_VERSION)
    return unpack(content)


def pack(value: Any) -> Any:
    if type(value) in _NAMES:
        names = [field.name for field in fields(value) if not field.name.startswith("_")]
        return {"is": _NAMES[type(value)], "of": {name: pack(getattr(value, name)) for name in names}}
    if isinstance(value, Labels):
        return {"is": "labels", "of": value.block}
    if isinstance(value, dict):
        # Pairs, because a key may be a user's text and must never pass for one of ours.
        return {"is": "mapping", "of": [[key, pack(item)] for key, item in value.items()]}
    return [pack(item) for item in value] if isinstance(value, list | tuple) else value


def unpack(value: Any) -> Any:
    if isinstance(value, list):
        return [unpack(item) for item in value]
    if not isinstance(value, dict):
        return value
    if value["is"] == "labels":
        return Labels(value["of"])
    if value["is"] == "mapping":
        return {key: unpack(item) for key, item in value["of"]}
    return _CLASSES[value["is"]](**{name: unpack(item) for name, item in value["of"].items()})
