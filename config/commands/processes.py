"""The three processes that `gridreview serve` runs: `python -m config.commands.processes NAME [SOCKET]`."""

import logging
import os
import signal
import sys
import threading
import time
from typing import Any

import django
from django.conf import settings
from django.db import Error as DatabaseError
from django.db import close_old_connections
from django.utils import timezone

logger = logging.getLogger(__name__)


def web(socket_descriptor: str) -> None:
    from django.core.wsgi import get_wsgi_application
    from django.urls import get_resolver
    from gunicorn.app.base import BaseApplication

    options = {
        "bind": f"fd://{socket_descriptor}",
        "workers": 2,
        "threads": 4,
        "preload_app": True,
        "graceful_timeout": 3,
        "loglevel": "warning",
        "control_socket_disable": True,
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in options.items():
                if name in self.cfg.settings:
                    self.cfg.set(name, value)

        def load(self) -> Any:
            get_resolver().check()  # imports the views once, before the workers fork
            return get_wsgi_application()

    Server().run()


def worker() -> None:
    from config.celery import app

    quiet = ["--without-gossip", "--without-mingle", "--without-heartbeat", "--loglevel=WARNING"]
    app.worker_main(["--quiet", "worker", f"--concurrency={settings.WORKERS}", *quiet])


def scheduler() -> None:
    from apps.jobs.services import sweep

    while True:
        try:
            sweep(now=timezone.now())
        except DatabaseError:
            logger.exception("The sweep for lost jobs failed")
        close_old_connections()
        time.sleep(min(5, settings.JOB_LEASE_SECONDS / 3))


def _end_with_parent() -> None:
    """The parent holds the other end of standard input, which closes however the parent ends."""
    os.read(0, 1)
    os.killpg(0, signal.SIGKILL)


if __name__ == "__main__":
    threading.Thread(target=_end_with_parent, daemon=True).start()
    django.setup()
    match sys.argv[1:]:
        case ["web", descriptor]:
            web(descriptor)
        case ["worker"]:
            worker()
        case ["scheduler"]:
            scheduler()
