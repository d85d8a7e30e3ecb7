"""What every server process does first, and how it shows that it is alive."""

import os
import warnings
from contextlib import suppress
from pathlib import Path

import django

from webapp import environment


def start_django() -> None:
    """Load the settings and check the data folder. Raises InputError."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "webapp.settings"
    # WhiteNoise finds static files where they are installed, so nothing is ever collected.
    warnings.filterwarnings("ignore", "No directory at", module="django.core.handlers.base")
    django.setup()

    from webapp.storage import data_folder

    data_folder.prepare()


def pulse() -> None:
    """Show a container's health check that this process is still going round."""
    if path := environment.text("WALKSCOPE_PULSE_FILE"):
        with suppress(OSError):
            Path(path).touch()
