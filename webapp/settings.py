"""Django's settings. The defaults serve one person on one machine; docs/settings.md lists the variables."""

import secrets
from pathlib import Path
from typing import Any

import environ

from sampler_core import __version__
from sampler_core.readers.limits import Limits
from webapp import environment

DATA_DIR = environment.data_folder()
LIMITS = Limits.from_environment()

DEBUG = False
# Nothing is signed, so a key that lasts as long as the process will do.
SECRET_KEY = secrets.token_urlsafe(50)
ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
USE_I18N = False
TIME_ZONE = "UTC"

INSTALLED_APPS = [
    "django.contrib.staticfiles",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "webapp.jobs",
    "webapp.graphs",
    "webapp.runs",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "webapp.api.guard.guard",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.common.CommonMiddleware",
]
# A redirect would turn a POST into a GET, and curl would say nothing of it.
APPEND_SLASH = False
ROOT_URLCONF = "webapp.urls"
WSGI_APPLICATION = "webapp.wsgi.application"
TEMPLATES = [{"BACKEND": "django.template.backends.django.DjangoTemplates", "APP_DIRS": True}]

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "walkscope.sqlite3"}
if _url := environment.text("DATABASE_URL"):
    _database = environ.Env.db_url_config(_url)
if _database["ENGINE"].endswith("sqlite3"):
    # A transaction that starts as a reader cannot wait for the write lock, and would fail under load.
    _database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 30, "init_command": "PRAGMA journal_mode=WAL"}
DATABASES = {"default": _database | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}

BROKER_SOCKET = None if environment.text("REDIS_URL") else environment.broker_socket(DATA_DIR)
BROKER_URL = environment.text("REDIS_URL") or f"redis+socket://{BROKER_SOCKET}"
LEASE_SECONDS = environment.count("WALKSCOPE_LEASE_SECONDS", 20)
SHARDS_AT_ONCE = environment.count("WALKSCOPE_SHARDS_AT_ONCE", 64)

EXPLORER_DIR = Path(__file__).parent / "explorer"
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True
WHITENOISE_ROOT = EXPLORER_DIR if EXPLORER_DIR.is_dir() else None
WHITENOISE_IMMUTABLE_FILE_TEST = r"^/assets/"
WHITENOISE_ALLOW_ALL_ORIGINS = False

FILE_UPLOAD_HANDLERS = ["webapp.api.uploads.LimitedUploadHandler"]
FILE_UPLOAD_TEMP_DIR = DATA_DIR / "drafts"
DATA_UPLOAD_MAX_MEMORY_SIZE = 32 * 2**20

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_PERMISSION_CLASSES": [],
    "UNAUTHENTICATED_USER": None,
    "DEFAULT_PARSER_CLASSES": ["webapp.api.formats.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["webapp.api.formats.JsonRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "webapp.api.formats.AnyAccept",
    "DEFAULT_PAGINATION_CLASS": "webapp.api.formats.Pages",
    "DEFAULT_SCHEMA_CLASS": "webapp.api.schema.Schema",
    "EXCEPTION_HANDLER": "webapp.api.errors.handle_exception",
    "URL_FORMAT_OVERRIDE": None,
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Walkscope",
    "DESCRIPTION": "Answer questions about a graph by walking on it.",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1/",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "/favicon.svg",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
    "POSTPROCESSING_HOOKS": [],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"webapp": {"level": "INFO"}, "django.request": {"level": "ERROR"}},
}
