"""What `gridreview serve` runs, with `python -m`, for each of its child processes."""

import os
import signal
import sys
import threading

import django
from django.conf import settings

# SQLite looks for its lock every tenth of a second, and a sign-in writes several times.
_PAUSE_BETWEEN_STORIES_SECONDS = 0.2


def _end_with_parent() -> None:
    """Wait for the parent to end, and then kill this process with all that it has started.

    The parent holds the other end of standard input, which closes however the parent ends.
    """
    os.read(0, 1)
    os.killpg(0, signal.SIGKILL)


def _main(arguments: list[str]) -> None:
    threading.Thread(target=_end_with_parent, daemon=True).start()
    django.setup()
    match arguments:
        case ["web", descriptor, *options]:
            from config.commands.web import run_web_server

            settings.DEMO = "demo" in options
            run_web_server(f"fd://{descriptor}")
        case ["worker"]:
            from config.commands.workers import run_workers

            sys.exit(run_workers())
        case ["scheduler"]:
            from config.commands.scheduler import run_scheduler

            run_scheduler()
        case ["filling"]:
            from apps.demo.filling import fill

            fill(pause_seconds=_PAUSE_BETWEEN_STORIES_SECONDS)
            print("The demo is filled.", flush=True)
        case _:
            raise ValueError(f"There is no such process: {arguments}")


if __name__ == "__main__":
    _main(sys.argv[1:])
