"""How a result was made, as its reports tell it."""

from dataclasses import dataclass

from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Parameter


@dataclass(frozen=True)
class Recipe:
    """What gives a result's numbers again."""

    # A shell command, or lines of Python.
    code: str
    # A sentence on where to run it, and with what.
    needs: str


@dataclass(frozen=True, eq=False)
class Provenance:
    """The graph, and what the analysis declares. It holds no analysis, so a pickled result needs none to open."""

    graph: Graph
    question: str
    description: str
    citation: str
    # Each method's sentence of help.
    methods: dict[str, str]
    parameters: tuple[Parameter, ...]
    # Given where `walkscope run` on the graph cannot repeat the result.
    recipe: Recipe | None = None
