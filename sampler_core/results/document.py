"""The parts of a Result as JSON."""

import math
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from sampler_core.graph.columns import Categories, column_values
from sampler_core.results.parts import MethodResult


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


def method_document(method: MethodResult) -> dict[str, Any]:
    return {name: plain(getattr(method, name)) for name in ("summary", "columns", "curves", "tables", "repeats")}
