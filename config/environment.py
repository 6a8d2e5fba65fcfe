"""Reads settings from the environment. A refusal never quotes the value, which may be secret."""

import math
import os
from email.errors import MessageError
from ipaddress import IPv4Network, IPv6Network, ip_network
from urllib.parse import SplitResult, urlsplit
from zoneinfo import ZoneInfo

from django.core.exceptions import ImproperlyConfigured
from django.core.mail.message import sanitize_address

_YES = ("true", "yes", "y", "on", "ok")
_NO = ("false", "no", "n", "off", "f")
_MOST = 1_000_000_000


def refusal(name: str, demand: str) -> ImproperlyConfigured:
    """Return the error that says what a setting must be. `demand` completes the sentence "NAME must …"."""
    return ImproperlyConfigured(f"{name} must {demand}.")


def text(name: str, default: str = "") -> str:
    """Return a setting exactly as it is given. An empty one counts as not given."""
    value = os.environ.get(name) or default
    try:
        value.encode()
    except UnicodeError:
        raise refusal(name, "be text in UTF-8") from None
    return value


def flag(name: str, default: bool) -> bool:
    """Return a setting that is true or false, in any of the usual spellings."""
    value = text(name, str(default)).strip().lower()
    if value.isdecimal():
        return int(value) != 0
    if value not in (*_YES, *_NO):
        raise refusal(name, "be true or false")
    return value in _YES


def whole_number(name: str, default: int, *, least: int = 1) -> int:
    """Return a setting that is a whole number, from `least` to a thousand million."""
    problem = refusal(name, f"be a whole number from {least} to {_MOST}")
    try:
        number = int(text(name, str(default)))
    except ValueError:
        raise problem from None
    if not least <= number <= _MOST:
        raise problem
    return number


def seconds(name: str, default: float) -> float:
    """Return a setting that is a time in seconds, of up to a day. It may have a decimal comma or an "s"."""
    try:
        number = float(text(name, str(default)).replace(",", ".").removesuffix("s"))
    except ValueError:
        number = math.nan
    if not 0 < number <= 86_400:
        raise refusal(name, "be a number of seconds above 0 and up to 86400")
    return number


def address(name: str, value: str, schemes: tuple[str, ...], example: str) -> SplitResult:
    """Return the parts of a setting's URL, which must have one of the schemes, a host and no bad port."""
    problem = refusal(name, f"look like {example}")
    try:
        parts = urlsplit(value)
        parts.port  # noqa: B018  # it is checked when it is read
    except ValueError:
        raise problem from None
    has_host = parts.hostname or parts.scheme.startswith("redis")  # Redis clients default to this machine
    if parts.scheme not in schemes or not has_host:
        raise problem
    return parts


def networks(name: str) -> list[IPv4Network | IPv6Network]:
    """Return a setting that lists IP networks or single addresses, with commas between them."""
    try:
        return [ip_network(each.strip()) for each in text(name).split(",") if each]
    except ValueError:
        raise refusal(name, "look like 10.1.0.0/16,192.168.5.7, with no host bits in a network") from None


def time_zone(name: str, default: str) -> str:
    """Return a setting that names a time zone which this machine knows."""
    value = text(name, default)
    try:
        ZoneInfo(value)
    except (KeyError, ValueError, OSError):
        raise refusal(name, "name a time zone, such as Europe/Vienna") from None
    return value


def sender(name: str, default: str) -> str:
    """Return a setting that is one mail address, with or without a name."""
    value = text(name, default)
    try:
        sanitize_address(value, "utf-8")
    except (ValueError, AttributeError, MessageError):
        raise refusal(name, "be one address, such as Grid Office <grid@example.org>") from None
    return value
