"""The commands that need an instance. What stops them is said in a sentence."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from typing import assert_never

import django
from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line
from django.db import OperationalError

from config.commands.names import QUEUES, InstanceCommand


def run(command: InstanceCommand, options: argparse.Namespace) -> int:
    """Run one of our own subcommands, and return its exit status."""
    return _explained(lambda: _start(command, options))


def manage(arguments: Sequence[str]) -> int:
    """Run one of Django's management commands, and return its exit status."""

    def execute() -> int:
        # Django would hold a bad setting back, and stumble over it later.
        import config.settings  # noqa: F401

        execute_from_command_line(["gridreview manage", *arguments])
        return 0

    return _explained(execute)


def _explained(command: Callable[[], int]) -> int:
    """Run a command, and turn a bad setting or a database that does not answer into one sentence."""
    try:
        return command()
    except ImproperlyConfigured as error:
        return _refuse(str(error))
    except OperationalError as error:
        setting = "DATABASE_URL" if os.environ.get("DATABASE_URL") else "GRIDREVIEW_DATA_DIR"
        cause = " ".join(str(error).split())
        return _refuse(f"The database cannot be used: {cause} (see {setting})")


def _start(command: InstanceCommand, options: argparse.Namespace) -> int:
    if command != "serve":  # which must put its port into the settings first
        django.setup()
    match command:
        case "serve":
            from config.commands.serve import serve

            return serve(port=options.port, demo=options.demo)
        case "web":
            from config.commands.web import run_web_server

            run_web_server(options.bind)
            return 0
        case "worker":
            from config.commands.workers import run_workers

            each_queue_once = list(dict.fromkeys(options.queue or QUEUES))
            return run_workers(each_queue_once)
        case "scheduler":
            from config.commands.scheduler import run_scheduler

            run_scheduler()
            return 0
        case "backup":
            from config.commands.backup import back_up

            return _transfer(back_up, options.file)
        case "restore":
            from config.commands.backup import restore

            return _transfer(restore, options.file)
        case _:
            assert_never(command)


def _transfer(action: Callable[[str], None], path: str) -> int:
    """Back up or restore, and say in one sentence what stops that."""
    from apps.operations.backup import BackupError

    try:
        action(path)
    except BackupError as error:
        return _refuse(str(error))
    except OSError as error:
        return _refuse(f"{path}: {error.strerror}")
    return 0


def _refuse(message: str) -> int:
    print(message, file=sys.stderr)
    return 1
