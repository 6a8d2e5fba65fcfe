"""The `gridreview` command. Each subcommand imports what it needs, so that `assess` never loads Django."""

import argparse
import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Literal

from config.commands.names import QUEUES, InstanceCommand
from config.commands.single_run import tune_for_a_single_run
from engine.catalogue import LANGUAGES
from engine.version import __version__

# What a shell reports for a program that a closed pipe has ended.
_PIPE_CLOSED = 141
_STANDARD_OUTPUT = 1
_STANDARD_ERROR = 2
_CALCULATIONS = ("assess", "hosting", "levels")


def main(arguments: Sequence[str] | None = None) -> int:
    """Run the subcommand that the arguments name, and return the exit status.

    Without arguments it reads the command line, and takes the process for its own.
    """
    if arguments is None:
        arguments = sys.argv[1:]
        if arguments and arguments[0] in _CALCULATIONS:
            tune_for_a_single_run()
    try:
        try:
            return _run(arguments)
        finally:
            if sys.stdout:
                sys.stdout.flush()  # at exit, its error could not be caught
    except BrokenPipeError:
        _discard_further_output()  # the reader has all that it wants
        return _PIPE_CLOSED


def use_own_settings() -> None:
    """Set the environment up for an instance. Call this before Django or numpy is imported."""
    # Jobs run side by side as processes. Threads within each would only fight over the cores.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"


def _discard_further_output() -> None:
    """Give what is still buffered somewhere to go at exit."""
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for descriptor in (_STANDARD_OUTPUT, _STANDARD_ERROR):
        os.dup2(nowhere, descriptor)


def _run(arguments: Sequence[str]) -> int:
    # Django parses the arguments of its own commands, `--help` included.
    if arguments[:1] == ["manage"]:
        return _manage(arguments[1:])
    options = _parser().parse_args(arguments)
    command: Literal["assess", "hosting", "levels"] | InstanceCommand = options.command
    match command:
        case "assess":
            return _assess(options)
        case "hosting":
            return _hosting(options)
        case "levels":
            return _levels(options)
        case _:
            return _on_instance(command, options)


def _assess(options: argparse.Namespace) -> int:
    from config.commands.assess import assess_file

    return assess_file(
        options.case, network_path=options.network, as_json=options.json, language=options.language
    )


def _hosting(options: argparse.Namespace) -> int:
    from config.commands.hosting import print_hosting

    return print_hosting(
        options.case, network_path=options.network, as_json=options.json, language=options.language
    )


def _levels(options: argparse.Namespace) -> int:
    from config.commands.levels import print_levels

    return print_levels(
        options.network,
        transmitter_bus=options.transmitter_bus,
        frequency_hz=options.frequency_hz,
        level_pct=options.level_pct,
        injection=options.injection,
        load_pct=options.load_pct,
        as_json=options.json,
        language=options.language,
    )


def _on_instance(command: InstanceCommand, options: argparse.Namespace) -> int:
    use_own_settings()
    from config.commands.instance import run

    return run(command, options)


def _manage(arguments: Sequence[str]) -> int:
    use_own_settings()
    from config.commands.instance import manage

    return manage(arguments)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError("give a number from 0 to 65535")
    return int(text)


def _bind(text: str) -> str:
    """Return an address for gunicorn as it is, after checking its port if it has one."""
    after_ipv6_host = text.removeprefix("tcp://").rpartition("]")[2]
    _host, colon, port = after_ipv6_host.partition(":")
    if colon and not text.startswith(("unix:", "fd://")):
        _port(port)
    return text


def _between(low: float, high: float) -> Callable[[str], float]:
    """Return an argument type for a number from `low` to `high`."""

    def number(text: str) -> float:
        if not low <= float(text) <= high:
            raise argparse.ArgumentTypeError(f"give a number from {low} to {high}")
        return float(text)

    return number


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="gridreview", description="Review of grid connections.")
    parser.add_argument("--version", action="version", version=f"gridreview {__version__}")
    commands = parser.add_subparsers(dest="command", required=True)

    assess = commands.add_parser("assess", help="assess a case file")
    assess.add_argument("case", type=Path, metavar="CASE.json")
    assess.add_argument("--json", action="store_true", help="print the whole report as JSON")
    assess.add_argument("--language", choices=LANGUAGES, default="en")
    assess.add_argument(
        "--network", type=Path, metavar="FILE", help="the network that grid.network refers to"
    )

    hosting = commands.add_parser("hosting", help="the power that could still be connected at every bus")
    hosting.add_argument("case", type=Path, metavar="CASE.json", help="only its grid is used")
    hosting.add_argument(
        "--network", type=Path, metavar="FILE", help="the network that grid.network refers to"
    )
    hosting.add_argument("--json", action="store_true", help="print the result as JSON")
    hosting.add_argument("--language", choices=LANGUAGES, default="en")

    levels = commands.add_parser("levels", help="the signal level at every bus of a network")
    levels.add_argument("network", type=Path, metavar="NETWORK", help="a pandapower export, XLSX or CSV")
    levels.add_argument("--transmitter-bus", required=True, metavar="ID")
    levels.add_argument("--frequency-hz", required=True, type=_between(10, 10_000), metavar="F")
    levels.add_argument("--level-pct", required=True, type=_between(0.001, 100), metavar="P")
    levels.add_argument("--injection", choices=("parallel", "series"), default="parallel")
    levels.add_argument(
        "--load-pct", type=_between(0, 1000), default=100, help="of the file's loads (default: 100)"
    )
    levels.add_argument("--json", action="store_true", help="print the result as JSON")
    levels.add_argument("--language", choices=LANGUAGES, default="en")

    serve = commands.add_parser("serve", help="migrate, then run web server and worker on loopback")
    serve.add_argument("--port", type=_port, default=8000, help="0 takes any free port (default: 8000)")
    serve.add_argument(
        "--demo", action="store_true", help="fill an empty instance with invented work, and print its logins"
    )

    web = commands.add_parser("web", help="the web server alone")
    web.add_argument("--bind", type=_bind, default="127.0.0.1:8000", metavar="ADDRESS:PORT")
    worker = commands.add_parser("worker", help="workers alone")
    worker.add_argument("--queue", action="append", choices=QUEUES, help="default: all")
    commands.add_parser("scheduler", help="sends lost jobs again, and tidies up")

    backup = commands.add_parser("backup", help="write all data to one file")
    backup.add_argument("file", metavar="FILE")
    restore = commands.add_parser("restore", help="read a backup into an empty instance")
    restore.add_argument("file", metavar="FILE")

    commands.add_parser("manage", help="Django's management commands")
    return parser
