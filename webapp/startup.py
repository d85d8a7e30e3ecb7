"""What every server process does first, and how it shows that it is alive."""

import logging
import os
import warnings
from contextlib import suppress
from pathlib import Path

import django
from django.conf import settings

from webapp import environment


def start_django() -> None:
    """Load the settings and check the data folder. Raises InputError."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "webapp.settings"
    # WhiteNoise finds static files where they are installed, so nothing is ever collected.
    warnings.filterwarnings("ignore", "No directory at", module="django.core.handlers.base")
    django.setup()

    from webapp.database import timeouts
    from webapp.storage import data_folder

    timeouts.install()
    data_folder.prepare()
    if kind := settings.SQLITE_NETWORK_FILE_SYSTEM:
        logging.getLogger(__name__).warning(
            "The database %s is on a network file system (%s). Walkscope uses SQLite's slower, safer journal there, "
            "but a lost connection can still damage it. Move the data folder to a local disk, and name it with "
            "--data-dir or WALKSCOPE_DATA_DIR.",
            settings.DATABASES["default"]["NAME"],
            kind,
        )


def pulse() -> None:
    """Show a container's health check that this process is still going round."""
    if path := environment.text("WALKSCOPE_PULSE_FILE"):
        with suppress(OSError):
            Path(path).touch()
