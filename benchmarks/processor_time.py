"""The processor time that other processes of this machine have used. It is read from Linux's `/proc`."""

import os
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple


class _Process(NamedTuple):
    name: str
    group: int
    seconds: float  # with those of its children that have ended


def seconds_of_group(leader):
    """The seconds of a process and of all that it has forked."""
    return sum(each.seconds for each in _processes() if each.group == leader)


def seconds_of_program(name):
    """The seconds of all processes with this name, such as `postgres`. They may serve others as well."""
    return sum(each.seconds for each in _processes() if each.name == name)


def _processes():
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):  # it has just ended
            head, _bracket, tail = path.read_text().rpartition(")")
            fields = tail.split()
            ticks = sum(map(int, fields[11:15]))
            yield _Process(head.partition("(")[2], int(fields[2]), ticks / os.sysconf("SC_CLK_TCK"))
