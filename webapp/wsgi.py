"""The web server's entry point: `gunicorn --config python:webapp.gunicorn`."""

from django.core.handlers.wsgi import WSGIHandler
from django.core.signals import request_finished
from django.urls import get_resolver

from webapp import storage
from webapp.startup import start_django

start_django()

from webapp.api.bodies import AnyBodyRequest  # noqa: E402 - it needs Django started

request_finished.connect(storage.release)
application = WSGIHandler()
application.request_class = AnyBodyRequest
# Imports every view now, rather than during the first request.
get_resolver().resolve("/")
