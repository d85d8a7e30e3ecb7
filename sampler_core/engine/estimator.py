"""The base of an analysis whose repeats each estimate what can also be worked out exactly."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import Any, ClassVar, cast

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.engine.analysis import Analysis
from sampler_core.engine.convergence import Gauge, curve_by_repeats, curves_by_walkers, errors_by_milestone
from sampler_core.engine.findings import Answer, Findings
from sampler_core.engine.history import ending_in_result, leading_nodes, noted_values
from sampler_core.engine.repeat import Repeat, Visits
from sampler_core.engine.statistics import Moments, coverage
from sampler_core.engine.study import Shard, Study, Workload
from sampler_core.engine.tally import Pool, Tally
from sampler_core.engine.uneven_visits import uneven_columns
from sampler_core.engine.walkers.couplings import DEFAULT_COUPLING, coupling_methods
from sampler_core.engine.walkers.tracing import joined_traces
from sampler_core.graph.columns import Column
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.node_lists import Nodes, listed_nodes
from sampler_core.progress import Progress, stage
from sampler_core.results.parts import Figure, History, Mark, MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.wording import percent

ERROR_TERMS = {
    "squared_error": Term("Squared error of one repeat", "Against the exact values, summed over the nodes."),
    "pooled_squared_error": Term("Squared error of the result", "The same for the values shown, from all repeats."),
    "interval_coverage": Term("Intervals that hold", "The share of nodes whose 95% interval holds the exact value."),
}
_USUAL_REPEATS = 20
_USUAL_STEPS_A_NODE = 1000
_POOR_COVERAGE = 0.85
_FEWEST_NODES_TO_JUDGE = 100


class Estimator(Analysis):
    """Write `truth`, `estimate` and `answer`. The rest has defaults, and any hook of Analysis may be overridden.

    `truth` and `estimate` give values by name. A number becomes a figure and an array a node column, if `terms`
    explains the name. Other values stay in the tallies, for `explain` to use.
    """

    methods: ClassVar[Mapping[str, str]] = coupling_methods("Works out the true answer.")
    preferred = DEFAULT_COUPLING
    automatic_methods = f"{DEFAULT_COUPLING}, and exact where it is affordable"
    automatic_repeats = str(_USUAL_REPEATS)
    # The column that ranks and colours the nodes, and on which the error is measured.
    rank: ClassVar[str | None] = None
    ascending: ClassVar[bool] = False

    def __init_subclass__(cls) -> None:
        if cls.rank:
            cls.terms = {**cls.terms, **{name: term for name, term in ERROR_TERMS.items() if name not in cls.terms}}

    @abstractmethod
    def truth(self, study: Study, progress: Progress, threads: int) -> Mapping[str, Any]:
        """The exact values. Long work calls `progress` with the share done, so that it can be cancelled."""

    def estimate(self, study: Study, repeat: Repeat) -> Mapping[str, Any]:
        """One repeat's values, by `repeat.walk`. The result is their mean.

        If `workload` lets a repeat be split, each part walks from a share of the starts, and the values must add up.
        """
        raise NotImplementedError

    @abstractmethod
    def answer(self, study: Study, best: MethodResult) -> str:
        """One plain sentence, from the exact method if it is among them."""

    def caveat(self, found: Findings) -> str:
        """One more sentence, if something changes what the answer means."""
        return ""

    def notes(self, found: Findings) -> Iterable[str]:
        return ()

    def one_visit(self, study: Study, exact: Tally | None) -> Floats | None:
        """Where visits differ in size: what a large one adds to each node's value in one repeat."""
        return None

    def resolve(self, graph: Graph, values: Values) -> Values:
        methods = values["methods"] or self.usual_methods(Study(graph, values))
        return values | {"methods": methods, "repeats": values["repeats"] or _USUAL_REPEATS}

    def workload(self, study: Study, method: str) -> Workload:
        return Workload(_USUAL_STEPS_A_NODE * study.graph.node_count)

    def exact(self, study: Study, progress: Progress, threads: int) -> Tally:
        return Tally(facts={name: np.asarray(value) for name, value in self.truth(study, progress, threads).items()})

    def sample(self, study: Study, shard: Shard, exact: Tally | None, progress: Progress) -> Iterator[Tally]:
        gauge = Gauge.against(self._true_ranking(exact))
        for done, number in enumerate(shard.repeats):
            repeat = Repeat(study, shard, number, exact, gauge, stage(progress, done, shard.repeat_count))
            part = self._part(repeat, self.estimate(study, repeat))
            yield part if shard.part_count > 1 else self._whole(study, gauge, exact, [part])
            progress((done + 1) / shard.repeat_count)

    def join_parts(self, study: Study, method: str, exact: Tally | None, parts: Iterator[Tally]) -> Tally:
        return self._whole(study, Gauge.against(self._true_ranking(exact)), exact, parts)

    def exact_result(self, study: Study, exact: Tally) -> MethodResult:
        values = {name: value for name, value in exact.facts.items() if name in self.terms}
        summary = {name: Figure(float(value)) for name, value in values.items() if not value.ndim}
        return MethodResult(summary, {name: np.asarray(value, float) for name, value in values.items() if value.ndim})

    def sampled_result(self, study: Study, method: str, tally: Tally, exact: Tally | None) -> MethodResult:
        summary, truth = {}, self._true_ranking(exact)
        columns: dict[str, Column] = {}
        for name, moments in tally.moments.items():
            if name == self.rank and (one_visit := self.one_visit(study, exact)) is not None:
                columns |= uneven_columns(name, moments, one_visit)
            elif name == self.rank and "worth" in tally.facts:
                columns |= moments.visit_columns(name, int(tally.facts["walkers"]) * tally.repeats)
            elif name in self.terms and moments.mean.ndim:
                columns |= moments.columns(name)
            elif name in self.terms:
                summary[name] = moments.figure(0) if name in ERROR_TERMS else moments.figure()
        if self.rank and truth is not None:
            summary["pooled_squared_error"] = Figure(float(np.nansum((tally.moments[self.rank].mean - truth) ** 2)))
            if tally.repeats > 1:
                low, high = (cast(Floats, columns[f"{self.rank}_{end}"]) for end in ("low", "high"))
                summary["interval_coverage"] = Figure(coverage(low, high, truth))
        curves = curves_by_walkers(tally, truth) if "readings" in tally.moments else []
        if "errors" in tally.sums:
            curves.append(curve_by_repeats(tally.sums["errors"], study["repeats"], tally.repeats))
        return MethodResult(summary, columns, curves, trace=tally.trace, repeats=tally.repeats)

    def conclude(self, study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
        result = super().conclude(study, exact, tallies)
        # Only now are the columns as they will be shown, and the leaders known.
        noted = [name for name in tallies if "floors" in tallies[name].facts and not self.ascending]
        replayable = {name: self._with_history(result, name, tallies[name]) for name in noted}
        return replace(result, methods=result.methods | replayable)

    def explain(self, found: Findings) -> Result:
        study = found.study
        lists = [each for each in self.own_parameters if isinstance(each, Nodes) and study[each.name] is not None]
        marks = [Mark("source", each.label, listed_nodes(study.graph, study[each.name])) for each in lists]
        display = found.display(rank=self.rank, ascending=self.ascending, colour=self.rank, marks=marks)
        answer = Answer(self.answer(study, found.best), self.caveat(found))
        return found.result(answer, display, [*self.notes(found), *coverage_notes(study.graph, found.shown)])

    def _with_history(self, result: Result, name: str, tally: Tally) -> MethodResult:
        method, facts = result.methods[name], tally.facts
        own, leading = (cast(Floats, result.methods[each].columns[self.rank or ""]) for each in (name, result.leading))
        nodes = leading_nodes([own, leading])
        values = noted_values(facts, nodes)
        ticks, walkers = facts["ticks"][: len(values)], facts["launched"][: len(values)].astype(np.float64)
        history = History(nodes, ticks, walkers, walkers / facts["walkers"], values)
        in_all = float(facts["walkers"]) * tally.repeats
        return replace(method, history=ending_in_result(history, own, in_all, facts["ticks"][-1]))

    def _true_ranking(self, exact: Tally | None) -> Floats | None:
        return None if exact is None else exact.facts.get(self.rank or "")

    def _part(self, repeat: Repeat, values: Mapping[str, Any]) -> Tally:
        facts = {"number": np.array(repeat.number), "walkers": np.array(repeat.walkers)}
        if isinstance(visits := values.get(self.rank or ""), Visits):
            values, facts["worth"] = {**values, self.rank or "": visits.counts}, np.array(visits.worth)
        if repeat.readings:
            facts |= {"launched": np.array(repeat.launched), "readings": np.array(repeat.readings)}
            facts |= {"even": np.array(repeat.even), **repeat.history.facts()}
        return Tally(
            1, sums={name: np.asarray(value) for name, value in values.items()}, facts=facts, trace=repeat.trace
        )

    def _whole(self, study: Study, gauge: Gauge, exact: Tally | None, parts: Iterable[Tally]) -> Tally:
        """One repeat's tally, from its parts in order."""
        pool, traces = Pool(), []
        for part in parts:
            pool.add(part)
            traces += [part.trace] if part.trace else []
        values, facts, rank, sums = pool.total().sums, pool.total().facts, self.rank or "", {}
        if "readings" in facts:
            values["readings"] = facts.pop("readings")
            if facts["launched"][-1] < facts["walkers"]:
                facts["launched"] = np.append(facts["launched"], facts["walkers"])
                values["readings"] = np.vstack((values["readings"], gauge.read(values[rank], float(facts["worth"]))))
        if "worth" in facts:
            values[rank] = values[rank] * facts["worth"]
        if (truth := self._true_ranking(exact)) is not None:
            errors = values[rank] - truth
            values["squared_error"] = np.asarray(np.nansum(errors**2))
            if "readings" not in values:
                sums["errors"] = errors_by_milestone(errors, int(facts["number"]), study["repeats"])
        trace = joined_traces(traces) if traces else None
        if trace is not None:
            trace = replace(trace, caption=f"{len(trace.starts):,} of {facts['walkers']:,} walkers, first repeat")
            facts |= {"ticks": facts["launched"] / facts["walkers"] * trace.duration} if "launched" in facts else {}
        return Tally(1, {name: Moments.of_one(value) for name, value in values.items()}, sums, facts=facts, trace=trace)


def coverage_notes(graph: Graph, method: MethodResult) -> Iterator[str]:
    share = method.summary.get("interval_coverage", Figure(1.0)).value or 0
    if share < _POOR_COVERAGE and graph.node_count >= _FEWEST_NODES_TO_JUDGE:
        yield (
            f"Only {percent(share)} of the walkers' 95% intervals hold the exact value, because many nodes saw too few "
            "visits. More walkers or repeats would mend that."
        )
