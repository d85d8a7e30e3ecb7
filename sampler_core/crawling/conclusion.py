"""An ended crawl as a graph and a Result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from sampler_core.arrays import frozen
from sampler_core.crawling import flaws
from sampler_core.crawling.inquiries.base import Inquiry, Outcome, Reading
from sampler_core.crawling.known import Known, ends_of
from sampler_core.crawling.parameters import CRAWL_PARAMETERS, SOURCE_NAME, START
from sampler_core.crawling.replies import INCOMING, NEIGHBOURS, VALUE
from sampler_core.crawling.sources.base import Source
from sampler_core.crawling.sources.edge_table import TABLE_PARAMETERS, EdgeTable
from sampler_core.engine.findings import Answer, blank_result, with_answer
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.graph import Graph, build_graph
from sampler_core.graph.labels import Labels
from sampler_core.parameters.base import Parameter, Values
from sampler_core.reports.command import flag_words
from sampler_core.reports.shell import shell_lines
from sampler_core.results.parts import Axis, Curve, Figure, Mark, MethodResult, Term
from sampler_core.results.provenance import Provenance, Recipe
from sampler_core.results.result import Result
from sampler_core.wording import counted

TERMS = {
    "queries": Term("Queries", "The distinct nodes that the crawl asked about."),
    "steps": Term("Steps", "The moves of all walkers together."),
    "seen": Term("Nodes seen", "The nodes that were queried, or named as a neighbour."),
    "settled": Term("Settled", "0 if the crawl shows signs that a longer one would give another answer."),
    "complete": Term("Complete", "1 if the crawl has seen every node in reach."),
    "degree": Term("Degree", "The number of neighbours that the source gave, if the node was queried."),
} | flaws.TERMS


@dataclass(frozen=True)
class Checkpoint:
    queries: int
    reading: Reading
    # Of each method's trace.
    ticks: dict[str, int]

    @classmethod
    def of(cls, inquiry: Inquiry) -> "Checkpoint":
        ticks = {method: walkers.tick for method, walkers in inquiry.walkers.items()}
        return cls(len(inquiry.known.queried), inquiry.reading(), ticks)


def conclude(
    inquiry: Inquiry, source: Source, checkpoints: Sequence[Checkpoint], notes: list[str], journal: str | None
) -> tuple[Result, Graph]:
    known, values, reading = inquiry.known, inquiry.values, checkpoints[-1].reading
    found_flaws = flaws.Flaws(known, both_ways=INCOMING in known.questions or not values["directed"])
    queries = counted(len(known.queried), "query", "queries")
    exactly = "" if found_flaws.caveat() else ", so this is exact"
    opening = f"The crawl has seen every node in reach{exactly}:" if known.is_complete else f"Going by {queries},"
    outcome = inquiry.outcome(reading, opening)
    if known.is_complete and not any(known.rows.values()):
        outcome = replace(outcome, caveat="The start has no neighbours: check its spelling, or start elsewhere.")
    caveat = found_flaws.caveat() or outcome.caveat
    counts = {
        "queries": len(known.queried),
        "steps": inquiry.steps,
        "seen": len(known.labels),
        "settled": int(outcome.settled and not found_flaws.caveat()),
        "complete": int(known.is_complete),
    }
    shared = {name: Figure(count) for name, count in counts.items()} | found_flaws.figures()
    methods = {
        method: MethodResult(
            reading[method] | shared,
            {"probability": outcome.weights[method]} if outcome.weights else {},
            _curves(inquiry, method, checkpoints),
            trace=walkers.trace(),
            repeats=1,
        )
        for method, walkers in inquiry.walkers.items()
    }
    graph = _crawled_graph(known, source, values["directed"], outcome)
    declared = (*CRAWL_PARAMETERS, *inquiry.parameters(), *TABLE_PARAMETERS * isinstance(source, EdgeTable))
    starts = Mark("source", "Start", frozen(inquiry.starts, np.int32))
    result = blank_result(
        inquiry.name,
        graph,
        {parameter.name: values[parameter.name] for parameter in declared},
        methods,
        display=replace(outcome.display, marks=[*outcome.display.marks, starts]),
        terms={**TERMS, **inquiry.terms},
        notes=[*notes, *outcome.notes, *found_flaws.notes()],
        columns=dict(outcome.columns),
        methods_paragraph=f"The network was crawled with {queries}. {outcome.methods_paragraph}",
        _provenance=Provenance(
            graph,
            outcome.question,
            inquiry.description,
            inquiry.citation,
            dict(inquiry.methods),
            declared,
            _recipe(inquiry.name, source, declared, values, journal),
        ),
    )
    return with_answer(result, Answer(outcome.answer, caveat)), graph


def _crawled_graph(known: Known, source: Source, directed: bool, outcome: Outcome) -> Graph:
    (leaving, reached), (entered, linking) = (ends_of(known.links[question]) for question in (NEIGHBOURS, INCOMING))
    columns: dict[str, Column] = {
        "queried": np.nan_to_num(known.column(dict.fromkeys(known.queried, 1))),
        "full_degree": known.degrees(),
    }
    if outcome.weights:
        columns["sample_weight"] = outcome.weights[outcome.display.method]
    if VALUE in known.questions:
        columns["value"] = known.column(known.values)
    if known.absent:
        columns["absent"] = Categories.of(map(known.absent.get, range(len(known.labels))))
    note = "This is the part that the crawl saw: the nodes that it queried, their links, and the nodes at the far ends."
    return build_graph(
        Labels.of(known.labels),
        np.concatenate((leaving, linking)),
        np.concatenate((reached, entered)),
        directed=directed,
        columns=columns,
        notes=(note,),
        origin={"crawl": source.title} | ({"integer_ids": True} if known.has_integer_names else {}),
    )


def _curves(inquiry: Inquiry, method: str, checkpoints: Sequence[Checkpoint]) -> list[Curve]:
    curves = []
    for name, axis in inquiry.charted.items():
        points = [(each, each.reading[method].get(name, Figure(None))) for each in checkpoints]
        # A curve begins once its figure is there to stay, and with its interval if it ever has one.
        banded = any(figure.high is not None for _, figure in points)
        lacking = [figure.value is None or (banded and figure.high is None) for _, figure in points]
        lacking[-1] &= not inquiry.known.is_complete
        points = points[np.flatnonzero([True, *lacking])[-1] :]
        if len(points) < 2 or points[-1][1].value is None:
            continue
        x, ticks = np.array([(each.queries, each.ticks[method]) for each, _ in points], float).T
        y, low, high = np.array([(figure.value, figure.low, figure.high) for _, figure in points], float).T
        low, high = (np.fmin(low, y), np.fmax(high, y)) if banded else (None, None)
        title = f"{inquiry.terms[name].label} against queries"
        curves.append(Curve(name, title, Axis("Queries", log=True), axis, x, y, low, high, ticks))
    return curves


def _recipe(name: str, source: Source, declared: Sequence[Parameter], values: Values, journal: str | None) -> Recipe:
    declared = [*declared, SOURCE_NAME]
    others = [parameter for parameter in declared if parameter is not START]
    starts = values["start"] or []
    if journal is None:
        needs = "This asks the source again, so the numbers are the same only if its replies are."
    else:
        needs = "Run this where the crawl ran. With its journal, the source is not asked again."
    if source.address is None or not all(isinstance(start, str) for start in starts):
        given = {each.name: values[each.name] for each in declared} | {"journal": journal}
        arguments = [repr(name), "source", *(f"{key}={value!r}" for key, value in given.items() if value is not None)]
        code = "result = sampler_core.crawl(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")"
        return Recipe(code, f"{needs} In Python, source is {source.title}.")
    words = [["walkscope", "crawl", name], [source.address], *([f"--start={start}"] for start in starts)]
    words += [*flag_words(others, values), *([[f"--journal={journal}"]] if journal else [])]
    return Recipe(shell_lines(words), f"{needs} Add a password or --contact if the source needs one.")
