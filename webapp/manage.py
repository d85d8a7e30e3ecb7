"""Django's command line. Without a clone, and so without manage.py, it is `python -m webapp.manage`."""

import sys

from django.core.management import execute_from_command_line

from sampler_core import InputError
from webapp.startup import start_django


def main() -> None:
    try:
        start_django()
        execute_from_command_line()
    except InputError as error:
        sys.exit(str(error))


if __name__ == "__main__":
    main()
