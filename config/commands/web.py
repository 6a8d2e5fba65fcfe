"""The web server: gunicorn, with processes that are forked after the imports."""

import gc
import socket
import threading
import time
from contextlib import suppress
from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.urls import base as url_state
from django.urls import get_resolver
from django.utils import timezone
from django.utils.translation import trans_real
from gunicorn.app.base import BaseApplication

from apps.accounts.services import block_demo_logins
from apps.jobs.messages import stop_waiting_for_the_broker

# The statuses with which a request is answered before its body has been read.
_BODY_REFUSED = (HTTPStatus.LENGTH_REQUIRED, HTTPStatus.REQUEST_ENTITY_TOO_LARGE)
_LINGER_SECONDS = 10
_PIECE_BYTES = 2**20
# More than a page makes. With Python's 700, reading one report sets off several collections.
_OBJECTS_BETWEEN_COLLECTIONS = 50_000


def run_web_server(bind: str) -> None:
    """Serve at an address in gunicorn's notation, until a signal ends the process."""
    stop_waiting_for_the_broker()
    if settings.PRODUCTION:
        block_demo_logins()
        connection.close()  # or the forked processes would share it
    _Server(_options(bind)).run()


class _Server(BaseApplication):  # type: ignore[misc]
    """Gunicorn, with its options from a dictionary and not from its command line."""

    def __init__(self, options: dict[str, Any]) -> None:
        self._options = options
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._options.items():
            if name in self.cfg.settings:  # an older gunicorn lacks some
                self.cfg.set(name, value)

    def load(self) -> Any:
        get_resolver().check()  # imports the views once, before the workers fork
        application = get_wsgi_application()
        _keep_state_by_thread()
        gc.freeze()  # or every full collection would walk all imported modules again
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        return application


def _keep_state_by_thread() -> None:
    """Have Django keep a request's language, time zone and routes for each thread.

    Its own store also serves coroutines, of which this server has none. It is ten times as slow, and a page
    reads it for every text and date.
    """
    stores = {trans_real: ["_active"], timezone: ["_active"], url_state: ["_prefixes", "_urlconfs"]}
    for module, names in stores.items():
        for name in names:
            setattr(module, name, threading.local())


def _options(bind: str) -> dict[str, Any]:
    return {
        "bind": bind,
        "workers": settings.WEB_PROCESSES,
        "threads": 4,
        "keepalive": 0,  # or a connection stays with a busy process while another is idle
        "post_request": _let_the_client_finish,
        "preload_app": True,
        "graceful_timeout": 3,
        "loglevel": "warning",
        "control_socket_disable": True,
        "logconfig_dict": {**settings.LOGGING, "loggers": _server_loggers()} if settings.JSON_LOGS else {},
    }


def _let_the_client_finish(worker: object, request: object, environ: dict[str, Any], response: Any) -> None:
    """Discard the rest of a body that was refused, after the answer has gone out.

    Closing a socket with unread data resets it, and a client that is still sending would miss the answer.
    """
    if getattr(response, "status_code", None) not in _BODY_REFUSED:
        return
    client = environ["gunicorn.socket"]
    deadline = time.monotonic() + _LINGER_SECONDS
    with suppress(OSError):
        client.shutdown(socket.SHUT_WR)
        client.settimeout(2)
        while time.monotonic() < deadline and client.recv(_PIECE_BYTES):
            pass


def _server_loggers() -> dict[str, Any]:
    quiet = {"level": "WARNING", "handlers": ["console"], "propagate": False}
    return {**settings.LOGGING["loggers"], "gunicorn.error": quiet, "gunicorn.access": quiet}  # type: ignore[dict-item]
