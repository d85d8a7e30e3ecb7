import time
from typing import Any

from django.core.management.base import BaseCommand

from webapp.jobs.sweep import INTERVAL_SECONDS, sweep
from webapp.startup import pulse


class Command(BaseCommand):
    help = "Keep requeueing jobs whose worker died or whose message was lost. `walkscope serve` does this itself."
    requires_system_checks = []

    def handle(self, *arguments: Any, **options: Any) -> None:
        while True:
            sweep()
            pulse()
            time.sleep(INTERVAL_SECONDS)
