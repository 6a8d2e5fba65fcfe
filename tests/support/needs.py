import os
import shutil

import pytest


def program(*names):
    """The path of a program. Without it a test is skipped, but never in CI."""
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{names[0]} is not installed")
    return path
