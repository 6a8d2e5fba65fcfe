"""Settings, from the environment. docs/operation.md lists the variables."""

import os
from pathlib import Path
from typing import Any

from django.core.exceptions import ImproperlyConfigured

from apps.studies.table import STUDIES
from config import environment, servers
from config.catalogues import compiled_catalogues
from config.data_dir import data_dir, stored_secret, using

# A wheel carries templates and static files inside this package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
ASSETS_DIR = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent
DATA_DIR = data_dir()

PRODUCTION = environment.flag("GRIDREVIEW_PRODUCTION", False)
SECRET_KEY = environment.text("GRIDREVIEW_SECRET_KEY") or ("" if PRODUCTION else stored_secret(DATA_DIR))
if PRODUCTION and (len(SECRET_KEY) < 50 or len(set(SECRET_KEY)) < 5):
    raise ImproperlyConfigured("Production needs a random GRIDREVIEW_SECRET_KEY of at least 50 characters.")
DEBUG = False
# No variable sets this, since it lets anyone sign in. Only `serve --demo` does, for its own web server.
DEMO = False

BASE_URL = environment.text("GRIDREVIEW_BASE_URL", "http://127.0.0.1:8000").rstrip("/")
_EXAMPLE_URL = "https://connections.example.org"
_base = environment.address("GRIDREVIEW_BASE_URL", BASE_URL, ("http", "https"), _EXAMPLE_URL)
if _base.path or _base.query or _base.fragment:
    raise environment.refusal("GRIDREVIEW_BASE_URL", f"look like {_EXAMPLE_URL}")
ALLOWED_HOSTS = [_base.hostname, "127.0.0.1", "localhost"]
CSRF_TRUSTED_ORIGINS = [BASE_URL]
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = _base.scheme == "https"
LANGUAGE_COOKIE_AGE, LANGUAGE_COOKIE_SAMESITE = 365 * 86_400, "Lax"
# The number of reverse proxies in front, whose X-Forwarded headers are to be believed.
ALLAUTH_TRUSTED_PROXY_COUNT = environment.whole_number("GRIDREVIEW_PROXIES", 1 if PRODUCTION else 0, least=0)
if ALLAUTH_TRUSTED_PROXY_COUNT:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
if PRODUCTION:
    if _base.scheme != "https":
        raise ImproperlyConfigured("Production needs a GRIDREVIEW_BASE_URL that starts with https://.")
    SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    SECURE_SSL_HOST, SECURE_HSTS_SECONDS = _base.netloc, 365 * 86_400
    SECURE_REDIRECT_EXEMPT = [r"^(healthz|readyz|metrics)$"]

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.openid_connect",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "apps.core",
    "apps.jobs",
    "apps.mails",
    "apps.accounts",
    "apps.downloads",
    "apps.customers",
    "apps.grid",
    "apps.networks",
    "apps.devices",
    "apps.installations",
    "apps.studies",
    *STUDIES.values(),
    "apps.applications",
    "apps.assessments",
    "apps.letters",
    "apps.reviews",
    "apps.customer_records",
    "apps.webhooks",
    "apps.api",
    "apps.operations",
    "config",
]
MIDDLEWARE = [
    "apps.core.logs.request_log",
    "django.middleware.security.SecurityMiddleware",
    "config.static_files.StaticFilesMiddleware",
    "csp.middleware.CSPMiddleware",
    "apps.core.storage.StorageMiddleware",  # it must also see a session that cannot be saved
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "apps.operations.bodies.whole_body",
    "apps.core.routes.shared_routes",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "apps.accounts.access.AccessMiddleware",
]
ROOT_URLCONF = "config.urls"
_TEMPLATE_SOURCES = [
    "django.template.loaders.filesystem.Loader",
    "django.template.loaders.app_directories.Loader",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "OPTIONS": {
            "loaders": [("apps.core.rendering.loader.Loader", _TEMPLATE_SOURCES)],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "apps.accounts.context.entry",
                "apps.demo.context.filling",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "apps.core.templatetags.wording",
                "apps.applications.templatetags.applications",
            ],
        },
    }
]
FORM_RENDERER = "apps.core.forms.Renderer"
# An installation of 500 elements, with every field of each.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
# Thirteen routes of 50,000 points, percent-encoded.
DATA_UPLOAD_MAX_MEMORY_SIZE = 25_000_000
# Those fields and a file of 50 MB, with room for a form to say that the file is a little too large.
MULTIPART_MAX_SIZE = 80_000_000

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:", "blob:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

