"""Bringing the database up to this release."""

from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from sampler_core.errors import InputError


def migrate() -> None:
    """A database that a newer release has migrated is refused untouched."""
    try:
        executor = MigrationExecutor(connection)
    except DatabaseError as error:
        raise InputError(f"Cannot open the database {connection.settings_dict['NAME']}: {error}.") from None
    if strange := set(executor.loader.applied_migrations) - set(executor.loader.disk_migrations):
        raise InputError(
            f"The database {connection.settings_dict['NAME']} was written by a newer Walkscope (it has the migration "
            f"{'.'.join(min(strange))}). Upgrade Walkscope."
        )
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", verbosity=0, skip_checks=True, interactive=False)
