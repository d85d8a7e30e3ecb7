"""`walkscope crawl`: a question about a graph that can only be asked about one node at a time."""

import argparse
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from pathlib import Path

from sampler_core.crawling.inquiries.base import Inquiry
from sampler_core.crawling.parameters import CRAWL_PARAMETERS, GUEST_PARAMETERS, START
from sampler_core.crawling.running import INQUIRIES, Crawl, find_inquiry
from sampler_core.crawling.sources.edge_table import TABLE_PARAMETERS
from sampler_core.crawling.sources.opening import FORMS
from sampler_core.parameters.base import Parameter
from sampler_core.waiting import TimeLeft
from sampler_core.wording import counted, listed
from webapp.cli.flags import Parser, add_flags, given_values
from webapp.cli.outputs import add_output_flags, check_outputs, print_result, write_reports
from webapp.cli.printing import escape_what_the_terminal_lacks, tell, tell_notes, warn
from webapp.cli.progress import progress_line

_SECONDS_A_REDRAW = 0.2
# Where the progress goes to a file, as that of a crawl of many hours often does.
_SECONDS_A_LOG_LINE = 30


def main(arguments: list[str]) -> None:
    escape_what_the_terminal_lacks()
    if not arguments or arguments[0].startswith("-"):
        _without_an_analysis(arguments)
    inquiry = find_inquiry(arguments[0])
    flags = _parser(inquiry).parse_args(arguments[1:])
    given = given_values(flags, [START, *(each for group in _groups(inquiry).values() for each in group)])
    check_outputs(flags.report, [path for path in (flags.save, flags.journal) if path], [])

    # Whatever the user's own code prints must not end up in the JSON.
    with redirect_stdout(sys.stderr):
        crawl = Crawl(inquiry.name, flags.source, given, flags.journal, flags.save)
        if flags.journal is None:
            tell_notes(["Without --journal no reply is kept, so a crawl that stops must pay for everything again."])
        try:
            with _shown(crawl):
                result = crawl.run(warn=lambda sentence: warn("Warning", [sentence]))
        except KeyboardInterrupt:
            kept = f" The same command goes on from {flags.journal}." if flags.journal else ""
            tell([f"Stopped after {counted(crawl.queries, 'query', 'queries')}.{kept}"])
            raise
    tell([_costs(crawl), *([f"Wrote {flags.save}."] if flags.save else [])])
    tell_notes(result.notes)
    write_reports(result, flags.report)
    print_result(result, as_json=flags.json)


def _groups(inquiry: type[Inquiry]) -> dict[str, list[Parameter]]:
    return {
        "the crawl": [parameter for parameter in (*CRAWL_PARAMETERS, *inquiry.parameters()) if parameter is not START],
        "being a good guest": list(GUEST_PARAMETERS),
        "a database": list(TABLE_PARAMETERS),
    }


def _parser(inquiry: type[Inquiry]) -> Parser:
    parser = Parser(f"crawl {inquiry.name}", inquiry.description)
    parser.add_argument("source", metavar="SOURCE", help=f"What to ask: {FORMS}.")
    parser.add_argument("--start", metavar="NAME", action="append", help=f"{START.help} May be repeated.")
    text = "Keep every reply in this file, so that the same command goes on where it stopped."
    parser.add_argument("--journal", metavar="FILE", type=Path, help=text)
    text = "The same as --directed false."
    parser.add_argument("--undirected", dest="directed", action="store_const", const="false", help=text)
    for title, parameters in _groups(inquiry).items():
        add_flags(parser, title, parameters)
    text = "Write the part of the graph that the crawl saw, for the explorer. The name must end in .graphml."
    add_output_flags(parser).add_argument("--save", metavar="OUT", type=Path, help=text)
    return parser


def _without_an_analysis(arguments: list[str]) -> None:
    parser = Parser(
        "crawl",
        "Crawl a graph that cannot be downloaded. `walkscope crawl ANALYSIS --help` lists the flags.",
        usage="%(prog)s ANALYSIS SOURCE --start NAME --budget N --journal FILE [flags]",
        epilog="\n".join(["analyses:", *(f"  {name:9}{each.description}" for name, each in INQUIRIES.items())]),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.parse_known_args(arguments)
    parser.error(f"name an analysis first: {listed(INQUIRIES, joiner='or')}")


@contextmanager
def _shown(crawl: Crawl) -> Iterator[None]:
    """From a thread of its own, so that the line stays true while the crawl waits for its source."""
    ended, time_left = threading.Event(), TimeLeft()

    def follow() -> None:
        logged = time.monotonic()
        while not ended.wait(_SECONDS_A_REDRAW):
            status = _status(crawl, time_left)
            show(crawl.queries / crawl.budget, status)
            if not sys.stderr.isatty() and time.monotonic() - logged > _SECONDS_A_LOG_LINE:
                logged = time.monotonic()
                tell([status])

    with progress_line("Crawling") as show:
        follower = threading.Thread(target=follow, daemon=True)
        follower.start()
        try:
            yield
        finally:
            ended.set()
            follower.join()


def _status(crawl: Crawl, time_left: TimeLeft) -> str:
    if not crawl.new_queries:
        time_left.restart()  # the journal's pace says nothing of the source's
    trouble = crawl.pacer.waiting()
    outlook = "{}, waiting {:.0f} s".format(*trouble) if trouble else time_left.at(crawl.queries / crawl.budget)
    return "; ".join(filter(None, [f"{crawl.queries:,} of {crawl.budget:,} queries", outlook, crawl.headline]))


def _costs(crawl: Crawl) -> str:
    sentence = f"Asked the source about {counted(crawl.new_queries, 'node')}"
    if crawl.queries > crawl.new_queries:
        sentence += f", and took {crawl.queries - crawl.new_queries:,} from the journal"
    retried = f" Tried again after {counted(crawl.pacer.retried, 'passing failure')}." if crawl.pacer.retried else ""
    return f"{sentence}.{retried}"
