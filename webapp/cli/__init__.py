"""The `walkscope` command. Each subcommand is a module here with `main(arguments)`, imported only when it runs."""

import argparse
import errno
import os
import sys
from importlib import import_module

from sampler_core import InputError, __version__
from sampler_core.wording import listed, printable, quoted

COMMANDS = {
    "serve": "start the explorer on this machine (the default)",
    "inspect": "show how a file is read",
    "run": "run an analysis on a file",
    "crawl": "ask about a graph that cannot be downloaded",
    "generate": "make a synthetic graph",
}
# The last two are what a shell reports for SIGINT and SIGPIPE. Windows has no SIGPIPE to ask.
_BAD_INPUT, _INTERRUPTED, _PIPE_CLOSED = 2, 130, 141


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    try:
        _dispatch(arguments)
        sys.stdout.flush()
    except InputError as error:
        return _complain(str(error))
    except KeyboardInterrupt:
        return _INTERRUPTED
    except OSError as error:
        if error.errno is None:
            raise
        _abandon_output()
        if _is_closed_pipe(error):
            return _PIPE_CLOSED
        return _complain(f"Cannot use {error.filename}: {error.strerror}." if error.filename else f"{error.strerror}.")
    return 0


def _dispatch(arguments: list[str]) -> None:
    first = arguments[0] if arguments else "--"
    if first in ("-h", "--help", "--version"):
        _overview().parse_args(arguments)
    command, rest = ("serve", arguments) if first.startswith("-") else (first, arguments[1:])
    if command not in COMMANDS:
        raise InputError(f"There is no command {quoted(command)}. Choose from {listed(COMMANDS, joiner='or')}.")
    import_module(f"{__name__}.{command}").main(rest)


def _overview() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="walkscope", description="Answer questions about a graph by walking on it.")
    parser.add_argument("--version", action="version", version=f"walkscope {__version__}")
    commands = parser.add_subparsers(metavar="COMMAND")
    for name, summary in COMMANDS.items():
        commands.add_parser(name, help=summary)
    return parser


def _is_closed_pipe(error: OSError) -> bool:
    """Whoever read the output, such as `head`, has had enough. Windows calls that an invalid argument."""
    is_invalid_write = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and is_invalid_write)


def _abandon_output() -> None:
    """If the output cannot be written, Python would try once more at exit, and complain."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def _complain(sentence: str) -> int:
    print(f"walkscope: {printable(sentence)}", file=sys.stderr)
    return _BAD_INPUT
