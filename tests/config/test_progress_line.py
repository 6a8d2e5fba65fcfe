"""The line of progress, on a real terminal. Each command is kept waiting for its input, not timed."""

import json
import os
import pty
import select
import subprocess
import sys
import termios
from contextlib import suppress

import pytest

from tests.live.instance import COMMAND
from tests.support.cases import figure_4_1, load
from tests.support.feeders import on_cable, two_streets
from tests.support.networks import as_csv

PATIENCE_SECONDS = 60
LEVELS = ("--transmitter-bus", "A1", "--frequency-hz", "200", "--level-pct", "2")
WORK = """
import sys
from config.commands import progress_line
from engine.progress import announce, begin
from engine.wording import phrase
{before}
with progress_line.shown_progress("de"):
    {work}
    sys.stdin.read()
"""


class Terminal:
    """Runs a command whose standard error is a terminal, and whose input and output are pipes."""

    def __init__(self, *command, columns=80, **environment):
        self._screen, device = pty.openpty()
        termios.tcsetwinsize(device, (24, columns))
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
        self.process = subprocess.Popen(command, stderr=device, env=os.environ | environment, **pipes)
        os.close(device)
        self._received = b""

    @property
    def received(self):
        return self._received.decode(errors="replace")

    @property
    def lines(self):
        """What a person sees: a carriage return lets what follows write over the line."""
        lines = []
        for row in self.received.split("\n"):
            shown = ""
            for piece in row.split("\r"):
                shown = piece + shown[len(piece) :]
            lines.append(shown.rstrip())
        return lines

    def wait_for(self, text):
        while text not in self.received:
            assert select.select([self._screen], [], [], PATIENCE_SECONDS)[0], self.received
            piece = os.read(self._screen, 4096)
            assert piece, self.received
            self._received += piece

    def finish(self, given=""):
        """Give the command its input, and return its standard output."""
        printed, _errors = self.process.communicate(given.encode(), timeout=PATIENCE_SECONDS)
        with suppress(OSError):  # Linux tells the end of a terminal by an error
            while piece := os.read(self._screen, 4096):
                self._received += piece
        os.close(self._screen)
        return printed


def working(work, before="", **options):
    return Terminal(sys.executable, "-c", WORK.format(work=work, before=before), **options)


@pytest.mark.parametrize(
    ("command", "flags", "given"),
    [
        ("assess", (), json.dumps(figure_4_1(7))),
        ("hosting", (), json.dumps(on_cable(load(1)))),
        ("levels", LEVELS, as_csv(two_streets())),
    ],
    ids=["assess", "hosting", "levels"],
)
def test_a_long_command_shows_its_step_clears_it_and_prints_what_it_pipes(command, flags, given):
    arguments = [COMMAND, command, "/dev/stdin", "--language", "cs", *flags]
    terminal = Terminal(*arguments)
    terminal.wait_for("Čte se soubor")
    printed = terminal.finish(given)
    piped = subprocess.run(arguments, input=given.encode(), capture_output=True, check=True)
    assert terminal.lines == [""]
    assert printed == piped.stdout
    assert piped.stderr == b""


def test_a_refusal_stands_alone_on_the_screen():
    terminal = Terminal(COMMAND, "assess", "/dev/stdin")
    terminal.wait_for("Reading the file")
    terminal.finish("{}")
    assert terminal.lines == ["/dev/stdin: kind: This value is required.", ""]
    assert terminal.process.returncode == 2


def test_a_restore_shows_its_step_and_then_its_error_alone(tmp_path):
    terminal = Terminal(COMMAND, "restore", "-", GRIDREVIEW_DATA_DIR=str(tmp_path))
    terminal.wait_for("Reading the backup")
    terminal.finish("no archive")
    assert terminal.lines == [
        "This is no backup of gridreview, or a damaged one (File is not a zip file).",
        "",
    ]


def test_the_verdict_stands_before_the_step_and_its_count():
    terminal = working("announce('ripple', 'pass'); begin(phrase('Seeking remedies'), 3, 12)")
    terminal.wait_for("]")
    verdict, doing, count, _seconds, bar = terminal.lines[0].split("  ")
    terminal.finish()
    assert (verdict, doing, count) == ("ERFÜLLT", "Abhilfen werden gesucht", "3/12")
    assert bar == "[#####---------------]"


def test_the_line_neither_wraps_nor_passes_on_control_characters():
    terminal = working(r"begin('a\n\x1b[2Jč' + 'x' * 100)", columns=20, PYTHONIOENCODING="ascii")
    terminal.wait_for("x\r")
    shown = terminal.lines
    terminal.finish()
    assert shown == ["a  [2J?xxxxxxxxxxxx"]
    assert terminal.lines == [""]


def test_work_that_ends_within_the_quiet_time_writes_nothing():
    terminal = working("begin('Working')", before="progress_line.QUIET_SECONDS = 600")
    terminal.finish()
    assert terminal.received == ""


def test_a_pipe_gets_no_progress_however_long_the_work_takes():
    script = WORK.format(before="progress_line.QUIET_SECONDS = 0", work="import time; time.sleep(0.3)")
    finished = subprocess.run([sys.executable, "-c", script], input=b"", capture_output=True, check=True)
    assert finished.stderr == b""
