"""A table of edges in SQLite or PostgreSQL as a source. It is only ever read."""

import re
import sqlite3
from abc import abstractmethod
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from typing import Any
from urllib.parse import quote

from sampler_core.crawling.failures import PassingError
from sampler_core.crawling.replies import INCOMING, NEIGHBOURS, VALUE, links_of, value_of
from sampler_core.crawling.sources.base import Send, Source
from sampler_core.errors import InputError
from sampler_core.parameters.scalars import Text
from sampler_core.wording import quoted

TABLE_PARAMETERS = (
    Text(name="table", label="Table", help="The table or view with a row for each edge.", default="edges"),
    Text(name="source_column", label="From", help="Its column with the node that an edge leaves.", default="source"),
    Text(name="target_column", label="To", help="Its column with the node that an edge enters.", default="target"),
    Text(name="node_table", label="Node table", help="A table with a row for each node.", default="nodes"),
    Text(name="node_column", label="Node column", help="Its column with the node's name.", default="id"),
    Text(name="value_column", label="Value column", help="Its column with the node's value.", automatic="no values"),
)


class EdgeTable(Source):
    directed = False

    def __init__(self, database: str, values: Mapping[str, Any]) -> None:
        edges = (values["table"], values["source_column"], values["target_column"])
        nodes = (values["node_table"], values["node_column"], values["value_column"])
        if edges[1] == edges[2]:
            raise InputError("source_column and target_column must be two different columns.")
        self.identity = "{} (table {}, from {} to {})".format(database, *edges)
        self.questions = {NEIGHBOURS: NEIGHBOURS, INCOMING: INCOMING}
        self._lookups = {NEIGHBOURS: edges, INCOMING: (edges[0], edges[2], edges[1])}
        if values["value_column"] is not None:
            self.questions[VALUE], self._lookups[VALUE] = "value {2} of {0} by {1}".format(*nodes), nodes
        self._timeout = values["timeout"]
        self._idle: SimpleQueue[Any] = SimpleQueue()

    def ask(self, question: str, subject: Any, send: Send) -> Any:
        rows = send(lambda: self._rows(str(subject), *self._lookups[question]))
        # A database may hold 7 equal to 007, or a equal to A. Names are text, and only the same text counts.
        cells = [cell for key, cell in rows if _as_text(key) == str(subject)]
        if question != VALUE:
            return links_of([_as_text(cell) for cell in cells])
        if len(distinct := {value_of(_as_number(cell)) for cell in cells}) > 1:
            raise InputError(f"The node table gives it {len(distinct)} different values.")
        return next(iter(distinct), None)

    def close(self) -> None:
        while not self._idle.empty():
            self._idle.get().close()

    def _rows(self, node: str, table: str, key: str, wanted: str) -> list[Any]:
        try:
            connection = self._idle.get_nowait()
        except Empty:
            connection = self._connect()
        try:
            rows = self._select(connection, node, table, key, wanted)
        except BaseException:
            connection.close()
            raise
        self._idle.put(connection)
        return rows

    @abstractmethod
    def _connect(self) -> Any: ...

    @abstractmethod
    def _select(self, connection: Any, node: str, table: str, key: str, wanted: str) -> list[Any]:
        """The columns `key` and `wanted` of the rows whose key is the node."""


class SqliteTable(EdgeTable):
    def __init__(self, address: str, values: Mapping[str, Any]) -> None:
        name = address.partition("://")[2]
        # Three slashes begin a relative path and four a whole one, but three before a whole one are an easy slip.
        paths = [path for path in (Path(name.removeprefix("/")), Path(name)) if path.is_file()]
        if not paths:
            raise InputError(f"There is no file {quoted(name.removeprefix('/'))}.", parameter="source")
        self._path = paths[0].resolve()
        self.title, self.address = f"the table {values['table']} in {self._path.name}", address
        super().__init__(str(self._path), values)

    def _connect(self) -> Any:
        try:
            return sqlite3.connect(f"{self._path.as_uri()}?mode=ro", self._timeout, uri=True, check_same_thread=False)
        except sqlite3.Error as error:
            raise InputError(f"SQLite says: {error}.") from None

    def _select(self, connection: Any, node: str, table: str, key: str, wanted: str) -> list[Any]:
        # A column without a type does not find a number by its text.
        number = int(node) if re.fullmatch(r"-?[0-9]{1,19}", node) and abs(int(node)) < 2**63 else node
        # Without the table's name before it, SQLite would take an unknown column for a piece of text.
        key, wanted = (f"{_identifier(table)}.{_identifier(column)}" for column in (key, wanted))
        statement = f"SELECT {key}, {wanted} FROM {_identifier(table)} WHERE {key} IN (?, ?)"
        try:
            return connection.execute(statement, (node, number)).fetchall()
        except sqlite3.Error as error:
            if getattr(error, "sqlite_errorname", "").startswith("SQLITE_BUSY"):
                raise PassingError("the database is locked") from None
            raise InputError(f"SQLite says: {error}.") from None


