"""`hubs` and `minimum` on a source: the best nodes that one walker finds."""

from abc import abstractmethod
from collections.abc import Sequence

import numpy as np

from sampler_core.analyses.registry import find_analysis
from sampler_core.arrays import Floats, Longs, frozen
from sampler_core.crawling.inquiries.base import Inquiry, Outcome, Reading
from sampler_core.crawling.known import Known
from sampler_core.crawling.replies import INCOMING, NEIGHBOURS, VALUE
from sampler_core.crawling.rules.walk_jump import WalkJump
from sampler_core.crawling.rules.walk_teleport import WalkTeleport
from sampler_core.crawling.sources.base import Source
from sampler_core.engine.searches import MOST_MARKED
from sampler_core.errors import InputError
from sampler_core.parameters.base import Parameter, Values
from sampler_core.parameters.scalars import Integer
from sampler_core.results.parts import Axis, Display, Figure, Mark, Term
from sampler_core.wording import counted, number

_HUBS, _MINIMUM = find_analysis("hubs"), find_analysis("minimum")
_MOST_A_STEP = Integer(
    name="most_a_step",
    label="Neighbours looked up in a step",
    help="A step looks up no more neighbours than this, so that one hub cannot use up the budget.",
    default=100,
    minimum=1,
)
# With all of a component seen, so many random nodes in a row must be known ones before a search ends.
_LAST_DRAWS = 30
# A search that found its best node after this share of its queries was still improving.
_LATE = 0.75


def _borrowed(parameters: Sequence[Parameter], *names: str) -> list[Parameter]:
    return [parameter for parameter in parameters if parameter.name in names]


class _Search(Inquiry):
    # The figure with the best so far.
    figure: str

    @abstractmethod
    def column(self) -> Floats:
        """What the nodes are ranked by, NaN where it is not known."""

    @property
    def ascending(self) -> bool:
        return False

    def goes_on(self) -> bool:
        for _ in range(_LAST_DRAWS):
            if not self.known.is_complete or self.known.draw() is None:
                break
        return not self.known.is_complete

    def reading(self) -> Reading:
        column = self.column()
        best = self._best_nodes(column)
        return {method: {self.figure: Figure(float(column[best[0]]) if len(best) else None)} for method in self.walkers}

    def headline(self, reading: Reading) -> str:
        (figures,) = reading.values()
        return f"{self.terms[self.figure].label.lower()} {number(figures[self.figure].value, 5)}"

    def _best_nodes(self, column: Floats) -> Longs:
        return np.flatnonzero(column == (np.fmin if self.ascending else np.fmax).reduce(column))

    def _outcome(self, opening: str, question: str, superlative: str, rank: str, paragraph: str) -> Outcome:
        known, column, (method,) = self.known, self.column(), self.walkers
        best, queries = self._best_nodes(column), counted(len(known.queried), "node")
        marks = [Mark("target", "Best found", frozen(best[:MOST_MARKED], np.int32))]
        found_by = min((known.queried[node] for node in best.tolist()), default=len(known.queried))
        settled, caveat = known.is_complete or found_by <= _LATE * len(known.queried), ""
        if len(best):
            names = known.named(best.tolist())
            fact = f"{names} {'has' if len(best) == 1 else 'share'} the {superlative}, {number(column[best[0]], 5)}"
            answer = f"{opening} {fact}."
        else:
            answer = f"The source gave no value for any of the {queries} queried."
        if len(best) and not known.is_complete:
            late = "The search had not settled, as it was still finding better nodes near its end: raise the budget."
            caveat = "A better node may lie among those that were not queried." if settled else late
        return Outcome(
            question=question,
            answer=answer,
            caveat=caveat,
            settled=settled,
            display=Display(method, rank, self.ascending, colour=rank, landscape=True, marks=marks),
            methods_paragraph=paragraph,
            columns={rank: column},
            notes=[f"The best node was found at query {found_by:,}."] if len(best) and not known.is_complete else [],
        )


