"""Giving a result all that its reports need."""

from dataclasses import replace

from sampler_core.engine.analysis import Analysis, Question
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.results.provenance import Provenance, Recipe
from sampler_core.results.result import Result
from sampler_core.sweeps.request import run_parameters


def with_provenance(result: Result, analysis: Analysis, graph: Graph) -> Result:
    """The result, able to write its reports by itself."""
    built_in = type(analysis).__module__.startswith("sampler_core.")
    provenance = Provenance(
        graph,
        _question_asked(analysis, result.parameters),
        analysis.description,
        analysis.citation,
        dict(analysis.methods),
        run_parameters(analysis),
        None if built_in else _python_recipe(analysis, result.parameters),
    )
    return replace(result, _provenance=provenance)


def _question_asked(analysis: Analysis, values: Values) -> str:
    """Of an analysis's questions, the one that the parameters fit best."""
    defaults = {parameter.name: parameter.default for parameter in analysis.parameters}

    def fit(question: Question) -> int:
        needs = sum(1 if values.get(name) is not None else -10 for name in question.needs)
        presets = [values.get(name) == value for name, value in question.preset.items() if name != "methods"]
        hidden = sum(
            values.get(name) != defaults.get(name) for name in question.hides if defaults.get(name) is not None
        )
        return needs + 2 * sum(presets) - len(presets) - hidden

    return max(analysis.questions, key=fit).text if analysis.questions else analysis.description


def _python_recipe(analysis: Analysis, values: Values) -> Recipe:
    """The command knows only the analyses of this package."""
    name = type(analysis).__name__
    arguments = [f"{name}()", "graph", *(f"{key}={value!r}" for key, value in values.items() if value is not None)]
    return Recipe(
        "result = sampler_core.run(\n" + "".join(f"    {argument},\n" for argument in arguments) + ")",
        f"{name} is not part of Walkscope. Run this in Python, where that class is defined and graph is this graph.",
    )
