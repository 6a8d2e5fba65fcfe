"""Sparing the garbage collector work that frees nothing."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """Let no garbage be collected in the block, which may also be a decorated function.

    Each point of a route is a list, and the collector would walk through all of them again and again while
    they are made. They are freed without it, since they hold no cycle.
    """
    was_enabled = gc.isenabled()
    if was_enabled:  # or else another thread has paused it, and may be just about to end its pause
        gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
