"""One POST. It follows no redirect, uses no proxy and reads no body."""

import http.client
import socket
import ssl
import threading
from contextlib import closing, suppress
from dataclasses import dataclass

from apps.webhooks.addresses import Destination

TIMEOUT_SECONDS = 15


@dataclass(frozen=True)
class Answer:
    status: int
    retry_after: str = ""


def post(destination: Destination, body: bytes, headers: dict[str, str]) -> Answer:
    """Raises `OSError` or `http.client.HTTPException`."""
    with _connect(destination) as plain, plain.dup() as handle:
        # A socket's timeout starts anew with each byte, so a slow answer could hold the worker for ever.
        is_late = threading.Event()
        deadline = threading.Timer(TIMEOUT_SECONDS, _cut, [handle, is_late])
        deadline.start()
        kind = http.client.HTTPSConnection if destination.is_tls else http.client.HTTPConnection
        try:
            with closing(kind(destination.host, destination.port)) as connection:
                connection.sock = (
                    ssl.create_default_context().wrap_socket(plain, server_hostname=destination.host)
                    if destination.is_tls
                    else plain
                )
                connection.request("POST", destination.path, body, headers)
                with connection.getresponse() as response:
                    if not is_late.is_set():
                        return Answer(response.status, response.getheader("Retry-After", ""))
        except (OSError, http.client.HTTPException):
            if not is_late.is_set():
                raise
        finally:
            deadline.cancel()
    raise TimeoutError("timed out")


def _connect(destination: Destination) -> socket.socket:
    *others, last = destination.addresses[:3]
    for address in others:
        with suppress(OSError):
            return socket.create_connection((address, destination.port), TIMEOUT_SECONDS)
    return socket.create_connection((last, destination.port), TIMEOUT_SECONDS)


def _cut(connection: socket.socket, is_late: threading.Event) -> None:
    is_late.set()
    with suppress(OSError):
        connection.shutdown(socket.SHUT_RDWR)
