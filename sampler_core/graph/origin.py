"""Reading what a graph records of its making."""

from collections.abc import Mapping
from typing import Any

from sampler_core.graph.graph import Graph


def recipe(graph: Graph) -> Mapping[str, Any] | None:
    """The model, parameters and seed of a generated graph. It may have come through a file, so check its values."""
    found = graph.origin if "model" in graph.origin else graph.origin.get("generated")
    if not isinstance(found, Mapping) or not isinstance(found.get("parameters"), Mapping):
        return None
    return {name: found.get(name) for name in ("model", "parameters", "seed")}
