"""Running a crawl.

A crawl is a pure function of its parameters and its source's replies. So to resume one is to run it again: the journal
answers at once for as long as it can.
"""

import os
import warnings
from collections.abc import Callable, Mapping
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import Any

from sampler_core.crawling.conclusion import Checkpoint, conclude
from sampler_core.crawling.failures import OwnCodeError
from sampler_core.crawling.inquiries.base import Inquiry
from sampler_core.crawling.inquiries.sample import Sample
from sampler_core.crawling.inquiries.searches import Hubs, Minimum
from sampler_core.crawling.journal import Journal
from sampler_core.crawling.known import BudgetSpentError, Known
from sampler_core.crawling.pacing import Pacer
from sampler_core.crawling.parameters import CRAWL_PARAMETERS, GUEST_PARAMETERS
from sampler_core.crawling.questioner import Questioner
from sampler_core.crawling.replies import RANDOM_NODE
from sampler_core.crawling.same_source import same_source
from sampler_core.crawling.sources.edge_table import TABLE_PARAMETERS
from sampler_core.crawling.sources.opening import open_source
from sampler_core.crawling.starting import find_starts
from sampler_core.engine.curves import checkpoints
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.notebook import notebook_progress
from sampler_core.parameters.base import parse_values, unknown
from sampler_core.progress import Progress, unwatched
from sampler_core.reports.formats import check_writable, write_whole
from sampler_core.results.result import Result
from sampler_core.wording import counted, quoted
from sampler_core.writers.graphml import graphml_chunks

INQUIRIES: dict[str, type[Inquiry]] = {inquiry.name: inquiry for inquiry in (Sample, Hubs, Minimum)}
_STEPS_A_QUERY = 20

_FileName = str | os.PathLike[str]


def crawl(
    analysis: str,
    source: Any,
    *,
    start: Any = None,
    budget: int,
    journal: _FileName | None = None,
    directed: bool | None = None,
    seed: int | None = None,
    save: _FileName | None = None,
    **parameters: Any,
) -> Result:
    """Answer `sample`, `hubs` or `minimum` about a graph that can only be asked about one node at a time.

    `source` is a function from a node to its neighbours, or an object with `neighbours(node)` and any of
    `incoming(node)`, `value(node)` and `random_node()`, or an address such as `sqlite:///links.db`. The crawl begins at
    the nodes in `start`, and asks about no more than `budget` nodes. The file `journal` keeps every reply, so the same
    call goes on where it was stopped. `save` names a GraphML file for the part of the graph that was seen.

    >>> import sampler_core
    >>> ring = lambda node: [(node - 1) % 50, (node + 1) % 50]
    >>> sampler_core.crawl("sample", ring, start=[0], budget=100).answer
    'The crawl has seen every node in reach, so this is exact: the network has 50 nodes and a mean degree of 2.'
    """
    given = {"start": start, "budget": budget, "directed": directed, "seed": seed, **parameters}
    try:
        with notebook_progress("Crawling") as progress:
            return Crawl(analysis, source, given, journal, save).run(progress)
    except OwnCodeError as failure:
        error = failure.__cause__ or failure
        error.add_note(str(failure))
    raise error  # the caller's own exception, which the caller may want to catch


def find_inquiry(analysis: str) -> type[Inquiry]:
    if not isinstance(analysis, str) or analysis not in INQUIRIES:
        raise InputError(unknown("crawl for", analysis, list(INQUIRIES)))
    return INQUIRIES[analysis]


