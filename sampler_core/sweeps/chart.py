"""A sweep's result: a chart for each figure, with a line for each method."""

from collections import Counter
from typing import Any, TypedDict

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.engine.analysis import Analysis
from sampler_core.engine.findings import Answer, blank_result, with_answer
from sampler_core.engine.statistics import too_close
from sampler_core.engine.study import EXACT, Study
from sampler_core.errors import InputError
from sampler_core.parameters.base import Values
from sampler_core.results.document import plain
from sampler_core.results.parts import Axis, Cell, Curve, Display, MethodResult, Table, Term
from sampler_core.results.result import Result
from sampler_core.sweeps.request import Sweep
from sampler_core.wording import counted, listed, number

# An axis turns logarithmic when its values span this factor.
_WIDE_VALUES = 10
_WIDE_FIGURES = 30
_MOST_NAMED = 4


class Point(TypedDict):
    """What is kept of the run at one value."""

    value: float
    parameters: Values
    # By method and figure: `value`, `se`, `low` and `high`.
    figures: dict[str, dict[str, dict[str, Any]]]
    terms: dict[str, dict[str, str]]
    shown: str
    notes: list[str]


def point_of(value: float, result: Result) -> Point:
    return {
        "value": value,
        "parameters": plain(result.parameters),
        "figures": {name: plain(method.summary) for name, method in result.methods.items()},
        "terms": plain(result.terms),
        "shown": result.display.method,
        "notes": result.notes,
    }


def chart(analysis: Analysis, study: Study, sweep: Sweep, points: list[Point]) -> Result:
    terms = {name: Term(**term) for point in points for name, term in point["terms"].items()}
    methods = list(dict.fromkeys(method for point in points for method in point["figures"]))
    shown = points[0]["shown"]
    # The first figure of the method shown leads, in the charts and in the answer.
    names = dict.fromkeys(name for method in (shown, *methods) for point in points for name in _figures(point, method))
    if not names:
        raise InputError(f"With these parameters {analysis.name} gives no figure, so a sweep has nothing to chart.")
    x_axis = Axis(sweep.parameter.label, log=_spans(sweep.points, _WIDE_VALUES))
    lines: dict[str, list[Curve]] = {method: [] for method in methods}
    # That a size grows with the size asked for is no news.
    leading = min(names, key=lambda name: name == sweep.parameter.name)
    for name in names:
        series = {method: numbers for method in methods if len((numbers := _series(points, method, name))[0])}
        heights = [height for _, ys, *_ in series.values() for height in ys]
        if name != leading and len(heights) > 1 == len(set(heights)):
            continue  # one flat line says less than its table
        y_axis = Axis(terms[name].label, log=_spans(heights, _WIDE_FIGURES))
        for method, (xs, ys, lows, highs) in series.items():
            band = (lows, highs) if np.isfinite(lows).any() else (None, None)
            title = f"{terms[name].label} against {sweep.parameter.name}"
            lines[method].append(Curve(name, title, x_axis, y_axis, xs, ys, *band))
    drawn = {method: numbers for method in methods if len((numbers := _series(points, method, leading))[0])}
    method = next(name for name in (EXACT, shown, *drawn) if name in drawn)
    result = blank_result(
        analysis.name,
        study.graph,
        _recorded(study, points),
        {method: MethodResult(curves=curves, repeats=_repeats(points, method)) for method, curves in lines.items()},
        display=Display(shown, leading=method),
        terms=terms,
        notes=_notes(analysis, study, sweep, points),
        tables=[_table(sweep, points, methods, name, terms[name]) for name in names],
        partial=len(points) < len(sweep.points),
    )
    return with_answer(result, _answer(sweep, terms[leading], drawn, method))


def _figures(point: Point, method: str) -> dict[str, dict[str, Any]]:
    return {name: figure for name, figure in point["figures"].get(method, {}).items() if figure["value"] is not None}


