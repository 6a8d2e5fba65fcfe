"""The order of the test files, and what makes every test process quicker."""

import gc
from collections import Counter

import pytest


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """Put the slow files first, so that no core is left alone with one at the end of a run.

    The files with live tests are the slowest. Among the others, the number of tests is the best guess.
    """
    tests_in_file = Counter(item.path for item in items)
    live_files = {item.path for item in items if item.get_closest_marker("live")}
    items.sort(key=lambda item: (item.path not in live_files, -tests_in_file[item.path], item.path))


def pytest_collection_finish():
    """Spare the garbage collector from walking through all imported modules again and again."""
    gc.freeze()
