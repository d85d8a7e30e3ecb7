"""The shell command that gives a result's numbers again."""

from collections.abc import Mapping, Sequence
from typing import Any

from sampler_core.generators.registry import find_generator
from sampler_core.parameters.base import Parameter
from sampler_core.parameters.node_lists import Nodes
from sampler_core.reports.flags import file_flag, flag, reading_flags
from sampler_core.reports.shell import shell_lines
from sampler_core.results.provenance import Provenance, Recipe
from sampler_core.results.result import Result
from sampler_core.wording import quoted

# What the graph is called in a report's zip.
GRAPH_FILE = "graph.graphml"
_LONGEST_LIST = 10_000


def recipe_of(result: Result, provenance: Provenance) -> Recipe:
    if provenance.recipe is not None:
        return provenance.recipe
    graph = provenance.graph
    # The command takes one node table. With more, or with columns from a program, only the zip's graph has them all.
    from_files = graph.origin.get("node_tables", 0) <= 1 and "given_columns" not in graph.origin
    origin, commands = graph.origin if from_files else {}, []
    if "model" in origin:
        values = {**origin["parameters"], "seed": origin["seed"]}
        flags = flag_words(find_generator(origin["model"]).parameters, values)
        commands.append([["walkscope", "generate", origin["model"]], *flags, ["--output", GRAPH_FILE]])
        source, needs = [GRAPH_FILE], "The first command generates the graph again, and the second repeats the run."
    elif "file" in origin and "example" not in origin:
        source = [_as_path(origin["file"]), *reading_flags(origin.get("options", {}))]
        needs = f"Run this in the folder that holds {quoted(origin['file'])}."
    else:
        names = {"name_column": graph.name_column or "none"} if graph.columns else {}
        origin, source = {}, [GRAPH_FILE, *reading_flags(names)]
        needs = f"Run this beside {GRAPH_FILE}, which is in the report's zip."
    if origin.get("nodes"):
        source += ["--nodes", _as_path(origin["nodes"])]
        needs += " It needs the node table too."
    if result.partial:
        needs += " It finishes every repeat, so its numbers will differ from this partial result's."
    files = list_files(result, provenance)
    flags = flag_words([each for each in provenance.parameters if each.name not in files], result.parameters)
    for name, (file, _) in files.items():
        flags.append([file_flag(name), file])
        needs += f" The {name} are too many to print here, so it reads them from {file}, which is in the report's zip."
    commands.append([["walkscope", "run", result.analysis], *([word] for word in source), *flags])
    return Recipe(shell_lines(*commands), needs)


def list_files(result: Result, provenance: Provenance) -> dict[str, tuple[str, str]]:
    """The name and the text of a file for each list of nodes that would fill pages, or be too long for a shell."""
    lists = (each for each in provenance.parameters if isinstance(each, Nodes) and result.parameters.get(each.name))
    texts = {each.name: each.as_text(result.parameters[each.name]) for each in lists}
    return {name: (f"{name}.txt", text) for name, text in texts.items() if len(text) > _LONGEST_LIST}


def _as_path(name: str) -> str:
    return f"./{name}" if name.startswith("-") else name


def flag_words(parameters: Sequence[Parameter], values: Mapping[str, Any]) -> list[list[str]]:
    texts = {
        flag(each.name): each.as_text(values[each.name]) for each in parameters if values.get(each.name) is not None
    }
    return [[f"{name}={text}"] if text.startswith("-") else [name, text] for name, text in texts.items()]
