"""The commands that need an instance. What stops them is said in a sentence."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError


def run(options: argparse.Namespace) -> int:
    return _explained(lambda: _start(options))


def manage(arguments: Sequence[str]) -> int:
    def execute() -> int:
        # Django would hold a bad setting back, and stumble over it later.
        import config.settings  # noqa: F401

        execute_from_command_line(["gridreview manage", *arguments])
        return 0

    return _explained(execute)


def _explained(command: Callable[[], int]) -> int:
    try:
        return command()
    except ImproperlyConfigured as error:
        return _refuse(str(error))
    except OperationalError as error:
        setting = "DATABASE_URL" if os.environ.get("DATABASE_URL") else "GRIDREVIEW_DATA_DIR"
        return _refuse(f"The database cannot be used: {' '.join(str(error).split())} (see {setting})")


def _start(options: argparse.Namespace) -> int:
    if options.command == "serve":
        from config.commands.serve import serve

        return serve(port=options.port, demo=options.demo)
    django.setup()
    return _transfer(options) if options.command in ("backup", "restore") else _process(options)


def _process(options: argparse.Namespace) -> int:
    from config.commands import processes

    if options.command == "worker":
        return processes.workers(list(dict.fromkeys(options.queue or processes.QUEUES)))
    if options.command == "web":
        processes.web(options.bind)
    else:
        from config.commands.scheduler import scheduler

        scheduler()
    return 0


def _transfer(options: argparse.Namespace) -> int:
    from apps.operations.backup import BackupError
    from config.commands.backup import back_up, restore

    try:
        (back_up if options.command == "backup" else restore)(options.file)
    except BackupError as error:
        return _refuse(str(error))
    except OSError as error:
        return _refuse(f"{options.file}: {error.strerror}")
    return 0


def _refuse(message: str) -> int:
    print(message, file=sys.stderr)
    return 1
