"""A MediaWiki site as a source: its articles, and the links between them.

A link to a redirect counts as a link to the article behind it, and a link to a page that nobody has written is left
out. So the links out of one article and into another agree, which a walk needs to be fair.
"""

import ipaddress
import json
from collections.abc import Iterator, Mapping
from functools import partial
from queue import Empty, SimpleQueue
from typing import Any
from urllib.parse import quote, urlsplit

import requests

from sampler_core.crawling.failures import PassingError, as_passing, retry_after
from sampler_core.crawling.replies import INCOMING, NEIGHBOURS, TITLE, CursorLoopError, links_of
from sampler_core.crawling.sources.base import Send, Source
from sampler_core.errors import InputError
from sampler_core.version import __version__
from sampler_core.wording import printable, quoted

_ARTICLES = 0
_TITLES_A_REQUEST = 50
_LONGEST_GET_CHARACTERS = 600
_MOST_PAGES_WITHOUT_NEWS = 50
# Under the 200 a minute that Wikimedia is reported to allow a client that gives a contact.
_PUBLIC_RATE = 2.0
_EVERY_REQUEST = {"action": "query", "format": "json", "formatversion": 2, "maxlag": 5}
_LINKS_OUT = {"generator": "links", "gplnamespace": _ARTICLES, "gpllimit": "max", "redirects": 1}
_LINKS_IN = {"prop": "linkshere|redirects", "lhprop": "title", "lhshow": "!redirect", "rdprop": "title"}
_LINKS_IN_LIMITS = {"lhnamespace": _ARTICLES, "lhlimit": "max", "rdnamespace": _ARTICLES, "rdlimit": "max"}
_PASSING_CODES = ("maxlag", "ratelimited", "readonly", "internal_api_error")


