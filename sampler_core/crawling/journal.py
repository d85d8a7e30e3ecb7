"""The journal: an SQLite file of every reply that a source has given.

Users keep journals, so the format is a promise. Version 1 has the tables of `_SCHEMA`, with replies as JSON. It may
lack the table `settings`.
"""

import json
import sqlite3
import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from sampler_core.crawling.replies import RANDOM_NODE
from sampler_core.errors import InputError

FORMAT_VERSION = 1
# "Walk", in the place where SQLite lets a file say whose it is.
_APPLICATION_ID = 0x57616C6B
_SCHEMA = f"""
    BEGIN;
    CREATE TABLE source (identity TEXT NOT NULL);
    CREATE TABLE replies (node TEXT, question TEXT, reply TEXT NOT NULL, PRIMARY KEY (node, question));
    CREATE TABLE pages (node TEXT, request TEXT, reply TEXT NOT NULL, PRIMARY KEY (node, request));
    PRAGMA application_id = {_APPLICATION_ID};
    PRAGMA user_version = {FORMAT_VERSION};
    COMMIT;
"""
_SETTINGS = "CREATE TABLE IF NOT EXISTS settings (checksums TEXT NOT NULL, finished INTEGER NOT NULL)"
# What a lookup gives where nothing is recorded. None would not do, as it is a reply.
NOT_RECORDED: Any = object()


class Journal:
    """Open for one crawl at a time, and safe to share between its threads. Without a path it keeps nothing."""

    def __init__(self, path: Path | None, identity: str) -> None:
        self.path, self._lock = path, threading.Lock()
        if path is None:
            return
        with self._using():
            self._database = sqlite3.connect(path, timeout=0, check_same_thread=False)
        try:
            with self._using():
                self._prepare(identity)
        except BaseException:
            self.close()
            raise

    def reply(self, node: str, question: str) -> Any:
        return self._read("SELECT reply FROM replies WHERE node = ? AND question = ?", node, question)

    def record(self, node: str, question: str, reply: Any) -> None:
        """The whole reply takes the place of its pages."""
        if self.path is not None:
            with self._using(), self._database:
                self._database.execute("INSERT INTO replies VALUES (?, ?, ?)", (node, question, _as_json(reply)))
                self._database.execute("DELETE FROM pages WHERE node = ?", (node,))

    def page(self, node: str, request: str) -> Any:
        return self._read("SELECT reply FROM pages WHERE node = ? AND request = ?", node, request)

    def record_page(self, node: str, request: str, reply: Any) -> None:
        """Keep a part of a reply, which for a hub can take thousands of requests."""
        if self.path is not None:
            with self._using(), self._database:
                self._database.execute("INSERT INTO pages VALUES (?, ?, ?)", (node, request, _as_json(reply)))

    def forget(self, nodes: Iterable[str]) -> None:
        if self.path is not None:
            with self._using(), self._database:
                self._database.executemany("DELETE FROM replies WHERE node = ?", ((node,) for node in nodes))

    def some_nodes(self, count: int) -> list[str]:
        """The first node with a reply, and others spread evenly over the rest."""
        with self._using():
            rows = self._database.execute("SELECT node FROM replies WHERE question != ? ORDER BY rowid", (RANDOM_NODE,))
            nodes = list(dict.fromkeys(node for (node,) in rows))
        return nodes[:: max(1, len(nodes) // count)][:count]

    def settings(self) -> tuple[dict[str, int | None], bool]:
        """The checksums of the source's settings in the latest crawl, and whether that crawl finished."""
        with self._using():
            checksums, finished = self._database.execute("SELECT * FROM settings").fetchone() or ("{}", False)
        return json.loads(checksums), bool(finished)

    def record_settings(self, checksums: dict[str, int | None], *, finished: bool) -> None:
        with self._using(), self._database:
            self._database.execute("DELETE FROM settings")
            self._database.execute("INSERT INTO settings VALUES (?, ?)", (_as_json(checksums), finished))

    def refusal(self, cause: str) -> InputError:
        return InputError(f"Cannot use the journal {self.path}: {cause}.", parameter="journal")

    def close(self) -> None:
        if self.path is not None:
            with self._lock:
                self._database.close()

    def _prepare(self, identity: str) -> None:
        run = self._database.execute
        run("PRAGMA locking_mode = EXCLUSIVE")
        owner, version = (run(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version"))
        if owner == 0 and not run("SELECT 1 FROM sqlite_master").fetchone():
            self._database.executescript(_SCHEMA)
        elif owner != _APPLICATION_ID:
            raise self.refusal("it is a database, but not the journal of a crawl. Name a new file")
        elif version > FORMAT_VERSION:
            raise self.refusal(f"its format is version {version}, from a newer Walkscope. Upgrade to read it")
        # A journal without replies belongs to no source yet, so a slip in the first attempt costs nothing.
        in_use = "EXISTS (SELECT 1 FROM replies) OR EXISTS (SELECT 1 FROM pages)"
        if other := run(f"SELECT identity FROM source WHERE identity != ? AND ({in_use})", (identity,)).fetchone():
            raise self.refusal(
                f"it holds the replies of a different source, {other[0]}, and this one is {identity}. Name a new "
                "journal. If the source has only moved, give its old name as source_name"
            )
        # A commit then survives the end of the process without a wait for the disk, and no power cut corrupts it.
        # With the exclusive lock the log needs no shared memory, so it works in a network folder too.
        run("PRAGMA journal_mode = WAL")
        run("PRAGMA synchronous = NORMAL")
        run("PRAGMA fullfsync = ON")
        run("PRAGMA wal_autocheckpoint = 8000")  # each waits for the disk, and a fast source fills 1,000 pages at once
        with self._database:
            run(_SETTINGS)
            run("DELETE FROM source")
            run("INSERT INTO source VALUES (?)", (identity,))

    def _read(self, statement: str, *keys: str) -> Any:
        if self.path is None:
            return NOT_RECORDED
        with self._using():
            row = self._database.execute(statement, keys).fetchone()
        return NOT_RECORDED if row is None else json.loads(row[0])

    @contextmanager
    def _using(self) -> Iterator[None]:
        try:
            with self._lock:
                yield
        except sqlite3.Error as error:
            busy = getattr(error, "sqlite_errorname", "") == "SQLITE_BUSY"
            raise self.refusal("another crawl is using it" if busy else str(error)) from None


def _as_json(reply: Any) -> str:
    return json.dumps(reply, separators=(",", ":"))
