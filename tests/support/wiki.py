"""A stand-in for MediaWiki's api.php on loopback, which misbehaves on demand."""

import json
import threading
import time
from collections import deque
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit


class Wiki(ThreadingHTTPServer):
    """`links` maps each article to the titles in its text. Each of `faults` but None spoils one request."""

    def __init__(self, links, redirects=(), page_size=3):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.links, self.redirects, self.page_size = links, dict(redirects), page_size
        self.faults, self.looping, self.requests = deque(), set(), []
        self.url = f"http://127.0.0.1:{self.server_port}/api.php"
        self.address = f"mediawiki:{self.url}"

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *error):
        self.shutdown()
        self.server_close()

    def handle_error(self, request, client_address):
        """A client that has timed out is gone when the reply comes."""

    def answer(self, query):
        titles = [title[:1].upper() + title[1:].replace("_", " ") for title in query["titles"].split("|")]
        if "generator" in query:
            entries = [self._page(title) for title in self.links.get(titles[0], [])]
        elif "prop" in query:
            lists = {"linkshere": self.links, "redirects": {name: [to] for name, to in self.redirects.items()}}
            entries = [
                {"ns": 0, "title": title, kind: [{"ns": 0, "title": other}]}
                for title in titles
                for kind, table in lists.items()
                for other, targets in table.items()
                if title in targets
            ]
        else:
            entries = [self._page(title) for title in titles]
        first = int(query.get("cursor", 0))
        assert not first or query["continue"] == "||", "the whole continue object must come back"
        reply = {"query": {"pages": entries[first : first + self.page_size]}} if entries else {}
        if first + self.page_size < len(entries):
            return reply | {"continue": {"cursor": first + self.page_size, "continue": "||"}}
        if titles[0] in self.looping:
            return reply | {"continue": {"cursor": 0, "continue": "||"}}
        return reply | {"batchcomplete": True}

    def _page(self, title):
        title = self.redirects.get(title, title)
        return {"ns": 0, "title": title} | ({} if title in self.links else {"missing": True})


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self):
        self._serve(urlsplit(self.path).query)

    def do_POST(self):
        self._serve(self.rfile.read(int(self.headers["Content-Length"])).decode())

    def log_message(self, *arguments):
        pass

    def _serve(self, fields):
        query, wiki = dict(parse_qsl(fields)), self.server
        fault = wiki.faults.popleft() if wiki.faults else None
        wiki.requests.append({"time": time.monotonic(), "query": query, "headers": self.headers, "fault": fault})
        whole = json.dumps(wiki.answer(query))
        if fault == "slow":
            time.sleep(0.6)
        if fault == "hang up":
            self.close_connection = True
        elif fault == "cut":
            self.close_connection = True
            self._send(200, whole[: len(whole) // 2], {"Content-Length": len(whole)})
        else:
            self._send(*(fault if isinstance(fault, tuple) else (200, whole, {})))

    def _send(self, status, text, headers):
        self.send_response(status)
        for name, value in ({"Content-Length": len(text)} | headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(text.encode())


def refusal(code, headers=()):
    """The API refuses with HTTP 200."""
    return 200, json.dumps({"error": {"code": code, "info": "No."}}), dict(headers)
