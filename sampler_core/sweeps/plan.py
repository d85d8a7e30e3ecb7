"""The plan of a run, which for a sweep has one shard for each value."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from sampler_core.engine.analysis import Analysis
from sampler_core.engine.driver import execute
from sampler_core.engine.plan import Plan, checked_size, make_plan
from sampler_core.engine.study import Shard, Study
from sampler_core.engine.tally import Tally
from sampler_core.errors import Cancelled, InputError
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.progress import Progress, stage, unwatched
from sampler_core.results.result import Result
from sampler_core.sweeps.chart import chart, point_of
from sampler_core.sweeps.request import GENERATOR, Sweep, find_sweep, parse_request, recipe

_STEPS_A_GENERATED_EDGE = 10
_SHARE_FOR_GENERATING = 0.1


def plan_run(analysis: Analysis, graph: Graph, given: Mapping[str, Any]) -> Plan:
    """Check the given parameters and choose the rest, for a single run or a sweep."""
    values = parse_request(analysis, given, graph)
    sweep = find_sweep(analysis, graph, values)
    if sweep is None:
        return make_plan(analysis, graph, values)
    return checked_size(SweepPlan(analysis, Study(graph, values), sweep))


def restore_plan(analysis: Analysis, graph: Graph, values: Mapping[str, Any]) -> Plan:
    """The plan whose `study.values` these are, in any process."""
    sweep = find_sweep(analysis, graph, values)
    return Plan(analysis, Study(graph, values)) if sweep is None else SweepPlan(analysis, Study(graph, values), sweep)


@dataclass(frozen=True, eq=False)
class SweepPlan(Plan):
    """Each point is the very run that its value would give alone. A shard's `first_repeat` numbers its point."""

    sweep: Sweep

    @cached_property
    def wants_exact(self) -> bool:
        return False

    @cached_property
    def shards(self) -> list[Shard]:
        return [Shard("sweep", point, 1) for point in range(len(self.sweep.points))]

    @cached_property
    def total_steps(self) -> float:
        return sum(self._point_steps)

    def steps(self, shard: Shard) -> float:
        return self._point_steps[shard.first_repeat]

    def run_shard(self, shard: Shard, exact: Tally | None, progress: Progress = unwatched) -> Tally:
        value = self.sweep.points[shard.first_repeat]
        generating = _SHARE_FOR_GENERATING if self.sweep.of_generator else 0
        try:
            graph = self._graph_at(value, stage(progress, 0, 1, generating))
            result = execute(self._plan_at(value, graph), 1, stage(progress, generating, 1, 1 - generating))
        except Cancelled:
            return Tally()
        if result.partial:
            return Tally()
        return Tally(1, facts={"point": np.frombuffer(json.dumps(point_of(value, result)).encode(), np.uint8)})

    def conclude(self, exact: Tally | None, outputs: Iterable[tuple[Shard, Tally]]) -> Result | None:
        points = [json.loads(tally.facts["point"].tobytes()) for _, tally in outputs if tally.repeats]
        return chart(self.analysis, self.study, self.sweep, points) if points else None

    @cached_property
    def _point_steps(self) -> list[float]:
        graph = self.study.graph
        if not self.sweep.of_generator:
            return [max(1, self._plan_at(value, graph).total_steps) for value in self.sweep.points]
        # Planning makes no graphs: this one stands in for them, scaled by their edges.
        generator, made_with = recipe(graph)
        an_edge = self._plan_at(None, graph).total_steps / max(1, graph.edge_count) + _STEPS_A_GENERATED_EDGE
        recipes = (generator.parse(made_with | {self.sweep.parameter.name: value}) for value in self.sweep.points)
        return [an_edge * max(1, generator.expected_edges(values)) for values in recipes]

    def _graph_at(self, value: Any, progress: Progress) -> Graph:
        if not self.sweep.of_generator:
            return self.study.graph
        generator, made_with = recipe(self.study.graph)
        try:
            return generator.build(generator.parse(made_with | {self.sweep.parameter.name: value}), progress)
        except InputError as error:
            raise InputError(f"generator: {error}", parameter=GENERATOR.name) from None

    def _plan_at(self, value: Any, graph: Graph) -> Plan:
        given: Values = {name: held for name, held in self.study.values.items() if name != GENERATOR.name}
        return make_plan(
            self.analysis, graph, given if self.sweep.of_generator else given | {self.sweep.parameter.name: value}
        )
