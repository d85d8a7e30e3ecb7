"""Django's settings. The defaults serve one person on one machine; docs/settings.md lists the variables."""

import secrets
from pathlib import Path
from typing import Any

import environ
from django.http.request import split_domain_port

from sampler_core import __version__
from sampler_core.readers.limits import Limits
from webapp import environment

DATA_DIR = environment.data_folder()
LIMITS = Limits.from_environment()

DEBUG = False
USE_I18N = False
TIME_ZONE = "UTC"

ACCOUNTS = environment.switch("WALKSCOPE_ACCOUNTS", False)
# Without accounts nothing is signed, so a key that lasts as long as the process will do.
SECRET_KEY = environment.secret_key() if ACCOUNTS else secrets.token_urlsafe(50)
AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["webapp.accounts.logins.LimitedLogins"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{check}Validator"}
    for check in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_ATTEMPTS = environment.count("WALKSCOPE_LOGIN_ATTEMPTS", 5)
USER_STORAGE_BYTES = environment.size("WALKSCOPE_USER_STORAGE_BYTES", 20 * 2**30)
USER_JOBS = environment.count("WALKSCOPE_USER_JOBS", 20)
SESSION_COOKIE_NAME = "walkscope_session"
CSRF_COOKIE_NAME = "walkscope_csrf"
CSRF_COOKIE_HTTPONLY = True

ALLOWED_HOSTS = ["127.0.0.1", "localhost", "[::1]"]
if ACCOUNTS and (_address := environment.public_address()):
    ALLOWED_HOSTS.append(split_domain_port(_address.netloc)[0])
    CSRF_TRUSTED_ORIGINS = [_address.geturl()]
    if _address.scheme == "https":
        SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
        SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
        SECURE_SSL_HOST = _address.netloc
        # A container's health check does not come through the proxy.
        SECURE_REDIRECT_EXEMPT = [r"^api/v1/health/$"]
        SECURE_HSTS_SECONDS = 365 * 86_400
        SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

# The same with and without accounts, so that there is one database schema.
INSTALLED_APPS = [
    "django.contrib.admin.apps.SimpleAdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "webapp.accounts",
    "webapp.jobs",
    "webapp.graphs",
    "webapp.runs",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "webapp.api.guard.guard",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "webapp.database.pool.lend_connections",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
# A redirect would turn a POST into a GET, and curl would say nothing of it.
APPEND_SLASH = False
ROOT_URLCONF = "webapp.urls"
WSGI_APPLICATION = "webapp.wsgi.application"
_admin_context = [
    "django.template.context_processors.request",
    "django.contrib.auth.context_processors.auth",
    "django.contrib.messages.context_processors.messages",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {"context_processors": _admin_context},
    }
]

TIMEOUT_SECONDS = environment.count("WALKSCOPE_TIMEOUT_SECONDS", 30)

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "walkscope.sqlite3"}
if _url := environment.text("DATABASE_URL"):
    _database = environ.Env.db_url_config(_url)
_is_sqlite = _database["ENGINE"].endswith("sqlite3")
SQLITE_NETWORK_FILE_SYSTEM = environment.network_file_system(Path(_database["NAME"]).resolve()) if _is_sqlite else ""
if _is_sqlite:
    # A write-ahead log needs shared memory, which a network file system does not keep in step.
    _journal = "DELETE" if SQLITE_NETWORK_FILE_SYSTEM else "WAL"
    _database["OPTIONS"] = {
        # A transaction that starts as a reader cannot wait for the write lock, and would fail under load.
        "transaction_mode": "IMMEDIATE",
        "timeout": TIMEOUT_SECONDS,
        # Without fullfsync, macOS leaves a commit in the drive's cache.
        "init_command": f"PRAGMA fullfsync=ON; PRAGMA journal_mode={_journal}",
    }
else:
    _database["OPTIONS"] = {"connect_timeout": 5} | _database.get("OPTIONS", {})
DATABASES = {"default": _database | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}

BROKER_SOCKET = None if environment.text("REDIS_URL") else environment.broker_socket(DATA_DIR)
BROKER_URL, BROKER_TLS = environment.broker_address(environment.text("REDIS_URL") or f"redis+socket://{BROKER_SOCKET}")
LEASE_SECONDS = environment.count("WALKSCOPE_LEASE_SECONDS", 20)
SHARDS_AT_ONCE = environment.count("WALKSCOPE_SHARDS_AT_ONCE", 64)

S3_BUCKET = environment.text("WALKSCOPE_S3_BUCKET")
S3_ENDPOINT = environment.text("WALKSCOPE_S3_ENDPOINT")
# boto3 itself reads only AWS_DEFAULT_REGION.
S3_REGION = environment.text("AWS_REGION")
CACHE_BYTES = environment.size("WALKSCOPE_CACHE_BYTES", 20 * 2**30)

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
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "webapp.runs.access.ShareKey",
        "webapp.accounts.authentication.ApiToken",
        "webapp.accounts.authentication.Session",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["webapp.accounts.access.Admitted"],
    "UNAUTHENTICATED_USER": None,
    "DEFAULT_PARSER_CLASSES": ["webapp.api.requests.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["webapp.api.responses.JsonRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "webapp.api.responses.AnyAccept",
    "DEFAULT_PAGINATION_CLASS": "webapp.api.responses.Pages",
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
    "SERVE_AUTHENTICATION": [],
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "/favicon.svg",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},
    "POSTPROCESSING_HOOKS": [],
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"format": "{asctime} {levelname} [{process}] {name}: {message}", "style": "{"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {"webapp": {"level": "INFO"}, "django.request": {"level": "ERROR"}},
}
