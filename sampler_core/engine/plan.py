"""Cutting a run into shards, and pooling what they return. Threads and Celery workers follow the same plan."""

import math
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import groupby
from typing import Any

from sampler_core.engine.analysis import Analysis
from sampler_core.engine.study import EXACT, Shard, Study
from sampler_core.engine.tally import Pool, Tally
from sampler_core.errors import Cancelled, InputError
from sampler_core.graph.graph import Graph
from sampler_core.progress import Progress, unwatched
from sampler_core.results.result import Result
from sampler_core.wording import number

SECONDS_A_STEP = 20e-9
# About a week on one core.
_MOST_STEPS = 3e13
# These three set the shard boundaries, and through the order of pooling the last bits of every result.
_STEPS_A_SHARD = 25e6
_STEPS_A_SHARD_FOR_EACH_NODE = 25  # a shard hands back node columns, which must not be most of its work
_MOST_SHARDS_A_METHOD = 500


class _MissingPartError(Exception):
    pass


@dataclass(frozen=True, eq=False)
class Plan:
    """Follows from the analysis, the graph and the resolved values alone, so any process can make it again."""

    analysis: Analysis
    study: Study

    @cached_property
    def wants_exact(self) -> bool:
        return self.analysis.wants_exact(self.study)

    @cached_property
    def shards(self) -> list[Shard]:
        """In pooling order. Methods take turns, so that all of them fill in as the run goes."""
        shards = [shard for method in self.study.sampled_methods for shard in self._cut(method)]
        return sorted(shards, key=lambda shard: shard.first_repeat)

    @cached_property
    def exact_steps(self) -> float:
        return self.analysis.exact_steps(self.study) if self.wants_exact else 0

    @cached_property
    def total_steps(self) -> float:
        return self.exact_steps + self.study["repeats"] * sum(self._repeat_steps.values())

    def steps(self, shard: Shard) -> float:
        """A shard's share of `total_steps`."""
        return self._repeat_steps[shard.method] * shard.repeat_count / shard.part_count

    def run_exact(self, progress: Progress = unwatched, threads: int = 1) -> Tally | None:
        """Comes before the shards, which measure their errors against it."""
        return self.analysis.exact(self.study, progress, threads) if self.wants_exact else None

    def run_shard(self, shard: Shard, exact: Tally | None, progress: Progress = unwatched) -> Tally:
        """If `progress` raises Cancelled, the tally holds the repeats that had finished."""
        pool = Pool()
        with suppress(Cancelled):
            for tally in self.analysis.sample(self.study, shard, exact, progress):
                pool.add(tally)
        return pool.total()

    def conclude(self, exact: Tally | None, outputs: Iterable[tuple[Shard, Tally]]) -> Result | None:
        """Pool the outputs, which come in the order of `shards`.

        With some missing the result is partial, and it is None if there is nothing to show yet.
        """
        pools = {method: Pool() for method in self.study.sampled_methods}
        for (method, _), group in groupby(outputs, lambda output: (output[0].method, output[0].first_repeat)):
            with suppress(_MissingPartError):
                pools[method].add(self._whole_repeats(method, exact, group))
        tallies = {method: tally for method, pool in pools.items() if (tally := pool.total()).repeats}
        if not tallies and (exact is None or EXACT not in self.study["methods"]):
            return None
        result = self.analysis.conclude(self.study, exact, tallies)
        result = replace(result, notes=[*self._parameter_notes(), *result.notes])
        finished, planned = sum(tally.repeats for tally in tallies.values()), len(pools) * self.study["repeats"]
        if finished == planned:
            return result
        note = f"This result is partial: {finished:,} of {planned:,} repeats have finished."
        return replace(result, partial=True, notes=[note, *result.notes])

    @cached_property
    def _repeat_steps(self) -> dict[str, float]:
        return {name: max(1, self.analysis.workload(self.study, name).steps) for name in self.study.sampled_methods}

    def _parameter_notes(self) -> Iterator[str]:
        for parameter in self.analysis.parameters:
            if (value := self.study[parameter.name]) is not None:
                yield from parameter.notes(self.study.graph, value)

    def _cut(self, method: str) -> Iterator[Shard]:
        repeats, steps = self.study["repeats"], self._repeat_steps[method]
        usual = max(_STEPS_A_SHARD, _STEPS_A_SHARD_FOR_EACH_NODE * self.study.graph.node_count)
        wanted = max(usual, repeats * steps / _MOST_SHARDS_A_METHOD)
        workload = self.analysis.workload(self.study, method)
        if workload.together:
            parts = max(1, min(int(repeats * steps // wanted), workload.starts))
            yield from (Shard(method, 0, repeats, part, parts) for part in range(parts))
            return
        parts = min(int(steps // wanted), workload.starts)
        if parts > 1:
            yield from (Shard(method, repeat, 1, part, parts) for repeat in range(repeats) for part in range(parts))
            return
        # A very long run has large shards. It works up to them, so that there is soon something to show.
        done = 0
        while usual < wanted and done < repeats:
            count = min(math.ceil(usual / steps), repeats - done)
            yield Shard(method, done, count)
            done, usual = done + count, 2 * usual
        left = repeats - done
        blocks = min(left, math.ceil(left * steps / wanted))
        for block in range(blocks):
            first, stop = left * block // blocks, left * (block + 1) // blocks
            yield Shard(method, done + first, stop - first)

    def _whole_repeats(self, method: str, exact: Tally | None, group: Iterator[tuple[Shard, Tally]]) -> Tally:
        first_shard, first_tally = next(group)
        if first_shard.part_count == 1:
            return first_tally

        def parts() -> Iterator[Tally]:
            output: tuple[Shard, Tally] | None = (first_shard, first_tally)
            for part in range(first_shard.part_count):
                if output is None or output[0].part != part or not output[1].repeats:
                    raise _MissingPartError
                yield output[1]
                output = next(group, None)

        return self.analysis.join_parts(self.study, method, exact, parts())


def make_plan(analysis: Analysis, graph: Graph, given: Mapping[str, Any]) -> Plan:
    """The plan of a single run: check the given parameters, and choose the rest."""
    return checked_size(Plan(analysis, Study(graph, analysis.resolve(graph, analysis.parse(given, graph)))))


def checked_size(plan: Plan) -> Plan:
    if plan.total_steps > _MOST_STEPS:
        days = plan.total_steps * SECONDS_A_STEP / 86_400
        raise InputError(
            f"This run would take about {number(round(days))} days on one core. Ask for fewer repeats or walkers."
        )
    return plan
