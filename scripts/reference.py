"""Writes docs/reference.md from the declarations: `python -m scripts.reference`."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from sampler_core.analyses.registry import all_analyses
from sampler_core.crawling.conclusion import TERMS as CRAWL_TERMS
from sampler_core.crawling.parameters import CRAWL_PARAMETERS, GUEST_PARAMETERS
from sampler_core.crawling.running import INQUIRIES
from sampler_core.crawling.sources.edge_table import TABLE_PARAMETERS
from sampler_core.engine.analysis import Analysis
from sampler_core.parameters.base import Parameter
from sampler_core.parameters.node_columns import NodeColumn
from sampler_core.parameters.scalars import LARGEST_INTEGER, SEED, Choice, Integer, Real
from sampler_core.results.parts import Term
from sampler_core.sweeps.request import GENERATOR

PAGE = Path(__file__).parents[1] / "docs" / "reference.md"


def reference() -> str:
    sections = [
        "# Reference",
        "Generated from the declarations by `python -m scripts.reference`. A parameter has one name in the library "
        "and the API; `jump_cost` is the flag `--jump-cost`. A control can be changed after a run, with no new one. "
        "Every analysis also takes these:",
        _parameter_table([SEED, GENERATOR]),
        *(part for analysis in all_analyses() for part in _analysis_section(analysis)),
        *_crawl_section(),
    ]
    return "\n\n".join(sections) + "\n"


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def _analysis_section(analysis: Analysis) -> list[str]:
    return [
        f"## `{analysis.name}`",
        f"{analysis.description} [How to read it](analyses/{analysis.name}.md).",
        _parameter_table([parameter for parameter in analysis.parameters if parameter is not SEED]),
        markdown_table(["Method", ""], ([f"`{name}`", text] for name, text in analysis.methods.items())),
        _term_table(analysis.terms),
    ]


def _crawl_section() -> list[str]:
    parts = [
        "## Crawls",
        "Every [crawl](crawling.md) takes `journal`, `save` and these parameters, of which the last six are for a "
        "database:",
        _parameter_table([*CRAWL_PARAMETERS, *GUEST_PARAMETERS, *TABLE_PARAMETERS]),
        _term_table(CRAWL_TERMS),
    ]
    for name, inquiry in INQUIRIES.items():
        parts += [f"### Crawling for `{name}`", inquiry.description]
        parts += [_parameter_table(inquiry.parameters()), _term_table(inquiry.terms)]
    return parts


def _term_table(terms: Mapping[str, Term]) -> str:
    rows = ([f"`{name}`", f"{term.label}. {term.help}"] for name, term in terms.items())
    return markdown_table(["Figure or column", ""], rows)


def _parameter_table(parameters: Iterable[Parameter]) -> str:
    rows = ([f"`{one.name}`", _values(one), _default(one), _meaning(one)] for one in parameters)
    return markdown_table(["Parameter", "Values", "Default", ""], rows)


def _values(parameter: Parameter) -> str:
    if isinstance(parameter, Integer):
        top = "" if parameter.maximum == LARGEST_INTEGER else f" to {parameter.maximum:,}"
        return f"integer from {parameter.minimum:,}{top}"
    if isinstance(parameter, Real):
        return f"{parameter.type} {parameter.bounds()}".strip()
    if isinstance(parameter, NodeColumn):
        return " or ".join([f"node {parameter.type}", *(f"`{keyword}`" for keyword in parameter.keywords)])
    return parameter.type


def _default(parameter: Parameter) -> str:
    if parameter.default is not None:
        return f"`{parameter.as_text(parameter.default)}`"
    return "required" if parameter.required else parameter.automatic or "none"


def _meaning(parameter: Parameter) -> str:
    text = f"A control. {parameter.help}" if parameter.control else parameter.help
    if isinstance(parameter, Choice) and parameter.name != "methods":
        text += "".join(f" `{name}`: {meaning}" for name, meaning in parameter.options.items())
    return text


if __name__ == "__main__":
    PAGE.write_text(reference(), encoding="utf-8")