class PostgresTable(EdgeTable):
    def __init__(self, address: str, values: Mapping[str, Any]) -> None:
        try:
            import psycopg
        except ImportError:
            raise InputError('PostgreSQL needs its driver. Install it with: pip install "psycopg[binary]"') from None
        try:
            parts = psycopg.conninfo.conninfo_to_dict(address)
        except psycopg.Error:  # its words may quote the password
            raise InputError("This is not the address of a PostgreSQL database.", parameter="source") from None
        if "@" in f"{parts.get('host')}{parts.get('port')}{parts.get('dbname')}":
            raise InputError("In a PostgreSQL address, write @ in a password as %40, and / as %2F.", parameter="source")
        safe = {name: quote(str(parts.get(name, "")), safe=",") for name in ("user", "host", "port", "dbname")}
        place = f"{safe['host']}{':' * bool(safe['port'])}{safe['port']}/{safe['dbname']}"
        place += f"?service={quote(str(parts['service']))}" if "service" in parts else ""
        self.title = f"the table {values['table']} in {parts.get('dbname') or 'PostgreSQL'}"
        self.address = f"postgresql://{safe['user']}{'@' * bool(safe['user'])}{place}"
        self._driver, self._secret_address, self._has_connected = psycopg, address, False
        super().__init__(f"postgresql://{place}", values)

    def _connect(self) -> Any:
        try:
            connection = self._driver.connect(
                self._secret_address,
                autocommit=True,
                connect_timeout=max(2, round(self._timeout)),
                cursor_factory=self._driver.RawCursor,  # takes a % in a name as it stands
            )
            connection.execute("SET default_transaction_read_only = on")
            connection.execute(f"SET statement_timeout = {max(1, round(1000 * self._timeout))}")
        except self._driver.Error as error:
            raise self._failure(error) from None
        self._has_connected = True
        return connection

    def _select(self, connection: Any, node: str, table: str, key: str, wanted: str) -> list[Any]:
        key, wanted, relation = _identifier(key), _identifier(wanted), _identifier(table)
        try:
            if "." in table and not connection.execute("SELECT to_regclass($1)", (relation,)).fetchone()[0]:
                relation = ".".join(map(_identifier, table.split(".", 1)))
            statement = f"SELECT {key}::text, {wanted}::text FROM {relation} WHERE {key} = $1"
            return connection.execute(statement, (node,)).fetchall()
        except self._driver.Error as error:
            # The name is no value of the column's type, so no row can hold it.
            if isinstance(error, self._driver.DataError) and "$1" in (error.diag.context or ""):
                return []
            raise self._failure(error) from None

    def _failure(self, error: Exception) -> Exception:
        """The driver gives a wrong password the same class as a lost connection."""
        words = str(error).partition("\n")[0].rstrip(".")
        passing = self._has_connected and isinstance(error, self._driver.OperationalError)
        return PassingError(words) if passing else InputError(f"PostgreSQL says: {words}.")


def _identifier(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def _as_text(cell: Any) -> str:
    """A column of whole numbers that once had a gap is often stored as floats."""
    if isinstance(cell, bytes) or (isinstance(cell, float) and not cell.is_integer()):
        raise InputError(f"A node's name must be text or a whole number, not {quoted(repr(cell))}.")
    return "" if cell is None else str(int(cell) if isinstance(cell, float) else cell)


def _as_number(cell: Any) -> Any:
    """Text that spells no number is left for `value_of` to refuse."""
    if isinstance(cell, str):
        with suppress(ValueError):
            return float(cell)
        return {"": None, "true": True, "false": False}.get(cell.strip().lower(), cell)
    return cell