class MediaWiki(Source):
    directed = True
    questions = {question: question for question in (NEIGHBOURS, INCOMING, TITLE)}

    def __init__(self, address: str, values: Mapping[str, Any]) -> None:
        self._url, self._timeout = address.removeprefix("mediawiki:"), values["timeout"]
        try:
            parts = urlsplit(self._url)
            host, _ = parts.hostname, parts.port
        except ValueError:
            host = None
        if not host or parts.scheme not in ("http", "https") or parts.query or parts.fragment:
            raise InputError(
                "A wiki is named by the address of its api.php, with nothing after it, as in "
                "mediawiki:https://wiki.example.org/w/api.php.",
                parameter="source",
            )
        place = parts.netloc.rpartition("@")[2].lower()
        self.title = f"the wiki at {place}"
        self.identity = self.address = f"mediawiki:{parts.scheme}://{place}{parts.path}"
        self._user_agent, self.usual_rate = manners_towards(host, values["contact"])
        self._idle: SimpleQueue[requests.Session] = SimpleQueue()
        self._has_answered = False

    def ask(self, question: str, subject: Any, send: Send) -> Any:
        title = str(subject)
        if question == TITLE:
            return self._article(title, send)
        links = links_of((self._links_out if question == NEIGHBOURS else self._links_in)(title, send))
        # A page that does not exist has no links either.
        if question == NEIGHBOURS and not links.names and self._article(title, send) is None:
            return links_of(None)
        return links._replace(repeats=0)  # they come of redirects, and are no flaw of the wiki

    def close(self) -> None:
        while not self._idle.empty():
            self._idle.get().close()

    def _article(self, title: str, send: Send) -> str | None:
        """The article that a title leads to, whatever its first letter, its underscores and its redirects."""
        if "|" in title or not title.isprintable():  # the API would read several titles
            return None
        reply = send(partial(self._request, {"titles": title, "redirects": 1}))
        return next(_articles(reply.get("query", {}).get("pages", [])), None)

    def _links_out(self, title: str, send: Send) -> Iterator[str]:
        for pages in self._pages({"titles": title, **_LINKS_OUT}, send):
            yield from _articles(pages)

    def _links_in(self, title: str, send: Send) -> Iterator[str]:
        waiting, known = [title], {title}
        while waiting:
            titles, waiting = "|".join(waiting[:_TITLES_A_REQUEST]), waiting[_TITLES_A_REQUEST:]
            for pages in self._pages({"titles": titles, **_LINKS_IN, **_LINKS_IN_LIMITS}, send):
                for page in pages:
                    yield from (link["title"] for link in page.get("linkshere", []))
                    redirects = [link["title"] for link in page.get("redirects", []) if link["title"] not in known]
                    known.update(redirects)
                    waiting += redirects

    def _pages(self, query: Mapping[str, Any], send: Send) -> Iterator[list[Any]]:
        """The wiki's pages in each part of a reply."""
        cursor: dict[str, Any] = {}
        requested, contents, without_news = set(), set(), 0
        while without_news < _MOST_PAGES_WITHOUT_NEWS:
            request = {**query, **cursor}
            if (key := json.dumps(request, sort_keys=True)) in requested:
                break
            requested.add(key)
            reply = send(partial(self._request, request), page=key)
            yield (pages := reply.get("query", {}).get("pages", []))
            if not (cursor := reply.get("continue", {})):
                return
            without_news = without_news + 1 if (content := hash(repr(pages))) in contents else 0
            contents.add(content)
        raise CursorLoopError

    def _request(self, query: Mapping[str, Any]) -> dict[str, Any]:
        response = self._exchange({**_EVERY_REQUEST, **query})
        try:
            reply = response.json()
        except ValueError:
            reply = None
        if isinstance(reply, dict) and isinstance(error := reply.get("error"), dict):
            if str(error.get("code")).startswith(_PASSING_CODES):
                raise PassingError(printable(error["code"]), retry_after(response.headers))
            raise InputError(f"The wiki refused with {quoted(error.get('code'))}: {printable(str(error.get('info')))}")
        # Every true reply has one of these. Anything else, taken for one, would read as “no links”.
        if not isinstance(reply, dict) or not ("batchcomplete" in reply or "continue" in reply):
            if self._has_answered or response.content.lstrip().startswith(b"{"):
                raise PassingError("a garbled reply")
            raise InputError("Its reply is not that of MediaWiki. The address should end in api.php.")
        self._has_answered = True
        return reply

    def _exchange(self, fields: Mapping[str, Any]) -> requests.Response:
        try:
            session = self._idle.get_nowait()
        except Empty:
            session = requests.Session()
            session.headers["User-Agent"] = self._user_agent
        try:
            if len(fields["titles"]) > _LONGEST_GET_CHARACTERS:
                response = session.post(self._url, data=fields, timeout=self._timeout)
            else:
                response = session.get(self._url, params=fields, timeout=self._timeout)
            response.raise_for_status()
        except requests.RequestException as error:
            status = "" if error.response is None else f"HTTP {error.response.status_code}"
            raise as_passing(error) or InputError(f"The request ended in {status or type(error).__name__}.") from None
        finally:
            self._idle.put(session)
        return response


def manners_towards(host: str, contact: str | None) -> tuple[str, float | None]:
    """The User-Agent and the usual rate. Only a wiki on this machine may be crawled unnamed, and at full speed."""
    try:
        is_local = ipaddress.ip_address(host).is_loopback
    except ValueError:
        is_local = host == "localhost"
    contact = quote((contact or "").strip(), safe=" !#$%&'*+,/:;<=>?@[]")
    if not contact and not is_local:
        raise InputError(
            "contact is needed: your email address or web page, so that those who run the wiki can reach you.",
            parameter="contact",
        )
    agent = f"Walkscope/{__version__} ({contact or 'on this machine'}) {requests.utils.default_user_agent()}"
    return agent, None if is_local else _PUBLIC_RATE


def _articles(pages: list[Any]) -> Iterator[str]:
    return (page["title"] for page in pages if page.get("ns") == _ARTICLES and not page.get("missing"))
