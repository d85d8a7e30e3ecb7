"""`sample` on a source: the network's size, mean degree and mean value, and a fair sample of its nodes."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from sampler_core.analyses.registry import find_analysis
from sampler_core.analyses.sample.drawing import SAMPLE_ORDER, drawn_order
from sampler_core.arrays import Array, Floats
from sampler_core.crawling.chain_estimates import BURN_IN, ChainEstimates
from sampler_core.crawling.inquiries.base import Inquiry, Outcome, Reading
from sampler_core.crawling.known import Known
from sampler_core.crawling.replies import INCOMING, NEIGHBOURS, VALUE
from sampler_core.crawling.rules.chains import Chains
from sampler_core.crawling.rules.out_links import Nmmc, Proposer, Teams, Urn
from sampler_core.crawling.rules.walkers import dealt
from sampler_core.crawling.sources.base import Source
from sampler_core.engine.statistics import Moments, unseen_bound
from sampler_core.errors import InputError
from sampler_core.parameters.base import Values
from sampler_core.parameters.scalars import Integer
from sampler_core.results.parts import Axis, Display, Figure, Term
from sampler_core.wording import counted, digits_for, listed, number, percent

_SAMPLE = find_analysis("sample")
_CHAINS = "non-backtracking"
_CHAIN_COUNT = 8
_TEAMS: dict[str, type[Teams]] = {"urn": Urn, "nmmc": Nmmc}
_TEAM_COUNT, _AGENTS = 4, 8
# After so many steps for each node seen, walkers are mostly going over old ground.
_STEPS_BEFORE_A_SWEEP = 10
_MOST_MISPLACED_WEIGHT = 0.1


class Sample(Inquiry):
    name = "sample"
    description = "Estimates a network's size, its mean degree and its mean value, and draws a fair sample of nodes."
    citation = (
        "Lee, Kang and Eun, Non-Markovian Monte Carlo on Directed Graphs (2019), for nmmc. The urn and the estimate of "
        "the size are Walkscope's own."
    )
    methods = {
        _CHAINS: "Walks that avoid turning straight back, reweighted by degree. They need neighbours both ways.",
        **{method: _SAMPLE.methods[method] for method in _TEAMS},
    }
    automatic_methods = f"{_CHAINS}, or urn and nmmc where a directed source gives only links out"
    own_parameters = (
        Integer(name="sample_size", label="Sample size", help="The nodes in the fair sample.", default=100, minimum=1),
    )
    terms = {
        "nodes": Term("Nodes", "The size of the part that the walkers move in freely, and so a lower bound."),
        "mean_degree": Term("Mean degree", "The mean number of neighbours, or of links out where only those count."),
        "estimate": Term("Mean value", "The mean of the source's values. For true or false, the share that is true."),
        "probability": Term("Weight", "The node's weight in the sample, which makes up for hubs being met more often."),
        "value": Term("Value", "The node's value, if it was queried."),
        SAMPLE_ORDER: Term("Place in the sample", "The order in which the fair sample drew its nodes."),
    }
    charted = {"nodes": Axis("Nodes", log=True), "mean_degree": Axis("Mean degree"), "estimate": Axis("Mean value")}

    def __init__(self, known: Known, starts: Sequence[int], values: Values) -> None:
        super().__init__(known, starts, values)
        self._chains: Chains | None = None
        self._teams: dict[str, Teams] = {}
        if _CHAINS in values["methods"]:
            self._chains = Chains(known, dealt(starts, _CHAIN_COUNT), self.generator(_CHAINS))
            self.walkers = {_CHAINS: self._chains}
        else:
            proposer = Proposer(known, starts)
            for method in values["methods"]:
                self._teams[method] = _TEAMS[method](proposer, self.generator(method), _TEAM_COUNT, _AGENTS)
            self.walkers = self._teams

    @classmethod
    def prepare(cls, source: Source, values: Values) -> list[str]:
        out_only = values["directed"] and INCOMING not in source.questions
        methods = values["methods"] = values["methods"] or (list(_TEAMS) if out_only else [_CHAINS])
        if _CHAINS in methods and out_only:
            raise InputError(f"On a directed source, {_CHAINS} needs incoming(node) too.", parameter="methods")
        if _CHAINS in methods and len(methods) > 1:
            raise InputError(f"{_CHAINS} needs the whole budget, so give it a crawl of its own.", parameter="methods")
        links = [NEIGHBOURS] if values["directed"] and _CHAINS not in methods else [NEIGHBOURS, INCOMING]
        return [question for question in (*links, VALUE) if question in source.questions]

    def goes_on(self) -> bool:
        """Walkers are slow to find a network's last nodes. While the budget can pay for them all, they are asked."""
        known = self.known
        while not known.is_complete and len(known.labels) <= known.budget:
            if self.steps + self.steps_a_round < _STEPS_BEFORE_A_SWEEP * len(known.labels):
                break
            known.explore(islice(known.unexplored(), self.steps_a_round))
        return not known.is_complete

    def reading(self) -> Reading:
        known = self.known
        columns = {"mean_degree": known.degrees()}
        if VALUE in known.questions:
            columns["estimate"] = known.column(known.values)
        if known.is_complete:
            present = ~np.isnan(columns["mean_degree"])
            columns["mean_degree"] = np.diff(known.checked_links().indptr).astype(float)
            exact = {name: _figure_of([_mean(column, present)]) for name, column in columns.items()}
            return {method: {"nodes": Figure(int(present.sum())), **exact} for method in self.walkers}
        if self._chains is None:
            return {method: self._team_figures(teams, columns) for method, teams in self._teams.items()}
        if not self._chains.rounds:
            return {_CHAINS: {"nodes": Figure(None, low=self._fewest_nodes())} | dict.fromkeys(columns, Figure(None))}
        estimates = ChainEstimates(self._chains)
        figures = {"nodes": _at_least(estimates.size(), self._fewest_nodes()), "mean_degree": estimates.mean_degree()}
        if "estimate" in columns:
            figures["estimate"] = estimates.mean_of(columns["estimate"])
            if self._is_share():
                figures["estimate"] = _as_share(figures["estimate"], estimates.sample_weights())
        return {_CHAINS: figures}

    def headline(self, reading: Reading) -> str:
        """A figure that has no interval yet is too wild to show."""
        figures = next(iter(reading.values()))
        known = {name: figure.value for name, figure in figures.items() if None not in (figure.value, figure.high)}
        return ", ".join(f"{self.terms[name].label.lower()} {_rounded(value or 0)}" for name, value in known.items())

    def outcome(self, reading: Reading, opening: str) -> Outcome:
        leading, weights = next(iter(reading)), self._weights()
        figures, settled = reading[leading], self._has_settled(reading)
        order = drawn_order(weights[leading], self.values["sample_size"], self.values["seed"])
        values = {"value": self.known.column(self.known.values)} if VALUE in self.known.questions else {}
        return Outcome(
            question="How large is the network, and what is a fair sample of it?",
            answer=f"{opening} the network has {listed(self._facts(figures))}.",
            caveat=self._caveat(figures, settled),
            settled=settled,
            display=Display(leading, SAMPLE_ORDER, ascending=True, colour="probability"),
            methods_paragraph=self._methods_paragraph(),
            columns={SAMPLE_ORDER: order, "degree": self.known.degrees(), **values},
            weights=weights,
            notes=self._notes(weights[leading]),
        )

    def _team_figures(self, teams: Teams, columns: dict[str, Floats]) -> dict[str, Figure]:
        masses = self._shares(teams)
        return {name: _figure_of([_mean(column, mass) for mass in masses], column) for name, column in columns.items()}

    def _shares(self, teams: Teams) -> list[Floats]:
        return [mass / mass.sum() for mass in (np.nan_to_num(self.known.column(each)) for each in teams.masses)]

    def _weights(self) -> dict[str, Floats]:
        if self.known.is_complete or (self._chains is not None and not self._chains.rounds):
            present = ~np.isnan(self.known.degrees())
            return dict.fromkeys(self.walkers, present / present.sum())
        if self._chains is not None:
            return {_CHAINS: ChainEstimates(self._chains).sample_weights()}
        return {method: np.mean(self._shares(teams), axis=0) for method, teams in self._teams.items()}

    def _fewest_nodes(self) -> int:
        """Every name counts as a node, until the source has shown that some are not."""
        known = self.known
        return len(known.rows) - len(known.absent) if known.absent else len(known.labels)

    def _is_share(self) -> bool:
        return all(value in (0, 1) or value != value for value in self.known.values.values())

    def _has_settled(self, reading: Reading) -> bool:
        if self.known.is_complete:
            return True
        if self._chains is None or not self._chains.rounds:
            return False
        # A whole interval below the count of nodes seen shows that the chains keep to a corner.
        size = reading[_CHAINS]["nodes"]
        return (size.high is None or size.high > self._fewest_nodes()) and ChainEstimates(self._chains).have_settled()

    def _facts(self, figures: dict[str, Figure]) -> list[str]:
        size, degree, mean = figures.get("nodes", Figure(None)), figures["mean_degree"], figures.get("estimate")
        out_only = self.values["directed"] and INCOMING not in self.known.questions
        facts = []
        if degree.value is not None:
            facts.append(f"a mean {'out-' * out_only}degree of {_with_interval(degree, _rounded)}")
        if mean is not None and mean.value is not None and self._is_share():
            facts.append(f"the property in {_with_interval(mean, percent)} of its nodes")
        elif mean is not None and mean.value is not None:
            digits = digits_for([mean.low, mean.high]) if mean.low is not None else 4
            facts.append(f"a mean value of {_with_interval(mean, lambda value: number(value, digits))}")
        if self.known.is_complete:
            return [counted(self._fewest_nodes(), "node"), *facts]
        if size.value is None or size.high is None or size.high == size.low:
            return [f"at least {counted(self._fewest_nodes(), 'node')}", *facts]
        return [f"about {_with_interval(size, lambda count: _rounded(round(count)), ' nodes')}", *facts]

    def _caveat(self, figures: dict[str, Figure], settled: bool) -> str:
        if self._chains is None and not settled:
            return (
                "The crawl has not settled, and may be far off: with links out alone it needs most of the nodes before "
                "it converges."
            )
        if not settled:
            return "The crawl has not settled, so the truth may lie well outside these figures: raise the budget."
        if not self.known.is_complete and figures["nodes"].high is None:
            return "The walkers met too seldom to tell the size, which may be far larger: raise the budget."
        return ""

    def _notes(self, weights: Floats) -> list[str]:
        notes = []
        if self._chains is None and not self.known.is_complete:
            notes.append(
                f"The intervals are the spread between {_TEAM_COUNT} teams of walkers, and leave out the bias that all "
                "share. A source with incoming(node) needs far fewer queries."
            )
        # No node can be drawn twice, so weight above one place of the sample goes to other nodes.
        size = self.values["sample_size"]
        if np.maximum(weights - 1 / size, 0).sum() > _MOST_MISPLACED_WEIGHT and not self.known.is_complete:
            notes.append(
                f"The crawl visited too few small nodes for a fair sample of {size:,}, so the sample leans towards "
                "hubs. Use the weights, or a smaller sample_size."
            )
        return notes

    def _methods_paragraph(self) -> str:
        if self.known.is_complete:
            return "Every node in reach of the start was queried, and the figures were counted."
        if self._chains is None:
            return (
                f"Nodes were sampled along their links out by {listed(self._teams)}, after Lee, Kang and Eun, with "
                f"estimated in-degrees and {_TEAM_COUNT} teams of {_AGENTS} agents for each method."
            )
        signs = "one walk visited a node that another had seen"
        if self._chains.has_bounced:
            signs = "visits of different walks were adjacent"
        return (
            f"Nodes were sampled by {_CHAIN_COUNT} non-backtracking random walks, less their first {BURN_IN} steps, "
            f"and each visit was weighted by the inverse of its degree. The size was estimated from how often {signs}. "
            "The 95% intervals are a jackknife over the walks."
        )


