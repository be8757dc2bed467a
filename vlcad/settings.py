"""Settings. Everything that differs between installations comes from the environment."""

from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
from django.http.request import split_domain_port

from reliability.version import __version__
from vlcad import environment
from vlcad.home import data_folder, stored_secret_key

django_stubs_ext.monkeypatch()

VLCAD_HOME = data_folder()
VLCAD_PERSONAL = environment.is_personal()
VLCAD_URL = "" if VLCAD_PERSONAL else environment.public_url()
VLCAD_HTTPS = VLCAD_URL.startswith("https:")
VLCAD_PROXIES = 0 if VLCAD_PERSONAL else environment.whole_number("VLCAD_PROXIES", int(VLCAD_HTTPS), least=0)
VLCAD_REDIS_URL = environment.redis_url()
VLCAD_API_REQUESTS_A_MINUTE = environment.whole_number("VLCAD_API_REQUESTS_A_MINUTE", 600)

_PACKAGE = Path(__file__).resolve().parent
# A wheel carries templates and static files inside the package; a checkout has them beside it.
_ASSETS = _PACKAGE / "assets" if (_PACKAGE / "assets").is_dir() else _PACKAGE.parent

DEBUG = False
SECRET_KEY = environment.secret_key() or stored_secret_key(VLCAD_HOME)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
if not VLCAD_PERSONAL:
    # A laptop's address changes with its network. No mailed link is built from the Host header.
    ALLOWED_HOSTS.append(split_domain_port(urlsplit(VLCAD_URL).netloc)[0] or "*")
CSRF_TRUSTED_ORIGINS = [VLCAD_URL] if VLCAD_URL else []
CSRF_FAILURE_VIEW = "vlcad.errors.stale_form"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = VLCAD_HTTPS
SECURE_REDIRECT_EXEMPT = ["^health/"]
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = VLCAD_HTTPS
# Browsers' preload lists ask for a year, so half of one commits nobody's domain to them.
SECURE_HSTS_SECONDS = 180 * 24 * 3600 if VLCAD_HTTPS else 0

LOGIN_URL = "login"
LOGIN_REDIRECT_URL = "/"
LOGOUT_REDIRECT_URL = "login"
AUTHENTICATION_BACKENDS = ["vlcad.accounts.backend.AnyCaseBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
globals().update(environment.mail_server())

INSTALLED_APPS = [
    "vlcad.accounts.apps.AdministrationConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "django_htmx",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
    "components",
    "reliability",
    "vlcad",
    "vlcad.accounts",
    "vlcad.classroom",
    "vlcad.classroom.bench",
]

MIDDLEWARE = [
    "vlcad.personal.LoopbackOnlyMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "vlcad.policy.ContentSecurityPolicyMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "vlcad.errors.AppendSlashMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "vlcad.personal.LocalUserMiddleware",
    "vlcad.accounts.middleware.SignInRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "vlcad.errors.RefusalMiddleware",
]

ROOT_URLCONF = "vlcad.urls"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "vlcad.personal.template_context",
            ],
        },
    },
]
FORM_RENDERER = "vlcad.forms.SiteFormRenderer"

STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
WHITENOISE_USE_FINDERS = True

DATABASES: dict[str, Any] = {
    "default": environment.postgresql()
    or {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": VLCAD_HOME / "vlcad.sqlite3",
        "CONN_MAX_AGE": 60,
        # A writer that takes its lock at once waits its turn; one that upgrades a read lock fails.
        "OPTIONS": {"transaction_mode": "IMMEDIATE", "timeout": 60, "init_command": "PRAGMA journal_mode=WAL"},
    },
}
CACHES = {"default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 5000}}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TIME_ZONE = "UTC"
USE_I18N = False

DATA_UPLOAD_MAX_MEMORY_SIZE = 50 * 1024 * 1024
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000

# The catalogue keeps the evidence for a rate; the mathematics that turns it into one lives a layer above.
CATALOGUE_RATE_FUNCTION = "reliability.rating.standard_rate"

ANALYSIS_SECONDS = environment.whole_number("VLCAD_ANALYSIS_SECONDS", 3600)
ANALYSIS_MEMORY_MB = environment.whole_number("VLCAD_ANALYSIS_MEMORY_MB", 4096, least=256)
ANALYSIS_LONG_SLOTS = environment.whole_number("VLCAD_LONG_ANALYSES", 3)
ANALYSES_PER_USER = environment.whole_number("VLCAD_ANALYSES_PER_USER", 1000 if VLCAD_PERSONAL else 20)
ANALYSIS_SHORT_SECONDS = 5
ANALYSIS_SWEEP_SECONDS = 3
ANALYSIS_SILENT_SECONDS = 30
CALCULATOR_REST_SECONDS = 20

WEB_THREADS = 32
WAITS = WEB_THREADS - 8
WAITS_PER_USER = WAITS if VLCAD_PERSONAL else 8

CELERY_TASK_IGNORE_RESULT = True
CELERY_TASK_PUBLISH_RETRY = False
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any]
if VLCAD_REDIS_URL:
    CELERY_BROKER_URL = VLCAD_REDIS_URL
    # Acknowledging late keeps a busy worker from taking more messages than it has threads. It is not what saves an
    # analysis: Redis would deliver again only after the visibility timeout, and never once it has restarted empty.
    CELERY_TASK_ACKS_LATE = True
    CELERY_WORKER_PREFETCH_MULTIPLIER = 1
    CELERY_WORKER_ENABLE_PREFETCH_COUNT_REDUCTION = False
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        # So Redis keeps no copy of a message in work, and there is no timeout to match to the longest analysis.
        "ack_emulation": False,
        "global_keyprefix": "vlcad:",
        # A submission does not wait for a broker that is down.
        "max_retries": 0,
        "socket_connect_timeout": 2,
        "socket_timeout": 5,
        "socket_keepalive": True,
    }
else:
    # The broker is the server's own memory. That loses nothing, because the database is the record.
    CELERY_BROKER_URL = "memory://localhost/"
    # With any limit, a polling transport waits seconds before it fetches past it.
    CELERY_WORKER_PREFETCH_MULTIPLIER = 0
    CELERY_BROKER_TRANSPORT_OPTIONS = {"polling_interval": 0.01}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "vlcad.accounts.tokens.TokenAuthentication",
        "vlcad.personal.LocalUserAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_THROTTLE_CLASSES": ["vlcad.api.RateLimit"],
    # The web server has already put the client's address in the proxy's place.
    "NUM_PROXIES": 0,
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_FILTER_BACKENDS": ["django_filters.rest_framework.DjangoFilterBackend"],
    "DEFAULT_PAGINATION_CLASS": "vlcad.api.Pagination",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "vlcad.api.error_response",
    "COERCE_DECIMAL_TO_STRING": False,
    # An error may quote half a surrogate pair, which UTF-8 cannot hold.
    "UNICODE_JSON": False,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "VLCAD",
    "DESCRIPTION": "Reliability analyses, designs and the catalogue of parts. Start with `POST /api/v1/analyses/`, "
    "which has an example of each kind; set `wait` to get the result in the same reply.",
    "VERSION": __version__,
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "AUTHENTICATION_WHITELIST": [],
    "SERVE_INCLUDE_SCHEMA": False,
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "reliability.api.schema.add_models",
        "vlcad.api_schema.add_errors_and_sign_in",
        "vlcad.api_schema.add_examples",
    ],
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "defaultModelsExpandDepth": 0},
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"django.request": {"level": "ERROR"}, "waitress.queue": {"level": "ERROR"}},
}
