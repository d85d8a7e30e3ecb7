"""Getting replies: from the journal if it has them, and otherwise from the source, by way of the journal."""

import ast
import random
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from typing import Any

from sampler_core.crawling.failures import OwnCodeError
from sampler_core.crawling.journal import NOT_RECORDED, Journal
from sampler_core.crawling.pacing import Pacer
from sampler_core.crawling.replies import INCOMING, NEIGHBOURS, RANDOM_NODE, TITLE, Links, Name, name_of
from sampler_core.crawling.sources.base import Source
from sampler_core.errors import InputError
from sampler_core.wording import quoted

# On Windows, a wait without a limit is deaf to Ctrl-C.
_POLL_SECONDS = 0.2
_MOST_QUEUED = 256


class Questioner:
    """With `as_text`, every name reaches the source as text. Otherwise it comes back as the source gave it."""

    def __init__(self, source: Source, journal: Journal, pacer: Pacer, *, parallel: int, as_text: bool) -> None:
        self.source, self.journal, self._pacer, self._as_text = source, journal, pacer, as_text
        # Alone, a source is called on the caller's own thread, which an open database connection may insist on.
        self._threads = ThreadPoolExecutor(parallel, "crawl") if parallel > 1 else None
        # The nodes about which the journal lacked something.
        self.paid_for: set[str] = set()

    def ask(self, nodes: Sequence[Name], questions: Sequence[str]) -> Iterator[dict[str, Any]]:
        """Each node's replies by question, in the order of the nodes whichever reply comes first."""
        if self._threads is None or len(nodes) < 2:
            yield from (self._replies(node, questions) for node in nodes)
            return
        for first in range(0, len(nodes), _MOST_QUEUED):
            queued = nodes[first : first + _MOST_QUEUED]
            for job in [self._threads.submit(self._replies, node, questions) for node in queued]:
                while not wait([job], _POLL_SECONDS).done:
                    pass
                yield job.result()

    def spelling(self, node: Name) -> Name | None:
        """The source's own name for a node that a user named. None if it has no such node."""
        return self._reply(str(node), TITLE, node) if TITLE in self.source.questions else node

    def random_node(self, seed: int, number: int) -> Name:
        key = f"draw {number} of seed {seed}"
        return self._reply(key, RANDOM_NODE, random.Random(key))

    def replies_as_recorded(self, label: str) -> bool:
        """Ask the source again all that the journal has about a node."""
        node: Name = label
        if not self._as_text:
            with suppress(ValueError, SyntaxError):  # then it is text after all
                node = name_of(ast.literal_eval(label))
        for question, filed_as in self.source.questions.items():
            if (recorded := self.journal.reply(label, filed_as)) is NOT_RECORDED:
                continue
            try:
                fresh = self.source.ask(question, node, partial(self._send, label))
            except OwnCodeError:
                return False
            if self._restored(question, fresh) != self._restored(question, recorded):
                return False
        return True

    def close(self) -> None:
        """Waits for the requests in flight, so that their replies reach the journal."""
        self._pacer.stop()
        if self._threads is not None:
            self._threads.shutdown(cancel_futures=True)

    def _replies(self, node: Name, questions: Sequence[str]) -> dict[str, Any]:
        replies = {}
        for question in questions:
            reply = replies[question] = self._reply(str(node), question, node)
            if question == NEIGHBOURS and reply.absent:
                break
        return replies

    def _reply(self, label: str, question: str, subject: Any) -> Any:
        filed_as = self.source.questions[question]
        reply = self.journal.reply(label, filed_as)
        if reply is not NOT_RECORDED:
            return self._restored(question, reply)
        try:
            reply = self.source.ask(question, subject, partial(self._send, label))
            restored = self._restored(question, reply)
        except InputError as error:
            about = "a random node" if question == RANDOM_NODE else quoted(label)
            kept = " The journal keeps all the replies before this one." if self.journal.path and self.paid_for else ""
            error.args = (f"The source gave no answer about {about}. {error}{kept}",)
            raise
        self.journal.record(label, filed_as, reply)
        if question != RANDOM_NODE:
            self.paid_for.add(label)
        return restored

    def _send(self, label: str, request: Callable[[], Any], page: str | None = None) -> Any:
        if page is None:
            return self._pacer.send(request)
        if (reply := self.journal.page(label, page)) is NOT_RECORDED:
            self.journal.record_page(label, page, reply := self._pacer.send(request))
        return reply

    def _restored(self, question: str, reply: Any) -> Any:
        if question in (NEIGHBOURS, INCOMING):
            return Links([name if type(name) is str else self._name(name) for name in reply[0]], *reply[1:])
        return self._name(reply) if question == RANDOM_NODE else reply

    def _name(self, given: Any) -> Name:
        name = name_of(given)
        if self._as_text and isinstance(name, tuple):  # most likely a database's row, or a name with a weight
            raise InputError(f"The start is named by text, so other nodes must be too, and not as {quoted(name)}.")
        return str(name) if self._as_text else name