def _mean(column: Floats, weights: Array) -> float:
    """Over the nodes that have a value. NaN if none has."""
    counts = (weights > 0) & ~np.isnan(column)
    return float(np.average(column[counts], weights=weights[counts])) if counts.any() else np.nan


def _figure_of(means: list[float], column: Floats | None = None) -> Figure:
    """With `column`, the interval keeps to the range of the values seen."""
    return Moments.of_many(means).figure(*(() if column is None else (np.fmin.reduce(column), np.fmax.reduce(column))))


def _at_least(figure: Figure, least: int) -> Figure:
    value, high = (None if end is None else max(end, least) for end in (figure.value, figure.high))
    return Figure(value, figure.se, max(figure.low or 0, least), high)


def _as_share(figure: Figure, weights: Floats) -> Figure:
    """A property that never turned up has no spread, which is not the same as certainty."""
    if figure.low is None or figure.high is None:
        return figure
    bound = unseen_bound(round(1 / float(weights @ weights)))  # for so many independent nodes as the weights are worth
    return replace(figure, low=min(max(figure.low, 0), 1 - bound), high=max(min(figure.high, 1), bound))


def _rounded(value: float) -> str:
    """Digits past the third would only be noise."""
    return number(float(f"{value:.3g}"))


def _with_interval(figure: Figure, written: Callable[[float], str], unit: str = "") -> str:
    assert figure.value is not None
    if figure.low is None or figure.high is None or written(figure.low) == written(figure.high):
        return written(figure.value) + unit
    return f"{written(figure.value)}{unit} ({written(figure.low)} to {written(figure.high)})"
