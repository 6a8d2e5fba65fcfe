"""The commands that need an instance. What stops them is said in a sentence."""

import argparse
import sys

import django
from django.core.exceptions import ImproperlyConfigured
from django.db import OperationalError


def run(options: argparse.Namespace) -> int:
    try:
        if options.command == "serve":
            from config.commands.serve import serve

            return serve(port=options.port, demo=options.demo)
        django.setup()
        return _transfer(options) if options.command in ("backup", "restore") else _process(options)
    except ImproperlyConfigured as error:
        return _refuse(str(error))
    except OperationalError as error:
        return _refuse(f"The database cannot be used: {error}")


def _process(options: argparse.Namespace) -> int:
    from config.commands import processes

    if options.command == "worker":
        return processes.workers(list(dict.fromkeys(options.queue or processes.QUEUES)))
    if options.command == "web":
        processes.web(options.bind)
    else:
        processes.scheduler()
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
