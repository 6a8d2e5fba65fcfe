"""Fingerprints of the data about which an engineer states something.

A statement stores the fingerprint of what its author saw, and lapses once the data give another.
"""

import hashlib
import json
from typing import Any

from apps.grid.models import ConnectionPoint, SupplyArea
from apps.grid.selectors import transmitter_of, version_in_use

_NO_PART_OF_A_ROUTE = ("equipment", "max_current_a")
_HALF = 32  # of a fingerprint's characters


def of_network(area: SupplyArea) -> str:
    """The fingerprint of the version in use and its switching states."""
    return of(version_in_use(area), (area.network or {}).get("states", []))


def of_feeds(point: ConnectionPoint) -> str:
    """The fingerprint of a point's typed feeds with all that hangs on them, and of its place in a network."""
    supply_kv = transmitter_of(point.area.grid, point.grid).get("nominal_kv")
    in_network = [point.bus, of_network(point.area)] if point.bus else None
    return of(point.area_id, point.nominal_kv, supply_kv, _feeds(point), in_network)


def of_route(point: ConnectionPoint | None, area: SupplyArea) -> str:
    """The fingerprint of how a point is supplied, or for None of the version of the area's network.

    Whether one point loads another does not depend on rated currents or on what hangs along a feed, so those
    may change. It is half as long as the others, since a settlement stores two.
    """
    return of(_route(point, area) if point else version_in_use(area))[:_HALF]


def _feeds(point: ConnectionPoint) -> list[Any]:
    """The normal feed, which is None if it is unknown, and then the abnormal ones."""
    return [point.grid.get("feed"), *(state["feed"] for state in point.grid.get("abnormal_feeds", ()))]


def _route(point: ConnectionPoint, area: SupplyArea) -> object:
    if point.bus:
        return [point.bus, version_in_use(area)]
    return [
        [{name: value for name, value in each.items() if name not in _NO_PART_OF_A_ROUTE} for each in feed]
        for feed in _feeds(point)
        if feed is not None
    ]


def of(*data: object) -> str:
    """The fingerprint of any values that JSON can hold."""
    return hashlib.sha256(json.dumps(_plain(list(data)), sort_keys=True).encode()).hexdigest()


def _plain(value: object) -> object:
    """The value without the differences that saving a form again makes, such as 20.0 for 20."""
    if isinstance(value, dict):
        return {name: _plain(each) for name, each in value.items() if each not in (None, [])}
    if isinstance(value, list):
        return [_plain(each) for each in value]
    return float(value) if isinstance(value, int) else value
