"""The public graphs, and reading figures off a result."""

import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

import sampler_core
from sampler_core import Graph, InputError, Result

# Experiments keep their settings in dictionaries of mixed types.
run: Callable[..., Result] = sampler_core.run

COMMUNITIES = ("karate", "dolphins", "football", "eurosis")


@cache
def public_graph(name: str, nodes: str | None = None) -> Graph:
    """Without weights, as every source uses them."""
    return sampler_core.read_graph(public_file(name), nodes=public_file(nodes) if nodes else None, weighted=False)


def community(name: str) -> Graph:
    return public_graph(f"community/{name}.gml")


def figures(result: Result, name: str) -> dict[str, Any]:
    """One figure of every method that has it."""
    return {method: found.summary[name] for method, found in result.methods.items() if name in found.summary}


def values(result: Result, name: str) -> dict[str, float]:
    return {method: figure.value for method, figure in figures(result, name).items()}


def exact_values(result: Result) -> dict[str, Any]:
    return {name: figure.value for name, figure in result.methods["exact"].summary.items()}


def clearly_below(first: Any, second: Any) -> bool:
    """Whether one figure's 95% interval lies wholly under another's."""
    return bool(first.high < second.low)


def public_file(name: str) -> Path:
    folder = os.environ.get("WALKSCOPE_DATASETS")
    if not folder:
        raise InputError("Set WALKSCOPE_DATASETS to the folder of public graphs. docs/evidence.md lists its files.")
    if not (path := Path(folder, name)).is_file():
        raise InputError(f"WALKSCOPE_DATASETS has no file {name}. docs/evidence.md lists the files that it needs.")
    return path
