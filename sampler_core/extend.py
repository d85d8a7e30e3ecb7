"""All that it takes to write an analysis of your own. docs/architecture.md has a whole example."""

from collections.abc import Callable
from typing import Any

from sampler_core.analyses.phrases import node_names
from sampler_core.analyses.running import run
from sampler_core.compiled import inline
from sampler_core.engine.analysis import Question
from sampler_core.engine.estimator import Estimator
from sampler_core.engine.walkers.flock import Flock
from sampler_core.engine.walkers.rounds import flock_size, next_round
from sampler_core.generators.registry import generate
from sampler_core.parameters.node_lists import Nodes, listed_nodes
from sampler_core.parameters.scalars import Choice, Integer, Real, Switch
from sampler_core.results.parts import Term
from sampler_core.wording import number

__all__ = [
    "Choice",
    "Estimator",
    "Integer",
    "Nodes",
    "Question",
    "Real",
    "Switch",
    "Term",
    "each_visit",
    "generate",
    "listed_nodes",
    "node_names",
    "number",
    "run",
]


def each_visit(function: Callable[..., None]) -> Callable[..., None]:
    """Compile `function(walker, *arguments)` for `repeat.walk`, which calls it at every node that a walker stands on.

    A walker has its `node`, the `previous` one or -1, the moves that it has made as `step`, its start's place in the
    list as `source`, and a `load` that is yours to change. It halts at its `last_step`, which you may lower to `step`.
    The function may write to arrays that it is given, but not make any. Indices are not checked.
    """
    visit = inline(function)

    @inline
    def visit_all(flock: Flock, *arguments: Any) -> None:
        while next_round(flock):
            for slot in range(flock_size(flock)):
                visit(flock.walkers[slot], *arguments)

    return visit_all
