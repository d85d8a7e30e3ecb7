from typing import Any

from django.core.management.base import BaseCommand

from webapp.database.upgrading import migrate


class Command(BaseCommand):
    help = "Migrate the database, unless a newer Walkscope has written it. `walkscope serve` does this itself."
    requires_system_checks = []

    def handle(self, *arguments: Any, **options: Any) -> None:
        migrate()
