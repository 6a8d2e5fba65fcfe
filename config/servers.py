"""The URLs of the database, the mail server and Redis, checked and turned into their clients' options."""

import ssl
import warnings
from typing import Any
from urllib.parse import SplitResult, parse_qsl, urlencode, urlsplit

import environ

from config.environment import address, refusal

SQLITE = "django.db.backends.sqlite3"
POSTGRESQL = "django.db.backends.postgresql"
REDIS_SOCKET = "redis+socket://"

_ENCODED = ", with special characters in the password percent-encoded"
# Django and psycopg take these beside the options of libpq.
_DRIVER_OPTIONS = {"assume_role", "isolation_level", "pool", "prepare_threshold", "server_side_binding"}
_DEMANDS = {"required": ssl.CERT_REQUIRED, "optional": ssl.CERT_OPTIONAL, "none": ssl.CERT_NONE}
_TLS_OPTIONS = (
    "ssl_ca_certs",
    "ssl_ca_data",
    "ssl_ca_path",
    "ssl_cert_reqs",
    "ssl_certfile",
    "ssl_check_hostname",
    "ssl_ciphers",
    "ssl_keyfile",
    "ssl_password",
)


def database(url: str) -> dict[str, Any]:
    """Return Django's settings for the database at DATABASE_URL, which is PostgreSQL or SQLite."""
    problem = refusal("DATABASE_URL", f"look like postgres://user:password@host/database{_ENCODED}")
    try:
        with warnings.catch_warnings(action="ignore"):  # they quote the password
            found: dict[str, Any] = environ.Env.db_url_config(url)
    except (ValueError, TypeError):
        raise problem from None
    if found.get("ENGINE") == SQLITE:
        return found
    # A slash in the password leaves the rest of it in the database's name, which errors quote.
    if found.get("ENGINE") != POSTGRESQL or "@" in found["NAME"]:
        raise problem
    _check_postgresql_options(found.get("OPTIONS", {}))
    if not found["NAME"] and "service" not in found.get("OPTIONS", {}):
        raise problem
    return found


def _check_postgresql_options(options: dict[str, Any]) -> None:
    if not options:
        return
    from psycopg.pq import Conninfo

    known = {each.keyword.decode() for each in Conninfo.get_defaults()} | _DRIVER_OPTIONS
    if not options.keys() <= known:
        raise refusal("DATABASE_URL", "have only PostgreSQL's connection options after its question mark")
    if not isinstance(options.get("connect_timeout", 0), int):
        raise refusal("DATABASE_URL", "have a whole number of seconds as its connect_timeout")


def mail_server(name: str, url: str) -> dict[str, Any]:
    """Return Django's EMAIL_ settings for the URL that the setting `name` holds."""
    example = "smtp+tls://user:password@host:587, or start with smtp:// or smtp+ssl://"
    _address_with_password(name, url, ("smtp", "smtp+tls", "smtp+ssl"), example)
    found: dict[str, Any] = environ.Env.email_url_config(url)
    return found


def check_redis(url: str) -> None:
    """Raise `ImproperlyConfigured` unless REDIS_URL is well formed and its files for TLS can be read."""
    if url.startswith(REDIS_SOCKET):
        return
    example = "redis://:password@host:6379/0, or start with rediss://"
    parts = _address_with_password("REDIS_URL", url, ("redis", "rediss"), example)
    number = parts.path.removeprefix("/")
    if number and not number.isdecimal():
        raise refusal("REDIS_URL", "have the number of a database after the host, such as /0")
    _check_tls_files(redis_tls(url))


def redis_tls(url: str) -> dict[str, Any]:
    """Return the options of redis-py for TLS, or none for a plain connection.

    The certificate and its name are checked unless the URL says otherwise. Kombu's default checks nothing.
    """
    parts = urlsplit(url)
    options: dict[str, Any] = {key: value for key, value in parse_qsl(parts.query) if key.startswith("ssl_")}
    if parts.scheme != "rediss" and not options:
        return {}
    if not options.keys() <= set(_TLS_OPTIONS):
        raise refusal("REDIS_URL", f"have no other options for TLS than {', '.join(_TLS_OPTIONS)}")
    demand_name = options.get("ssl_cert_reqs", "required").lower().removeprefix("cert_")
    demand = _DEMANDS.get(demand_name)
    if demand is None:
        raise refusal("REDIS_URL", "have required, optional or none as its ssl_cert_reqs")
    checks_name = demand != ssl.CERT_NONE and options.get("ssl_check_hostname", "").lower() != "false"
    return options | {"ssl_cert_reqs": demand, "ssl_check_hostname": checks_name}


def redis_without_tls(url: str) -> str:
    """Return the URL without its options for TLS, which kombu would let replace those of `redis_tls`."""
    place, _mark, query = url.partition("?")
    others = [(key, value) for key, value in parse_qsl(query) if not key.startswith("ssl_")]
    return f"{place}?{urlencode(others)}" if others else place


def _check_tls_files(options: dict[str, Any]) -> None:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    try:
        if "ssl_ca_certs" in options:
            context.load_verify_locations(options["ssl_ca_certs"])
        if "ssl_certfile" in options:
            password = options.get("ssl_password", "")
            context.load_cert_chain(options["ssl_certfile"], options.get("ssl_keyfile"), password)
    except (OSError, ValueError):
        demand = "name readable PEM files in ssl_ca_certs, ssl_certfile and ssl_keyfile"
        raise refusal("REDIS_URL", demand) from None


def _address_with_password(name: str, url: str, schemes: tuple[str, ...], example: str) -> SplitResult:
    parts = address(name, url, schemes, example + _ENCODED)
    # The password was cut at a special character, so a piece of it would be taken for the host or the port.
    if "@" in parts.path + parts.fragment + parts.query.partition("=")[0]:
        raise refusal(name, f"look like {example}{_ENCODED}")
    return parts
