"""Answer questions about a graph by walking on it.

The names in `__all__` are the library. Everything in the submodules is internal, and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from sampler_core.errors import InputError
from sampler_core.notebook import announce_compiling
from sampler_core.version import __version__

if TYPE_CHECKING:
    from sampler_core.analyses.kernel.features import kernel_features
    from sampler_core.analyses.running import run
    from sampler_core.crawling.running import crawl
    from sampler_core.engine.walkers.random_walks import random_walks
    from sampler_core.generators.registry import generate
    from sampler_core.graph.graph import Graph
    from sampler_core.layouts.placing import layout
    from sampler_core.nearby.related import related
    from sampler_core.readers.preview import DoubtWarning
    from sampler_core.readers.reading import read_graph
    from sampler_core.results.result import Result

__all__ = [
    "DoubtWarning",
    "Graph",
    "InputError",
    "Result",
    "__version__",
    "crawl",
    "generate",
    "kernel_features",
    "layout",
    "random_walks",
    "read_graph",
    "related",
    "run",
]

# Loaded on first use, so that a command pays only for what it needs.
_HOMES = {
    "DoubtWarning": "readers.preview",
    "Graph": "graph.graph",
    "Result": "results.result",
    "crawl": "crawling.running",
    "generate": "generators.registry",
    "kernel_features": "analyses.kernel.features",
    "layout": "layouts.placing",
    "random_walks": "engine.walkers.random_walks",
    "read_graph": "readers.reading",
    "related": "nearby.related",
    "run": "analyses.running",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    announce_compiling()
    return getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