class Crawl:
    """Making one checks all that can be checked without a query. Another thread may read its progress as it runs."""

    def __init__(
        self, analysis: str, source: Any, given: Mapping[str, Any], journal: _FileName | None, save: _FileName | None
    ) -> None:
        self._kind = find_inquiry(analysis)
        declared = (*CRAWL_PARAMETERS, *self._kind.parameters(), *GUEST_PARAMETERS, *TABLE_PARAMETERS)
        values = self._values = parse_values(declared, given)
        self._journal, self._save = _output(journal, "journal"), _output(save, "save")
        if self._save and self._save.suffix.lower() != ".graphml":
            raise InputError(f"The crawled graph is GraphML, and {quoted(self._save.name)} does not end in .graphml.")
        if self._save and self._journal and self._save.resolve() == self._journal.resolve():
            raise InputError("The journal and the crawled graph each need a file of their own.")
        self._source = open_source(source, values)
        values["directed"] = self._source.directed if values["directed"] is None else values["directed"]
        self._questions = self._kind.prepare(self._source, values)
        if values["start"] is None and RANDOM_NODE not in self._source.questions:
            raise InputError("start is needed: the name of a node to start from.", parameter="start")
        if len(values["start"] or ()) > values["budget"]:
            raise InputError("Each start costs a query. Name fewer, or raise the budget.", parameter="budget")
        self.budget: int = values["budget"]
        self.pacer = Pacer(values["rate"] or self._source.usual_rate, values["retries"])
        # The answer so far, in a few words.
        self.headline = ""
        self._known: Known | None = None

    @property
    def queries(self) -> int:
        return 0 if self._known is None else len(self._known.queried)

    @property
    def new_queries(self) -> int:
        """Those that the journal could not answer."""
        return 0 if self._known is None else len(self._known.questioner.paid_for)

    def run(self, progress: Progress = unwatched, warn: Callable[[str], None] = warnings.warn) -> Result:
        values, source = self._values, self._source
        as_text = all(isinstance(name, str) for name in values["start"] or [None])
        with ExitStack() as stack:
            stack.enter_context(closing(source))
            journal = stack.enter_context(closing(Journal(self._journal, values["source_name"] or source.identity)))
            questioner = Questioner(source, journal, self.pacer, parallel=values["parallel"], as_text=as_text)
            stack.enter_context(closing(questioner))
            stack.enter_context(same_source(questioner, warn, vouched_for=bool(values["source_name"])))
            known = self._known = Known(questioner, self._questions, self.budget, values["seed"])
            starts, notes = find_starts(known, values["start"] or [])
            inquiry = self._kind(known, starts, values)
            readings = self._walk(inquiry, progress)
        if not known.is_complete and self.queries < self.budget:
            notes.append(
                f"The crawl ended after {counted(inquiry.steps, 'step')}, with {self.budget - self.queries:,} of its "
                "budget unspent, because its walkers kept returning to nodes that they knew."
            )
        result, graph = conclude(inquiry, source, readings, notes, str(self._journal) if self._journal else None)
        self._write(graph)
        return result

    def _walk(self, inquiry: Inquiry, progress: Progress) -> list[Checkpoint]:
        known, readings, stops = inquiry.known, [], checkpoints(self.budget).tolist()[:-1]
        most_steps = _STEPS_A_QUERY * self.budget - inquiry.steps_a_round
        with suppress(BudgetSpentError):
            while inquiry.goes_on() and inquiry.steps <= most_steps:
                for walkers in inquiry.walkers.values():
                    walkers.play()
                progress(len(known.queried) / self.budget)
                if stops and len(known.queried) >= stops[0]:
                    stops = [stop for stop in stops if stop > len(known.queried)]
                    readings.append(Checkpoint.of(inquiry))
                    self.headline = inquiry.headline(readings[-1].reading)
        return [*(each for each in readings if each.queries < len(known.queried)), Checkpoint.of(inquiry)]

    def _write(self, graph: Graph) -> None:
        if self._save is not None:
            write_whole(self._save.resolve(), graphml_chunks(graph))


def _output(name: object, parameter: str) -> Path | None:
    if name is None:
        return None
    if not isinstance(name, str | os.PathLike):
        raise InputError(f"{parameter} must be the name of a file, not a {type(name).__name__}.", parameter=parameter)
    check_writable(path := Path(name).expanduser())
    return path
