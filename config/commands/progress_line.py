"""One line on the terminal that says how far a long command has come."""

import io
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from typing import TextIO

from engine.progress import EarlyVerdict, Step, listening
from engine.report.face import STATUS_LABELS
from engine.wording import mark as _
from engine.wording import translate

# Scripts read these words, and a terminal has no status “In review” to confuse this one with.
STATUS_WORDS = {**STATUS_LABELS, "review": _("Review")}
QUIET_SECONDS = 0.5  # work that ends sooner shows nothing
_REDRAW_SECONDS = 0.1
_BAR_WIDTH = 20
_USUAL_COLUMNS = 80


@contextmanager
def shown_progress(language: str = "en") -> Iterator[None]:
    """Show the steps of the work within the block, if standard error is a terminal.

    The line is cleared at the end. What the work prints to standard error waits until then.
    """
    terminal = sys.stderr
    if not (terminal and terminal.isatty()):
        yield
        return
    line = _Line(terminal, language)
    held_back = io.StringIO()
    ended = threading.Event()
    # A thread, so that the seconds go on during a step that counts nothing.
    drawing = threading.Thread(target=line.draw_until, args=[ended], daemon=True)
    drawing.start()
    try:
        with listening(line), redirect_stderr(held_back):
            yield
    finally:
        ended.set()
        drawing.join()
        if printed := held_back.getvalue():
            terminal.write(printed)


class _Line:
    """Listens to the work, and draws the latest that it has heard."""

    def __init__(self, terminal: TextIO, language: str) -> None:
        self._terminal = terminal
        self._language = language
        self._started = time.monotonic()
        self._step = Step("")
        self._verdict: str | None = None
        self._drawn = ""

    def on_step(self, step: Step) -> None:
        self._step = step

    def on_verdict(self, verdict: EarlyVerdict) -> None:
        self._verdict = verdict.verdict

    def draw_until(self, ended: threading.Event) -> None:
        """Keep the line up to date, and clear it once the work has ended."""
        with suppress(OSError):  # the work goes on if its terminal is closed
            pause = QUIET_SECONDS
            while not ended.wait(pause):
                if _is_in_the_foreground(self._terminal):
                    self._draw(self._text())
                pause = _REDRAW_SECONDS
            self._draw("")

    def _text(self) -> str:
        step = self._step
        parts = [translate(STATUS_WORDS[self._verdict], self._language).upper()] if self._verdict else []
        parts.append(step.doing if isinstance(step.doing, str) else step.doing.render(self._language))
        if step.total:
            parts.append(f"{step.done}/{step.total}")
        parts.append(f"{int(time.monotonic() - self._started)} s")
        if step.total:
            filled = _BAR_WIDTH * min(step.done, step.total) // step.total
            parts.append(f"[{'#' * filled:-<{_BAR_WIDTH}}]")
        return "  ".join(filter(None, parts))

    def _draw(self, text: str) -> None:
        """Write the text over the one before. That needs no escape codes, which not every terminal has."""
        # A line that wraps could not be cleared, so the last column stays free.
        room = (os.get_terminal_size(self._terminal.fileno()).columns or _USUAL_COLUMNS) - 1
        text = _showable(text, self._terminal.encoding)[:room]
        if text != self._drawn:
            self._terminal.write(f"\r{text.ljust(len(self._drawn))[:room]}\r")
            self._terminal.flush()
            self._drawn = text


def _showable(text: str, encoding: str) -> str:
    """The text with a space for each control character, and a question mark for what the encoding lacks."""
    printable = "".join(character if character.isprintable() else " " for character in text)
    return printable.encode(encoding, errors="replace").decode(encoding)


def _is_in_the_foreground(terminal: TextIO) -> bool:
    """A command in the background must not draw over what its user types."""
    try:
        return os.tcgetpgrp(terminal.fileno()) == os.getpgrp()
    except OSError:  # the terminal is not that of this session, so it has no background
        return True
