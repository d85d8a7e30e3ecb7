"""A Result as JSON."""

import math
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from sampler_core.graph.columns import Categories, column_values
from sampler_core.results.parts import MethodResult
from sampler_core.results.result import Result


def result_document(result: Result) -> dict[str, Any]:
    """The public document. Programs depend on its keys: add to them, never change them."""
    return {
        "analysis": result.analysis,
        "parameters": plain(result.parameters),
        "seed": result.seed,
        "version": result.version,
        "answer": result.answer,
        "caveat": result.caveat,
        "leading": result.leading,
        "doubts": list(result.doubts),
        "partial": result.partial,
        "notes": list(result.notes),
        "terms": plain(result.terms),
        "labels": list(result.labels),
        "names": None if result.shown_names is None else list(result.shown_names),
        "methods": {name: _method_document(method) for name, method in result.methods.items()},
        "columns": plain(result.columns),
        "curves": plain(result.curves),
        "tables": plain(result.tables),
    }


def plain(value: Any) -> Any:
    """Any part of a result as strict JSON values, with None for what is not a finite number."""
    if isinstance(value, Categories) or (isinstance(value, np.ndarray) and value.dtype.kind == "f"):
        return column_values(value)
    if isinstance(value, np.ndarray):
        return value.tolist()
    if isinstance(value, np.generic):
        return plain(value.item())
    if is_dataclass(value):
        return {field.name: plain(getattr(value, field.name)) for field in fields(value)}
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _method_document(method: MethodResult) -> dict[str, Any]:
    return {name: plain(getattr(method, name)) for name in ("summary", "columns", "curves", "tables", "repeats")}
