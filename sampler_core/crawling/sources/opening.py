"""Finding the source that a user names."""

import re
from collections.abc import Mapping
from typing import Any

from sampler_core.crawling.sources.base import Source
from sampler_core.crawling.sources.edge_table import TABLE_PARAMETERS, EdgeTable, PostgresTable, SqliteTable
from sampler_core.crawling.sources.own_code import OwnCode, load
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph

FORMS = "file.py:name, package.module:name, sqlite:///FILE, postgresql://… or mediawiki:URL"
_CODE = re.compile(r"(.+\.py|\w+(\.\w+)*):\w+(\.\w+)*")


def open_source(given: Any, values: Mapping[str, Any]) -> Source:
    source = _named(given, values) if isinstance(given, str) else _passed(given)
    if not isinstance(source, EdgeTable):
        for parameter in TABLE_PARAMETERS:
            if values[parameter.name] != parameter.default:
                raise InputError(f"{parameter.name} applies only to a database.", parameter=parameter.name)
    return source


def _passed(code: Any) -> Source:
    if isinstance(code, Graph):
        raise InputError("A Graph is already whole, and needs no crawl. Use sampler_core.run.", parameter="source")
    return OwnCode(code)


def _named(address: str, values: Mapping[str, Any]) -> Source:
    if address.startswith("sqlite://"):
        return SqliteTable(address, values)
    if address.startswith(("postgresql://", "postgres://")):
        return PostgresTable(address, values)
    if address.startswith("mediawiki:"):
        from sampler_core.crawling.sources.mediawiki import MediaWiki  # the HTTP client is slow to load

        return MediaWiki(address, values)
    if _CODE.fullmatch(address):
        return load(address)
    # The address is not quoted, as it may hold a password.
    raise InputError(f"The source must have one of the forms {FORMS}.", parameter="source")
