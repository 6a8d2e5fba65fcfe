"""Sends one POST request. It follows no redirect, uses no proxy and reads no body."""

import http.client
import socket
import ssl
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass

from apps.webhooks.addresses import Destination

TIMEOUT_SECONDS = 15
_MOST_ADDRESSES_TRIED = 3


@dataclass(frozen=True)
class Answer:
    """What counts of a receiver's response: the HTTP status and the `Retry-After` header."""

    status: int
    retry_after: str = ""

    @property
    def is_success(self) -> bool:
        return 200 <= self.status < 300


def post(destination: Destination, body: bytes, headers: dict[str, str]) -> Answer:
    """Send the body, and return the answer if it comes within `TIMEOUT_SECONDS` of connecting.

    Raises `OSError`, which includes `TimeoutError`, or `http.client.HTTPException`.
    """
    with _connect(destination) as connected, _cut_at_deadline(connected) as is_late:
        try:
            answer = _exchange(connected, destination, body, headers)
            if not is_late.is_set():  # an answer that was cut short can look whole
                return answer
        except (OSError, http.client.HTTPException):
            if not is_late.is_set():
                raise
    raise TimeoutError("timed out")


def _connect(destination: Destination) -> socket.socket:
    """Return a connection to the first address that takes one, or raise the error of the last."""
    *others, last = destination.addresses[:_MOST_ADDRESSES_TRIED]
    for address in others:
        with suppress(OSError):
            return socket.create_connection((address, destination.port), TIMEOUT_SECONDS)
    return socket.create_connection((last, destination.port), TIMEOUT_SECONDS)


@contextmanager
def _cut_at_deadline(connected: socket.socket) -> Iterator[threading.Event]:
    """Shut the connection down if the block lasts too long, and give an event that tells whether it did.

    A socket's timeout starts anew with each byte, so a slow answer could hold the worker for ever.
    """
    is_late = threading.Event()
    with connected.dup() as handle:  # TLS takes the socket itself over

        def cut() -> None:
            is_late.set()
            with suppress(OSError):
                handle.shutdown(socket.SHUT_RDWR)

        deadline = threading.Timer(TIMEOUT_SECONDS, cut)
        deadline.start()
        try:
            yield is_late
        finally:
            deadline.cancel()


def _exchange(
    connected: socket.socket, destination: Destination, body: bytes, headers: dict[str, str]
) -> Answer:
    """Speak HTTP or HTTPS over the given connection, so that the host is not looked up again."""
    kind = http.client.HTTPSConnection if destination.is_tls else http.client.HTTPConnection
    with closing(kind(destination.host, destination.port)) as client:
        if destination.is_tls:
            connected = ssl.create_default_context().wrap_socket(connected, server_hostname=destination.host)
        client.sock = connected
        client.request("POST", destination.path, body, headers)
        with client.getresponse() as response:
            return Answer(response.status, response.getheader("Retry-After", ""))
