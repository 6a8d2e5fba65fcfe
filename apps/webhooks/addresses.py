"""Where a webhook may go. The operator lists the internal networks that are allowed."""

import socket
from collections.abc import Callable
from dataclasses import dataclass
from ipaddress import IPv4Address, IPv6Address, ip_address, ip_network
from typing import Any
from urllib.parse import SplitResult, urlsplit

from django.conf import settings
from django.utils.translation import gettext as _

_USUAL_PORTS = {"http": 80, "https": 443}
_NAT64 = ip_network("64:ff9b::/96")  # its last 32 bits are an IPv4 address
_GLOBAL_UNICAST = ip_network("2000::/3")
# Ranges for special purposes, of which Python takes some addresses for global.
_NOT_PUBLIC = tuple(map(ip_network, ("192.0.0.0/24", "192.88.99.0/24", "2001::/23")))


class RefusedError(Exception):
    """No webhook may go to this address. The message tells the administrator why."""


@dataclass(frozen=True)
class Destination:
    """A target's URL in its parts, with the IP addresses that were checked."""

    host: str
    port: int
    path: str
    is_tls: bool
    addresses: list[str]  # the connection goes to these, so a second look-up cannot change them


def destination_of(url: str, resolve: Callable[..., list[Any]] | None = None) -> Destination:
    """Look the URL's host up, and return the destination if every one of its addresses is allowed.

    Raises `RefusedError`, or `OSError` if the name cannot be looked up. `resolve` stands in for
    `socket.getaddrinfo`.
    """
    try:
        parts = urlsplit(url)
        host, port = _host_and_port(url, parts)
    except ValueError:
        raise RefusedError(
            _("Give an http or https address without spaces, accents or a password.")
        ) from None
    is_tls = parts.scheme == "https"
    addresses = _look_up(host, port, resolve or socket.getaddrinfo)
    for address in addresses:
        _check(_unwrapped(ip_address(address)), is_tls=is_tls)
    path = parts.path or "/"
    if parts.query:
        path += f"?{parts.query}"
    return Destination(host, port, path, is_tls, addresses)


def _host_and_port(url: str, parts: SplitResult) -> tuple[str, int]:
    """Return the host and port of a plain http or https URL. Raises `ValueError` for any other."""
    is_plain = url.isascii() and url.isprintable() and " " not in url and "@" not in parts.netloc
    host = (parts.hostname or "").encode("idna").decode()
    if parts.scheme not in _USUAL_PORTS or not host or not is_plain:
        raise ValueError
    return host, parts.port or _USUAL_PORTS[parts.scheme]


def _look_up(host: str, port: int, resolve: Callable[..., list[Any]]) -> list[str]:
    """Return the host's IP addresses, each once and in the resolver's order."""
    found = resolve(host, port, type=socket.SOCK_STREAM)
    addresses = [str(socket_address[0]) for *_kind, socket_address in found]
    return list(dict.fromkeys(addresses))


def _check(address: IPv4Address | IPv6Address, *, is_tls: bool) -> None:
    """Raise `RefusedError` unless the operator has listed the address, or it is public and gets https."""
    if any(address in network for network in settings.WEBHOOK_NETWORKS):
        return
    if _is_internal(address):
        message = _(
            "%(address)s is an internal address. To allow it, list it in GRIDREVIEW_WEBHOOK_NETWORKS."
        )
        raise RefusedError(message % {"address": address})
    if not is_tls:
        raise RefusedError(_("A public address needs https."))


def _is_internal(address: IPv4Address | IPv6Address) -> bool:
    return (
        not address.is_global
        or address.is_multicast
        or any(address in network for network in _NOT_PUBLIC)
        or (address.version == 6 and address not in _GLOBAL_UNICAST)
    )


def _unwrapped(address: IPv4Address | IPv6Address) -> IPv4Address | IPv6Address:
    """Return the IPv4 address that an IPv6 address holds and leads to, or else the address itself."""
    if isinstance(address, IPv4Address):
        return address
    if address in _NAT64:
        return IPv4Address(int(address) & 0xFFFFFFFF)
    return address.ipv4_mapped or address.sixtofour or address
