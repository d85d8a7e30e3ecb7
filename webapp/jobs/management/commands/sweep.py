import time
from typing import Any

from django.core.management.base import BaseCommand

from webapp.jobs.sweep import INTERVAL_SECONDS, sweep


class Command(BaseCommand):
    help = "Keep requeueing jobs whose worker died or whose message was lost. `walkscope serve` does this itself."

    def handle(self, *arguments: Any, **options: Any) -> None:
        while True:
            sweep()
            time.sleep(INTERVAL_SECONDS)