def _series(points: list[Point], method: str, name: str) -> Floats:
    """Four rows: the parameter, the figure, and the two ends of its interval."""
    found = [(point["value"], figure) for point in points if (figure := _figures(point, method).get(name))]
    rows = [[value, figure["value"], figure["low"], figure["high"]] for value, figure in found]
    return np.ascontiguousarray(np.array(rows, np.float64).reshape(-1, 4).T)


def _spans(values: list[float], factor: float) -> bool:
    return min(values) > 0 and max(values) >= factor * min(values)


def _repeats(points: list[Point], method: str) -> int:
    return 0 if method == EXACT else min(point["parameters"]["repeats"] for point in points)


def _recorded(study: Study, points: list[Point]) -> Values:
    """What was asked, and each automatic value that came out the same at every point."""
    first = points[0]["parameters"]
    common = {name: value for name, value in first.items() if all(p["parameters"][name] == value for p in points)}
    return {name: common.get(name) if value is None else value for name, value in study.values.items()}


def _table(sweep: Sweep, points: list[Point], methods: list[str], name: str, term: Term) -> Table:
    rows: list[list[Cell]] = [
        [point["value"], method, figure["value"], figure["low"], figure["high"]]
        for point in points
        for method in methods
        if (figure := _figures(point, method).get(name))
    ]
    return Table(name, term.label, [sweep.parameter.name, "Method", "Value", "95% low", "95% high"], rows)


def _answer(sweep: Sweep, term: Term, drawn: dict[str, Floats], method: str) -> Answer:
    (xs, ys, lows, highs), name = drawn[method], sweep.parameter.name

    def place(index: int) -> str:
        return f"{name} {xs[index]:g}".replace(" -", " −")

    def at(index: int) -> str:
        return f"{number(ys[index])} at {place(index)}"

    if len(xs) == 1:
        return Answer(f"{term.label}, by {method}, is {at(0)}.")
    answer = f"{term.label}, by {method}, goes from {at(0)} to {at(-1)}"
    # A turning point is named only if it stands clear of the noise at both ends.
    peak, dip = int(ys.argmax()), int(ys.argmin())
    # An exact figure is its own interval.
    lows, highs = (ys, ys) if method == EXACT else (lows, highs)
    if not too_close(highs[[0, -1]], lows[peak]).any():
        answer += f", with a high of {at(peak)}"
    if not too_close(highs[dip], lows[[0, -1]]).any():
        answer += f", with a low of {at(dip)}"
    ends = {other: numbers[1][-1] for other, numbers in drawn.items() if other != method and numbers[0][-1] == xs[-1]}
    others = [f"{number(end)} by {other}" for other, end in ends.items()]
    return Answer(f"{answer}.", f"At {place(-1)} it is {listed(others, most=_MOST_NAMED)}." if others else "")


def _notes(analysis: Analysis, study: Study, sweep: Sweep, points: list[Point]) -> list[str]:
    name, notes = sweep.parameter.name, []
    if len(points) < len(sweep.points):
        notes.append(f"This result is partial: {len(points)} of {counted(len(sweep.points), 'value')} have finished.")
    if sweep.of_generator:
        notes.append(
            f"Each value of {name} has one generated graph of its own. The intervals cover the walkers' chance on that "
            "graph, and not the differences between graphs."
        )
    recorded = _recorded(study, points)
    for other in (parameter for parameter in analysis.parameters if recorded[parameter.name] is None):
        chosen = [(point["parameters"][other.name], point["value"]) for point in points]
        if used := [f"{other.as_text(held)} at {value:g}" for held, value in chosen if held is not None]:
            notes.append(f"{other.name} was chosen for each value of {name}: {listed(used, most=len(used))}.")
    counts = Counter(note for point in points for note in set(point["notes"]))
    for point in points:
        notes += [
            note if counts[note] == len(points) else f"At {name} {point['value']:g}: {note}" for note in point["notes"]
        ]
    return list(dict.fromkeys(notes))
