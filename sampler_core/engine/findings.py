"""What a run has found, and the one way from there to a Result."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.graph.graph import Graph
from sampler_core.results.parts import Display, MethodResult
from sampler_core.results.result import Result


class Answer(NamedTuple):
    """One plain sentence, and at most one more for what changes its meaning."""

    sentence: str
    caveat: str = ""


@dataclass(frozen=True, eq=False)
class Findings:
    """Each method's result, before they are put into words. During a run, some methods may be missing."""

    study: Study
    # There is one whenever the exact answer was worked out, even if `exact` is not among the methods.
    exact: Tally | None
    tallies: Mapping[str, Tally]
    # All that needs no word from the analysis.
    draft: Result

    @property
    def methods(self) -> dict[str, MethodResult]:
        return self.draft.methods

    @property
    def best(self) -> MethodResult:
        """What the answer follows: the exact method, where it is among them."""
        return self.methods[self.draft.leading]

    @property
    def shown(self) -> MethodResult:
        """What is on the stage: walkers, where there are any."""
        return self.methods[self.draft.display.method]

    def display(self, **fields: Any) -> Display:
        return replace(self.draft.display, **fields)

    def result(self, answer: Answer, display: Display, notes: Iterable[str] = (), **parts: Any) -> Result:
        """`parts` are further fields of the Result. Those of `terms` add to the declared ones, or replace them."""
        parts["terms"] = self.draft.terms | parts.get("terms", {})
        return with_answer(replace(self.draft, display=display, notes=[*notes, *self.draft.notes], **parts), answer)


def blank_result(
    analysis: str, graph: Graph, parameters: Mapping[str, Any], methods: dict[str, MethodResult], **parts: Any
) -> Result:
    """A result with all that it takes from the graph, and no answer yet."""
    names = None if graph.names is graph.labels else graph.names
    about_the_graph: dict[str, Any] = {"labels": graph.labels, "shown_names": names, "doubts": list(graph.doubts)}
    return Result(analysis, dict(parameters), answer="", methods=methods, **about_the_graph, **parts)


def with_answer(result: Result, answer: Answer) -> Result:
    return replace(result, answer=" ".join(filter(None, answer)), caveat=answer.caveat)
