"""Columns that hold the same in SQLite and in PostgreSQL."""

import json
from typing import Any

from django.db import models


class Document(models.JSONField):
    """JSON as text. PostgreSQL's own type reorders keys, turns 1e22 into an integer and refuses NUL."""

    def db_type(self, connection: Any) -> str:
        return "text"

    def get_db_prep_value(self, value: Any, connection: Any, prepared: bool = False) -> str:
        return json.dumps(value)


class Sentence(models.TextField):
    """Text that may quote a user's file."""

    def get_prep_value(self, value: Any) -> Any:
        return super().get_prep_value(value).replace("\0", "\N{REPLACEMENT CHARACTER}")
