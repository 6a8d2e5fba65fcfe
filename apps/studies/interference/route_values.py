"""The value of a route's hidden input. It is the route itself, or the key of a file that has not given one.

A route is its coordinates as 64-bit numbers in base 64. Unlike JSON, that needs no escaping in a page, a
request or a draft, and is read at once. Drafts may also hold a route as JSON.
"""

import base64
import json
from typing import Any

import numpy as np

from engine.arrays import Floats

_ROUTE, _FILE = "points_", "file_"  # app.js writes the second too
_NUMBER = "<f8"


def packed(points: Floats) -> str:
    """The value for these points."""
    return _ROUTE + base64.urlsafe_b64encode(points.astype(_NUMBER).tobytes()).decode().replace("=", "")


def unpacked(value: str) -> Any:
    """The points in a value, unchecked. Raises `ValueError` or `RecursionError` if it holds none."""
    if not value.startswith(_ROUTE):
        return json.loads(value)
    numbers = base64.b64decode(value.removeprefix(_ROUTE) + "==", altchars="-_")
    return np.frombuffer(numbers, _NUMBER).reshape(-1, 2)


def awaiting(key: str) -> str:
    """The value for a route that is to come from the file with this key."""
    return _FILE + key


def awaited_key(value: str) -> str | None:
    """The key of the file that a value waits for, or None. It is empty if the file has not arrived."""
    return value.removeprefix(_FILE) if value.startswith(_FILE) else None
