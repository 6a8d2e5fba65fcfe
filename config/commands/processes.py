"""Web server, workers and scheduler. `gridreview serve` runs each as `python -m` of this module."""

import gc
import logging
import os
import resource
import signal
import socket
import sys
import threading
import time
import warnings
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import django
from celery.exceptions import SecurityWarning
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import connection
from django.utils import timezone

logger = logging.getLogger(__name__)

QUEUES = ("quick", "long", "outgoing")
_BEAT_SECONDS = 5
_LINGER_SECONDS = 10


def web(bind: str) -> None:
    from django.core.wsgi import get_wsgi_application
    from django.urls import get_resolver
    from gunicorn.app.base import BaseApplication

    from apps.accounts.services import block_demo_logins
    from apps.jobs.messages import stop_waiting_for_the_broker

    stop_waiting_for_the_broker()
    if settings.PRODUCTION:
        block_demo_logins()
        connection.close()
    options = {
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

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in options.items():
                if name in self.cfg.settings:
                    self.cfg.set(name, value)

        def load(self) -> Any:
            get_resolver().check()  # imports the views once, before the workers fork
            application = get_wsgi_application()
            gc.freeze()  # or every full collection would walk all imported modules again
            return application

    Server().run()


def _let_the_client_finish(worker: object, request: object, environ: dict[str, Any], response: Any) -> None:
    """Discard the rest of a body that was refused, after the answer has gone out.

    Closing a socket with unread data resets it, and a client that is still sending would miss the answer.
    """
    if getattr(response, "status_code", None) not in (411, 413):
        return
    client, deadline = environ["gunicorn.socket"], time.monotonic() + _LINGER_SECONDS
    with suppress(OSError):
        client.shutdown(socket.SHUT_WR)
        client.settimeout(2)
        while time.monotonic() < deadline and client.recv(1 << 20):
            pass


def _server_loggers() -> dict[str, Any]:
    quiet = {"level": "WARNING", "handlers": ["console"], "propagate": False}
    return {**settings.LOGGING["loggers"], "gunicorn.error": quiet, "gunicorn.access": quiet}  # type: ignore[dict-item]


def workers(queues: Sequence[str] = QUEUES) -> int:
    """One Celery worker for each queue, forked after the imports. If one ends, all do."""
    from apps.letters.pdf import check_libraries
    from config.celery import app

    app.loader.import_default_modules()
    if "quick" in queues:
        check_libraries()
        _warn_of_a_bad_certificate()
    gc.freeze()
    if len(queues) == 1:
        return _worker(queues[0])
    children: list[int] = []
    for queue in queues:
        if (child := os.fork()) == 0:
            if children:  # one warning against running as root is enough
                warnings.simplefilter("ignore", SecurityWarning)
            sys.exit(_worker(queue))
        children.append(child)

    unaware = set(children)

    def pass_on(*_: object) -> None:
        while unaware:
            with suppress(ProcessLookupError):
                os.kill(unaware.pop(), signal.SIGTERM)

    for signal_number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(signal_number, pass_on)
    first, status = os.wait()
    children.remove(first)
    unaware.discard(first)
    pass_on()
    for child in children:
        os.waitpid(child, 0)
    return int(status != 0)


def _warn_of_a_bad_certificate() -> None:
    """It does not stop the start, since letters can wait for the file while all else goes on."""
    from apps.jobs.services import JobError
    from apps.letters.signing import load_signer

    try:
        if settings.SIGNING_CERTIFICATE:
            load_signer()
    except JobError as error:
        logger.warning("See GRIDREVIEW_SIGNING_CERTIFICATE and GRIDREVIEW_SIGNING_PASSPHRASE: %s", error)


def _worker(queue: str) -> int:
    from celery import signals

    from config.celery import app

    if queue == "outgoing":
        pool = ["--pool=threads", "--concurrency=8"]  # each call to another server has a timeout of its own
    else:
        seconds = settings.QUICK_JOB_SECONDS if queue == "quick" else settings.JOB_TIME_LIMIT_SECONDS
        count = settings.WORKERS if queue == "quick" else settings.LONG_WORKERS
        pool = [f"--concurrency={count}", f"--soft-time-limit={seconds}", f"--time-limit={seconds + 30}"]
        signals.worker_process_init.connect(lambda **_: _limit(queue), weak=False)
    beating = threading.Thread(target=_keep_beating, args=[queue], daemon=True)
    signals.worker_ready.connect(lambda **_: beating.start(), weak=False)
    signals.setup_logging.connect(lambda **_: None, weak=False)  # Django's set-up stays
    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat", "--loglevel=WARNING"]
    app.worker_main(["--quiet", "worker", f"--queues={queue}", f"--hostname={queue}@%h", *pool, *quiet])
    return 0


def _limit(queue: str) -> None:
    with suppress(ValueError, OSError):  # macOS has no such limit, and a lower one may be in force
        resource.setrlimit(resource.RLIMIT_DATA, (settings.JOB_MEMORY_MB * 2**20,) * 2)
    if queue == "long":
        os.nice(10)


def _keep_beating(name: str) -> None:
    from apps.jobs.services import beat

    while True:
        try:
            beat(name, now=timezone.now())
        except DatabaseError as error:
            logger.warning("The database took no heartbeat: %s", error)
        connection.close()  # the pool may fork at any time
        time.sleep(_BEAT_SECONDS)


def _end_with_parent() -> None:
    """The parent holds the other end of standard input, which closes however the parent ends."""
    os.read(0, 1)
    os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()
    django.setup()
    match sys.argv[1:]:
        case ["web", descriptor]:
            web(f"fd://{descriptor}")
        case ["worker"]:
            sys.exit(workers())
        case ["scheduler"]:
            from config.commands.scheduler import scheduler

            scheduler()
