"""`walkscope run`: one analysis on one file, without a server."""

import argparse
import atexit
import gc
import os
import sys
from itertools import count
from pathlib import Path

from sampler_core.analyses.registry import all_analyses, find_analysis
from sampler_core.engine.analysis import Analysis
from sampler_core.engine.driver import execute
from sampler_core.engine.plan import Plan
from sampler_core.engine.threads import THREADS, thread_count
from sampler_core.errors import InputError
from sampler_core.reports.formats import FORMATS, check_writable, format_of, write_report, write_whole
from sampler_core.results.parts import Download
from sampler_core.results.result import Result
from sampler_core.sweeps.plan import plan_run
from sampler_core.sweeps.request import parse_request, run_parameters
from sampler_core.wording import listed, quoted
from webapp.cli.flags import Parser, add_flags, given_values
from webapp.cli.printing import escape_what_the_terminal_lacks, tell, tell_notes
from webapp.cli.reading import add_reading_flags, in_flags, reading_from_flags
from webapp.cli.terminal import print_summary, progress_line

_SWEEPS = "Give one numeric flag a comma-separated list to compare the results at each value."


def main(arguments: list[str]) -> None:
    # At its exit Python would search all of Numba's objects for garbage, which takes longer than a small run's walks.
    atexit.register(gc.freeze)
    escape_what_the_terminal_lacks()
    if not arguments or arguments[0].startswith("-") or Path(arguments[0]).suffix:
        _without_an_analysis(arguments)
    analysis = find_analysis(arguments[0])
    flags = _parser(analysis).parse_args(arguments[1:])

    # Whatever can be refused without the graph is refused before reading it.
    given, threads = given_values(flags, run_parameters(analysis)), thread_count(flags.threads)
    parse_request(analysis, given)
    formats = [format_of(path) for path in flags.report]
    if flags.save and type(analysis).download is Analysis.download:
        raise InputError(f"{analysis.name} offers no file to save. Use --report for its numbers.")
    outputs = [*flags.report, *flags.save]
    for path in outputs:
        _check_output(path, [flags.file, flags.node_table])
    if len({path.resolve() for path in outputs}) < len(outputs):
        raise InputError("One file is named twice as an output. Give each --report and --save a name of its own.")

    with progress_line("Reading"):
        graph = reading_from_flags(flags).graph
    tell_notes(map(in_flags, graph.notes))
    plan = plan_run(analysis, graph, given)
    with progress_line("Walking") as progress:
        result = execute(plan, threads, progress)
    tell_notes(result.notes)

    # Files come first, so that a reader who closes the pipe early does not lose them.
    for path, format in zip(flags.report, formats, strict=True):
        with progress_line("Writing") as progress:
            write_report(format, path.resolve(), graph, result, None, progress)
        tell([f"Wrote {path}."])
    try:
        _save_all(plan, result, flags.save)
    finally:
        if flags.json:
            from sampler_core.reports.csv_and_json import json_bytes  # a summary needs no JSON encoder

            sys.stdout.buffer.write(json_bytes(result))
        else:
            print_summary(result)
    if result.downloads and not flags.save and not flags.json:
        tell(f"{download.label}: add --save {download.name}" for download in result.downloads)


def _parser(analysis: Analysis) -> Parser:
    parser = Parser(f"run {analysis.name}", f"{analysis.description} {_SWEEPS}")
    add_flags(parser, "the analysis", [*run_parameters(analysis), THREADS])
    output = parser.add_argument_group("output")
    output.add_argument("--json", action="store_true", help="Print the whole result as JSON, in place of the summary.")
    for name, text in {
        "--report": f"Write a report, in the format of its extension: {listed(FORMATS, joiner='or')}.",
        "--save": "Write a file that the result offers, such as the walks. The end of its name says which.",
    }.items():
        output.add_argument(
            name, metavar="OUT", type=Path, action="append", default=[], help=f"{text} May be repeated."
        )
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


def _check_output(path: Path, inputs: list[Path | None]) -> None:
    if path.exists() and any(source is not None and source.exists() and path.samefile(source) for source in inputs):
        raise InputError(f"Cannot write {path}: it is an input of this run.")
    check_writable(path)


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
