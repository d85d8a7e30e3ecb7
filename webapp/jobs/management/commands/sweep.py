"""Housekeeping as a process of its own. Deployments know it as `sweep`."""

import time
from typing import Any

from django.core.management.base import BaseCommand

from webapp.jobs.housekeeping import INTERVAL_SECONDS, make_round
from webapp.startup import pulse


class Command(BaseCommand):
    help = "Keep requeueing jobs whose worker died or whose message was lost. `walkscope serve` does this itself."
    requires_system_checks = []

    def handle(self, *arguments: Any, **options: Any) -> None:
        while True:
            make_round()
            pulse()
            time.sleep(INTERVAL_SECONDS)
