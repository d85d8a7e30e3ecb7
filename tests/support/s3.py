"""S3 on loopback: moto, behind the habits of real services that moto lacks."""

import base64
import hashlib
import io
import re
import threading
from contextlib import contextmanager

from moto.server import DomainDispatcherApplication, create_backend_app
from werkzeug import Request, Response
from werkzeug.serving import make_server


class StrictS3:
    def __init__(self):
        self._moto = DomainDispatcherApplication(lambda service: create_backend_app("s3"))
        # Keys that begin with this may not be deleted.
        self.protected = None
        # While it is clear, requests are taken and not answered.
        self.awake = threading.Event()
        self.awake.set()
        self.regions = set()

    def __call__(self, environ, start_response):
        self.awake.wait()
        request = Request(environ)
        self.regions.add(request.headers["Authorization"].split("/")[2])
        return (self._own_answer(request) or self._moto)(environ, start_response)

    def _own_answer(self, request):
        if request.method == "PUT" and "x-amz-checksum-crc32" in request.headers:
            return Response("<Error><Code>NotImplemented</Code></Error>", 501)
        if "delete" not in request.args:
            return None
        body = request.get_data()
        request.environ["wsgi.input"] = io.BytesIO(body)
        if request.headers.get("Content-MD5") != base64.b64encode(hashlib.md5(body).digest()).decode():
            return Response("<Error><Code>MissingContentMD5</Code></Error>", 400)
        keys = re.findall("<Key>(.*?)</Key>", body.decode())
        if self.protected and keys[0].startswith(self.protected):
            refusal = "<Error><Key>{}</Key><Code>AccessDenied</Code><Message>Access Denied</Message></Error>"
            return Response(f"<DeleteResult>{''.join(map(refusal.format, keys))}</DeleteResult>", 200)
        return None

    @contextmanager
    def serving(self):
        server = make_server("127.0.0.1", 0, self, threaded=True)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.port}"
        finally:
            self.awake.set()
            server.shutdown()
