"""Where a webhook may go. The operator lists the internal networks that are allowed."""

import socket
from collections.abc import Callable
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import Any
from urllib.parse import urlsplit

from django.conf import settings
from django.utils.translation import gettext as _

_NAT64 = ip_network("64:ff9b::/96")
_GLOBAL_UNICAST = ip_network("2000::/3")
_NOT_PUBLIC = tuple(map(ip_network, ("192.0.0.0/24", "192.88.99.0/24", "2001::/23")))


class RefusedError(Exception):
    pass


@dataclass(frozen=True)
class Destination:
    host: str
    port: int
    path: str
    is_tls: bool
    addresses: list[str]  # the connection goes to these, so a second look-up cannot change them


def destination_of(url: str, resolve: Callable[..., list[Any]] | None = None) -> Destination:
    """Raises `RefusedError`, or `OSError` if the name cannot be looked up."""
    try:
        parts = urlsplit(url)
        port = parts.port or (443 if parts.scheme == "https" else 80)
        host = (parts.hostname or "").encode("idna").decode()
        is_plain = url.isascii() and url.isprintable() and " " not in url and "@" not in parts.netloc
        if parts.scheme not in ("http", "https") or not host or not is_plain:
            raise ValueError
    except ValueError:
        raise RefusedError(
            _("Give an http or https address without spaces, accents or a password.")
        ) from None
    found = (resolve or socket.getaddrinfo)(host, port, type=socket.SOCK_STREAM)
    addresses = list(dict.fromkeys(str(each[4][0]) for each in found))
    for each in addresses:
        _check(_unwrapped(ip_address(each)), parts.scheme)
    path = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    return Destination(host, port, path, parts.scheme == "https", addresses)


def _check(address: IPv4Address | IPv6Address, scheme: str) -> None:
    if any(address in network for network in settings.WEBHOOK_NETWORKS):
        return
    if (
        not address.is_global
        or address.is_multicast
        or any(address in network for network in _NOT_PUBLIC)
        or (address.version == 6 and address not in _GLOBAL_UNICAST)
    ):
        message = _(
            "%(address)s is an internal address. To allow it, list it in GRIDREVIEW_WEBHOOK_NETWORKS."
        )
        raise RefusedError(message % {"address": address})
    if scheme != "https":
        raise RefusedError(_("A public address needs https."))


def _unwrapped(address: IPv4Address | IPv6Address) -> IPv4Address | IPv6Address:
    """Some IPv6 addresses lead to an IPv4 address that they hold."""
    if isinstance(address, IPv4Address):
        return address
    if address in _NAT64:
        return IPv4Address(int(address) & 0xFFFFFFFF)
    return address.ipv4_mapped or address.sixtofour or address