_database_url = environment.text("DATABASE_URL")
DATABASES: dict[str, dict[str, Any]] = {
    "default": servers.database(_database_url)
    if _database_url
    else {"ENGINE": servers.SQLITE, "NAME": str(DATA_DIR / "gridreview.sqlite3")}
}
if DATABASES["default"]["ENGINE"] == servers.SQLITE:
    # Web server and worker write at the same time; with SQLite's defaults one of them would fail.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        # A cache of up to 32 MB: with the usual 2 MB, a query of 100,000 rows reads its pages many times.
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA cache_size=-32000",
    }
else:
    DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
# For the login throttle, which all web processes must share, and which must not depend on Redis.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = environment.text("REDIS_URL")
if REDIS_URL:
    servers.check_redis(REDIS_URL)
REDIS_TLS = servers.redis_tls(REDIS_URL)
WORKERS = environment.whole_number("GRIDREVIEW_WORKERS", 2, least=0)
LONG_WORKERS = environment.whole_number("GRIDREVIEW_LONG_WORKERS", 1, least=0)
WEB_PROCESSES = environment.whole_number("GRIDREVIEW_WEB_PROCESSES", 2)
JOB_LEASE_SECONDS = environment.seconds("GRIDREVIEW_JOB_LEASE_SECONDS", 30)
JOB_TIME_LIMIT_SECONDS = environment.whole_number("GRIDREVIEW_JOB_SECONDS", 600, least=0)
QUICK_JOB_SECONDS = environment.whole_number("GRIDREVIEW_QUICK_JOB_SECONDS", 20, least=0)
JOB_MEMORY_MB = environment.whole_number("GRIDREVIEW_JOB_MEMORY_MB", 4096)

SESSION_ENGINE = "apps.accounts.sessions"
AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 10},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
AUTHENTICATION_BACKENDS = ["apps.accounts.backends.Backend"]
LOGIN_URL = LOGOUT_REDIRECT_URL = "account_login"
LOGIN_REDIRECT_URL = "home"

ACCOUNT_ADAPTER = "apps.accounts.adapters.AccountAdapter"
ACCOUNT_FORMS = {
    "login": "apps.accounts.entry_forms.SignInForm",
    "signup": "apps.accounts.entry_forms.RegistrationForm",
    "change_password": "apps.accounts.entry_forms.PasswordChangeForm",
    "reset_password_from_key": "apps.accounts.entry_forms.PasswordResetForm",
}
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ACCOUNT_EMAIL_VERIFICATION = "mandatory"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_LOGIN_ON_EMAIL_CONFIRMATION = ACCOUNT_SESSION_REMEMBER = True
ACCOUNT_DEFAULT_HTTP_PROTOCOL = _base.scheme
ACCOUNT_RATE_LIMITS = {"signup": "5/m/ip,30/d/ip", "reset_password": "20/m/ip,5/h/key"}
MFA_ADAPTER = "apps.accounts.adapters.SecondFactorAdapter"
MFA_TOTP_ISSUER, MFA_TOTP_TOLERANCE = f"gridreview {_base.hostname}", 1

