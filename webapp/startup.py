"""What every server process does first."""

import os
import warnings

import django


def start_django() -> None:
    """Load the settings and check the data folder. Raises InputError."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "webapp.settings"
    # WhiteNoise finds static files where they are installed, so nothing is ever collected.
    warnings.filterwarnings("ignore", "No directory at", module="django.core.handlers.base")
    django.setup()

    from webapp import storage

    storage.prepare()
