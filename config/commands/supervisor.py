"""Keeps the child processes of `gridreview serve` running."""

import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress

_STOP_SECONDS = 8
_QUICK_DEATH_SECONDS = 5
_MOST_QUICK_DEATHS = 5


class Child:
    """A running process of `config.commands.processes`, which inherits the given file descriptors.

    One that `may_finish` is started again only if it ends with an error.
    """

    def __init__(
        self,
        name: str,
        descriptors: Sequence[int] = (),
        *,
        options: Sequence[str] = (),
        may_finish: bool = False,
    ) -> None:
        self.options = options
        self.may_finish = may_finish
        self.name = name
        self.descriptors = descriptors
        self.quick_deaths = 0
        self._start()

    def _start(self) -> None:
        # -P keeps a config.py in the current folder from standing in for our package.
        command = [sys.executable, "-P", "-m", "config.commands.processes", self.name]
        self.process = subprocess.Popen(  # noqa: S603
            [*command, *map(str, self.descriptors), *self.options],
            stdin=subprocess.PIPE,
            pass_fds=self.descriptors,
            start_new_session=True,
        )
        self.started = time.monotonic()

    @property
    def has_finished(self) -> bool:
        """Whether it has done its work and ended."""
        return self.may_finish and self.process.poll() == 0

    def keep_running(self) -> bool:
        """Start it again if it has ended. Return False once it has died quickly several times in a row."""
        if self.process.poll() is None or self.has_finished:
            return True
        self.kill()
        quick = time.monotonic() - self.started < _QUICK_DEATH_SECONDS
        self.quick_deaths = self.quick_deaths + 1 if quick else 0
        if self.quick_deaths >= _MOST_QUICK_DEATHS:
            print(f"The {self.name} process does not start. See its messages above.", file=sys.stderr)
            return False
        print(f"The {self.name} process ended and is started again.", file=sys.stderr)
        self._start()
        return True

    def kill(self) -> None:
        """Kill it, with everything that it has started."""
        if self.has_finished:  # perhaps long ago, so that its id is another process's by now
            return
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.communicate()


def stop(children: Sequence[Child]) -> None:
    """Ask all children to end, and kill those that take too long."""
    for child in children:
        child.process.terminate()
    deadline = time.monotonic() + _STOP_SECONDS
    for child in children:
        with suppress(subprocess.TimeoutExpired):
            child.process.wait(max(0, deadline - time.monotonic()))
        child.kill()