OIDC_ISSUER = environment.text("GRIDREVIEW_OIDC_ISSUER").rstrip("/")
OIDC_TRUST_EMAIL = environment.flag("GRIDREVIEW_OIDC_TRUST_EMAIL", False)
SOCIALACCOUNT_ADAPTER = "apps.accounts.adapters.SingleSignOnAdapter"
# A link, since the CSP lets no form lead to another site.
SOCIALACCOUNT_LOGIN_ON_GET = SOCIALACCOUNT_EMAIL_AUTHENTICATION_AUTO_CONNECT = True
SOCIALACCOUNT_EMAIL_VERIFICATION = "none"
SOCIALACCOUNT_PROVIDERS: dict[str, Any] = {}
if OIDC_ISSUER:
    environment.address("GRIDREVIEW_OIDC_ISSUER", OIDC_ISSUER, ("http", "https"), "https://login.example.org")
    for _name in ("GRIDREVIEW_OIDC_CLIENT_ID", "GRIDREVIEW_OIDC_CLIENT_SECRET"):
        if _name not in os.environ:
            raise environment.refusal(_name, "be set together with GRIDREVIEW_OIDC_ISSUER")
    _client = {
        "provider_id": "staff",
        "client_id": environment.text("GRIDREVIEW_OIDC_CLIENT_ID"),
        "secret": environment.text("GRIDREVIEW_OIDC_CLIENT_SECRET"),
        "settings": {"server_url": OIDC_ISSUER, "oauth_pkce_enabled": True},
    }
    SOCIALACCOUNT_PROVIDERS["openid_connect"] = {"APPS": [_client]}

API_CALLS_PER_MINUTE = environment.whole_number("GRIDREVIEW_API_CALLS_PER_MINUTE", 600, least=0)
WEBHOOK_NETWORKS = environment.networks("GRIDREVIEW_WEBHOOK_NETWORKS")
REST_FRAMEWORK: dict[str, Any] = {
    # `apps.api.base` checks the token and its scope.
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_PERMISSION_CLASSES": [],
    "UNAUTHENTICATED_USER": None,
    "DEFAULT_SCHEMA_CLASS": "apps.api.schema.Schema",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "gridreview",
    "VERSION": "1",
    "DESCRIPTION": "Make a token under your account, and send it as `Authorization: Bearer`. "
    "Later releases may add routes, fields and kinds of event; ignore those that you do not know.",
    "OAS_VERSION": "3.1.0",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "POSTPROCESSING_HOOKS": ["apps.api.schema.complete"],
}
METRICS_TOKEN = environment.text("GRIDREVIEW_METRICS_TOKEN")

SIGNING_CERTIFICATE = environment.text("GRIDREVIEW_SIGNING_CERTIFICATE")
SIGNING_PASSPHRASE = environment.text("GRIDREVIEW_SIGNING_PASSPHRASE")

DEFAULT_FROM_EMAIL = environment.sender("GRIDREVIEW_EMAIL_FROM", "gridreview@localhost")
EMAIL_TIMEOUT = 20
if _email_url := environment.text("GRIDREVIEW_EMAIL_URL"):
    vars().update(servers.mail_server("GRIDREVIEW_EMAIL_URL", _email_url))
else:
    EMAIL_BACKEND = "apps.core.mail.FolderBackend"
    EMAIL_FILE_PATH = DATA_DIR / "mail"

DEFAULT_LANGUAGE = environment.text("GRIDREVIEW_LANGUAGE", "en")
if DEFAULT_LANGUAGE not in ("en", "de", "cs"):
    raise ImproperlyConfigured("GRIDREVIEW_LANGUAGE must be en, de or cs.")
LANGUAGE_CODE = "en-gb" if DEFAULT_LANGUAGE == "en" else DEFAULT_LANGUAGE
LANGUAGES = [("en-gb", "English"), ("de", "Deutsch"), ("cs", "Čeština")]
with using(DATA_DIR):
    LOCALE_PATHS = [compiled_catalogues(ASSETS_DIR / "locale", DATA_DIR / "locale")]
TIME_ZONE = environment.time_zone("GRIDREVIEW_TIME_ZONE", "Europe/Vienna")
USE_TZ = True
FORMAT_MODULE_PATH = "config.formats"

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "config.static_files.HashedNames"},
}

JSON_LOGS = environment.flag("GRIDREVIEW_JSON_LOGS", PRODUCTION)
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"},
        "json": {"()": "config.log_format.JsonFormatter"},
    },
    "handlers": {
        "console": {"class": "logging.StreamHandler", "formatter": "json" if JSON_LOGS else "plain"}
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "apps": {"level": "INFO" if JSON_LOGS else "WARNING"},
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "fontTools": {"level": "ERROR"},
    },
}