class Hubs(_Search):
    name = "hubs"
    description = "Searches a source for the nodes with the most neighbours. Each degree costs a query."
    citation = _HUBS.citation
    methods = {"sawj": _HUBS.methods["sawj"]}
    automatic_methods = "sawj"
    own_parameters = (*_borrowed(_HUBS.parameters, "jump"), _MOST_A_STEP)
    figure = "best_degree"
    terms = {figure: _HUBS.terms[figure]}
    charted = {figure: Axis("Best degree")}

    def __init__(self, known: Known, starts: Sequence[int], values: Values) -> None:
        super().__init__(known, starts, values)
        start = max(starts, key=lambda node: len(known.rows[node]))
        self.walkers = {"sawj": WalkJump(known, start, self.generator("sawj"), values["jump"], values["most_a_step"])}

    @classmethod
    def prepare(cls, source: Source, values: Values) -> list[str]:
        values["methods"] = list(cls.methods)
        return [question for question in (NEIGHBOURS, INCOMING) if question in source.questions]

    def column(self) -> Floats:
        return self.known.degrees()

    def outcome(self, reading: Reading, opening: str) -> Outcome:
        out_only = self.values["directed"] and INCOMING not in self.known.questions
        paragraph = (
            "Hubs were sought with the self-avoiding walk-jump algorithm of Stokes and Weber, with a jump probability "
            f"of {self.values['jump']:g} and at most {self.values['most_a_step']:,} neighbours looked up in a step."
        )
        superlative = "most links out" if out_only else "most neighbours"
        return self._outcome(opening, "Which are the network's hubs?", superlative, "degree", paragraph)


class Minimum(_Search):
    name = "minimum"
    description = "Searches a source for the node with the lowest or highest value. Each value costs a query."
    citation = _MINIMUM.citation
    methods = {"walk-teleport": _MINIMUM.methods["walk-teleport"]}
    automatic_methods = "walk-teleport"
    own_parameters = (
        *_borrowed(
            _MINIMUM.parameters, "maximize", "temperature", "teleports", "cycles", "temperature_range", "fresh_starts"
        ),
        _MOST_A_STEP,
    )
    figure = "best_value"
    terms = {
        figure: Term("Best value", "The best value among the nodes queried."),
        "potential": Term("Value", "The node's value, if it was queried."),
    }
    charted = {figure: Axis("Best value")}

    def __init__(self, known: Known, starts: Sequence[int], values: Values) -> None:
        super().__init__(known, starts, values)
        self._walker = WalkTeleport(known, starts, self.generator("walk-teleport"), dict(values))
        self.walkers = {"walk-teleport": self._walker}

    @classmethod
    def prepare(cls, source: Source, values: Values) -> list[str]:
        if VALUE not in source.questions:
            raise InputError(
                "minimum needs each node's value: an object with the method value(node), or a database's value_column.",
                parameter="source",
            )
        values["methods"] = list(cls.methods)
        return [question for question in (NEIGHBOURS, INCOMING, VALUE) if question in source.questions]

    @property
    def ascending(self) -> bool:
        return not self.values["maximize"]

    def column(self) -> Floats:
        return self.known.column(self.known.values)

    def outcome(self, reading: Reading, opening: str) -> Outcome:
        values, best = self.values, "lowest" if self.ascending else "highest"
        values["temperature"] = self._walker.temperature
        values["temperature_range"] = self._walker.temperature_range() if values["cycles"] else None
        schedule = f" in {counted(values['cycles'], 'cycle')} of diffusion and descent" if values["cycles"] else ""
        paragraph = (
            f"The {best} value was sought with the random walk with teleportation of Chow, Ye and Zhou{schedule}, with "
            f"{counted(values['teleports'], 'teleport')} a move."
        )
        return self._outcome(opening, f"Which node has the {best} value?", f"{best} value", "potential", paragraph)
