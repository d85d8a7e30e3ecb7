"""The web server's entry point: `gunicorn webapp.wsgi`."""

from django.core.handlers.wsgi import WSGIHandler
from django.urls import get_resolver

from webapp.startup import start_django

start_django()
application = WSGIHandler()
# Imports every view now, rather than during the first request.
get_resolver().resolve("/")
