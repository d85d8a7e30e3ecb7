"""What every kind of source offers to a crawl."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, Protocol

from sampler_core.crawling.sources.settings import Mark


class Send(Protocol):
    def __call__(self, request: Callable[[], Any], page: str | None = None) -> Any:
        """Make one request in its turn, and again after a passing failure.

        With `page`, a name for the request, the journal keeps its reply until the whole answer is there.
        """


class Source(ABC):
    """Making one contacts nobody, so a crawl that its journal can answer needs no connection."""

    # What a journal knows the source by. It holds no password.
    identity: str
    # What results call the source, and how the command names it if it can. Neither holds a password.
    title: str
    address: str | None
    # The questions that it answers, each with the name under which the journal files the replies.
    questions: dict[str, str]
    # Whether its links have a direction, unless the user says.
    directed: bool
    # Requests a second, unless the user says.
    usual_rate: float | None = None

    @abstractmethod
    def ask(self, question: str, subject: Any, send: Send) -> Any:
        """Links, a value or a name, as in `replies`. `subject` is a node's name, or a random number generator."""

    def marks(self) -> dict[str, Mark]:
        """Of what may decide its replies, apart from its identity."""
        return {}

    def close(self) -> None:  # noqa: B027 - not every source holds a connection
        """Let go of its connections."""
