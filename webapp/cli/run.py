"""`walkscope run`: one analysis on one file, without a server."""

import argparse
import os
from itertools import count
from pathlib import Path

from sampler_core.analyses.provenance import with_provenance
from sampler_core.analyses.registry import all_analyses, find_analysis
from sampler_core.engine.analysis import Analysis
from sampler_core.engine.driver import execute
from sampler_core.engine.plan import Plan
from sampler_core.engine.threads import THREADS, thread_count
from sampler_core.errors import InputError
from sampler_core.reports.formats import write_whole
from sampler_core.results.parts import Download
from sampler_core.results.result import Result
from sampler_core.sweeps.plan import plan_run
from sampler_core.sweeps.request import parse_request, run_parameters
from sampler_core.wording import listed, quoted
from webapp.cli.flags import Parser, add_flags, given_values, list_files
from webapp.cli.outputs import add_output_flags, check_outputs, print_result, write_reports
from webapp.cli.printing import escape_what_the_terminal_lacks, tell, tell_notes
from webapp.cli.progress import progress_line
from webapp.cli.reading import add_reading_flags, in_flags, reading_from_flags, tell_doubts

_SWEEPS = "Give one numeric flag a comma-separated list to compare the results at each value."


def main(arguments: list[str]) -> None:
    escape_what_the_terminal_lacks()
    if not arguments or arguments[0].startswith("-") or Path(arguments[0]).suffix:
        _without_an_analysis(arguments)
    analysis = find_analysis(arguments[0])
    flags = _parser(analysis).parse_args(arguments[1:])

    # Whatever can be refused without the graph is refused before reading it.
    given, threads = given_values(flags, run_parameters(analysis)), thread_count(flags.threads)
    parse_request(analysis, given)
    if flags.save and type(analysis).download is Analysis.download:
        raise InputError(f"{analysis.name} offers no file to save. Use --report for its numbers.")
    check_outputs(flags.report, flags.save, [flags.file, flags.node_table, *list_files(flags, analysis.parameters)])

    with progress_line("Reading"):
        graph = reading_from_flags(flags).graph
    tell_notes(map(in_flags, graph.notes))
    tell_doubts(graph.doubts)
    with progress_line("Walking") as progress:
        plan = plan_run(analysis, graph, given)
        result = with_provenance(execute(plan, threads, progress), analysis, graph)
    tell_notes(result.notes)

    write_reports(result, flags.report)
    try:
        _save_all(plan, result, flags.save)
    finally:
        print_result(result, as_json=flags.json)
    if result.downloads and not flags.save and not flags.json:
        tell(f"{download.label}: add --save {download.name}" for download in result.downloads)


def _parser(analysis: Analysis) -> Parser:
    parser = Parser(f"run {analysis.name}", f"{analysis.description} {_SWEEPS}")
    add_flags(parser, "the analysis", [*run_parameters(analysis), THREADS])
    text = "Write a file that the result offers, such as the walks. The end of its name says which. May be repeated."
    add_output_flags(parser).add_argument("--save", metavar="OUT", type=Path, action="append", default=[], help=text)
    add_reading_flags(parser)
    return parser


def _without_an_analysis(arguments: list[str]) -> None:
    analyses = all_analyses()
    lines = [
        f"  {analysis.name:11}{' '.join(question.text for question in analysis.questions)}" for analysis in analyses
    ]
    parser = Parser(
        "run",
        "Run an analysis on a file. `walkscope run ANALYSIS --help` lists its flags.",
        usage="%(prog)s ANALYSIS FILE [flags]",
        epilog="\n".join(["analyses:", *lines]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.parse_known_args(arguments)
    parser.error(f"name an analysis first: {listed((analysis.name for analysis in analyses), most=30, joiner='or')}")


def _save_all(plan: Plan, result: Result, paths: list[Path]) -> None:
    """What a result offers is known only after the run, so a name that fits nothing must not cost the run."""
    if paths and not result.downloads:
        raise InputError(f"This result of {result.analysis} offers no file to save. Use --report for its numbers.")
    for path in paths:
        named = [download for download in result.downloads if path.name.endswith(download.name)]
        alike = named or [each for each in result.downloads if Path(each.name).suffix == path.suffix.lower()]
        if len(alike) == 1:
            _save(plan, result, alike[0], path)
            continue
        names = listed((download.name for download in result.downloads), joiner="or")
        tell([f"{quoted(path.name)} does not end in {names}, so each file that it may mean gets a name of its own."])
        for download in alike or result.downloads:
            stems = (path.stem + (f"-{number}" if number > 1 else "") for number in count(1))
            beside = (path.with_name(f"{stem}-{download.name}") for stem in stems)
            _save(plan, result, download, next(each for each in beside if not os.path.lexists(each)))


def _save(plan: Plan, result: Result, download: Download, path: Path) -> None:
    with progress_line("Writing") as progress:
        write_whole(path.resolve(), plan.analysis.download(plan.study, result, download.name, progress))
    tell([f"Wrote {path}."])
