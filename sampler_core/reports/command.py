"""The shell command that gives a result's numbers again."""

import re
import shlex
from collections.abc import Mapping, Sequence
from typing import Any

from sampler_core.generators.registry import find_generator
from sampler_core.parameters.base import Parameter
from sampler_core.parameters.node_lists import Nodes
from sampler_core.reports.flags import file_flag, flag, reading_flags
from sampler_core.results.provenance import Provenance, Recipe
from sampler_core.results.result import Result
from sampler_core.wording import quoted

# What the graph is called in a report's zip.
GRAPH_FILE = "graph.graphml"
_LINE = 88
_LONGEST_LIST = 10_000
# A long word is cut, after a comma if it can be, into pieces that the shell joins again. So no page has to wrap it.
_PIECE = re.compile(r".{1,68}\Z|.{1,67},|.{68}", re.DOTALL)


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
        origin, source = {}, [GRAPH_FILE]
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
    return Recipe(" &&\n".join(map(shell_lines, commands)), needs)


def list_files(result: Result, provenance: Provenance) -> dict[str, tuple[str, str]]:
    """The name and the text of a file for each list of nodes that would fill pages, or be too long for a shell."""
    lists = (each for each in provenance.parameters if isinstance(each, Nodes) and result.parameters.get(each.name))
    texts = {each.name: each.as_text(result.parameters[each.name]) for each in lists}
    return {name: (f"{name}.txt", text) for name, text in texts.items() if len(text) > _LONGEST_LIST}


def shell_word(text: str) -> str:
    """Quoted for sh. With control characters it is quoted for bash and zsh, so that they need not be printed."""
    if text.isprintable():
        return shlex.quote(text)
    encoded = (c if c.isprintable() and c not in "'\\" else _escapes(c) for c in text)
    return f"$'{''.join(encoded)}'"


def _escapes(character: str) -> str:
    return "".join(f"\\x{byte:02x}" for byte in character.encode(errors="surrogateescape"))


def _as_path(name: str) -> str:
    return f"./{name}" if name.startswith("-") else name


def flag_words(parameters: Sequence[Parameter], values: Mapping[str, Any]) -> list[list[str]]:
    texts = {
        flag(each.name): each.as_text(values[each.name]) for each in parameters if values.get(each.name) is not None
    }
    return [[f"{name}={text}"] if text.startswith("-") else [name, text] for name, text in texts.items()]


def shell_lines(groups: list[list[str]]) -> str:
    """One command, quoted and wrapped. The words of a group stay on one line."""
    lines = [" ".join(groups[0])]
    for group in groups[1:]:
        text = " ".join(map(_in_pieces, group))
        if len(lines[-1]) + len(text) < _LINE:
            lines[-1] += f" {text}"
        else:
            lines.append(f"  {text}")
    return " \\\n".join(lines)


def _in_pieces(word: str) -> str:
    return "\\\n".join(map(shell_word, _PIECE.findall(word) or [""]))
