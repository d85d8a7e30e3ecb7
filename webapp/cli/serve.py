"""`walkscope serve`: the explorer on this machine."""

import os
import sys

from sampler_core.errors import InputError
from sampler_core.parameters.scalars import Integer
from webapp import environment
from webapp.cli.flags import Parser
from webapp.startup import start_django

PORT = Integer(
    name="port",
    label="Port",
    help="The port to listen on, or 0 for any free one. Default: 8765.",
    default=8765,
    maximum=65_535,
)


def main(arguments: list[str]) -> None:
    parser = Parser("serve", "Start the explorer on this machine. Ctrl-C stops it.")
    parser.add_argument("--port", metavar="N", default=PORT.default, help=PORT.help)
    parser.add_argument(
        "--host", default="127.0.0.1", help="The address to listen on. Beyond loopback it needs accounts."
    )
    parser.add_argument("--data-dir", metavar="DIR", help="Where graphs and runs are kept. Default: a per-user folder.")
    parser.add_argument("--no-browser", action="store_true", help="Do not open the page.")
    flags = parser.parse_args(arguments)
    if sys.platform == "win32":
        raise InputError("The explorer's server does not run on Windows itself: start it in WSL, or with Docker.")
    port = PORT.parse(flags.port)
    environment.check_listening(flags.host)
    if flags.data_dir:
        os.environ["WALKSCOPE_DATA_DIR"] = flags.data_dir
    # These are common names, and may be set for another program altogether.
    for variable in ("DATABASE_URL", "REDIS_URL", "CELERY_BROKER_URL", "CELERY_RESULT_BACKEND", "GUNICORN_CMD_ARGS"):
        os.environ.pop(variable, None)
    start_django()

    from webapp.launcher.launch import launch

    launch(flags.host, port, open_page=not flags.no_browser)
