#!/usr/bin/env python
"""Django's command line, for the data folder that WALKSCOPE_DATA_DIR names."""

import sys

from django.core.management import execute_from_command_line

from sampler_core import InputError
from webapp.startup import start_django

if __name__ == "__main__":
    try:
        start_django()
    except InputError as error:
        sys.exit(str(error))
    execute_from_command_line()
