"""Where a result goes: to reports, and to standard output as a summary or as JSON."""

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from sampler_core.errors import InputError
from sampler_core.reports.formats import FORMATS, check_writable, format_of, write_by_name
from sampler_core.results.result import Result
from sampler_core.wording import listed
from webapp.cli.printing import tell
from webapp.cli.progress import progress_line
from webapp.cli.summary import print_summary


def add_output_flags(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    group = parser.add_argument_group("output")
    group.add_argument("--json", action="store_true", help="Print the whole result as JSON, in place of the summary.")
    text = f"Write a report, in the format of its extension: {listed(FORMATS, joiner='or')}. May be repeated."
    group.add_argument("--report", metavar="OUT", type=Path, action="append", default=[], help=text)
    return group


def check_outputs(reports: Sequence[Path], other_outputs: Sequence[Path], inputs: Sequence[Path | None]) -> None:
    """Refuse, before the work, a file that cannot or must not be written."""
    for path in reports:
        format_of(path)
    outputs = [*reports, *other_outputs]
    for path in outputs:
        if path.exists() and any(source is not None and source.exists() and path.samefile(source) for source in inputs):
            raise InputError(f"Cannot write {path}: it is an input of this run.")
        check_writable(path)
    if len({path.resolve() for path in outputs}) < len(outputs):
        raise InputError("One file is named twice as an output. Give each output a name of its own.")


def write_reports(result: Result, paths: Sequence[Path]) -> None:
    """Do this before printing, so that a reader who closes the pipe early does not lose the files."""
    for path in paths:
        with progress_line("Writing") as progress:
            write_by_name(result, path, progress)
        tell([f"Wrote {path}."])


def print_result(result: Result, *, as_json: bool) -> None:
    if not as_json:
        print_summary(result)
        return
    from sampler_core.reports.csv_and_json import json_bytes  # a summary needs no JSON encoder

    sys.stdout.buffer.write(json_bytes(result))
