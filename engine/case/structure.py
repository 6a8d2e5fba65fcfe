"""Checks that span the tree of a case. They read raw data, so that they run beside any faults in fields."""

from collections.abc import Iterator
from typing import Any

from engine.case.faults import Fault, Path
from engine.wording import phrase

MAX_ELEMENTS = 500
MAX_DEPTH = 10
MAX_LIST_LENGTH = 2000
# A rated voltage such as 10.5 kV serves a grid of 10 kV.
_SAME_VOLTAGE = 0.1


def size_faults(case: object) -> list[Fault]:
    """Input past a limit, found before any of it is validated."""
    pending: list[tuple[Path, Any, int]] = [
        (("installation", "equipment"), _get(_get(case, "installation"), "equipment"), 1),
        (("grid", "feed"), _get(_get(case, "grid"), "feed"), 1),
    ]
    count = 0
    while pending:
        path, elements, depth = pending.pop()
        if not _items(elements):
            continue
        count += len(elements)
        if count > MAX_ELEMENTS:
            return [Fault(path[:2], phrase("A case may hold at most {most} elements.", most=MAX_ELEMENTS))]
        if depth > MAX_DEPTH:
            return [
                Fault(path, phrase("Equipment may be nested at most {most} levels deep.", most=MAX_DEPTH))
            ]
        pending += [
            ((*path, index, "equipment"), _get(element, "equipment"), depth + 1)
            for index, element in enumerate(elements)
        ]
    return _overlong(case)


def voltage_faults(case: object) -> list[Fault]:
    grid = _get(case, "grid")
    grid_kv = _kilovolts(_get(grid, "nominal_kv"))
    equipment = _get(_get(case, "installation"), "equipment")
    return [*_feed_faults(grid, grid_kv), *_step_ups(equipment, ("installation", "equipment"), grid_kv)]


def _overlong(case: object) -> list[Fault]:
    pending: list[tuple[Path, object]] = [((), case)]
    while pending:
        path, value = pending.pop()
        if not isinstance(value, dict | list) or len(path) > 4 * MAX_DEPTH:
            continue
        if len(value) > MAX_LIST_LENGTH:
            return [Fault(path, phrase("There are too many entries here: {count}.", count=len(value)))]
        entries = value.items() if isinstance(value, dict) else enumerate(value)
        pending += [((*path, key), item) for key, item in entries if isinstance(item, dict | list)]
    return []


def _feed_faults(grid: object, grid_kv: float | None) -> Iterator[Fault]:
    feed = _get(grid, "feed")
    if not isinstance(feed, list | tuple):
        return
    stated_kv = _get(_get(grid, "transmitter"), "nominal_kv")
    kv = grid_kv if stated_kv is None else _kilovolts(stated_kv)
    for index, element in enumerate(feed):
        yield from _element_faults(element, ("grid", "feed", index), kv)
        kv = _kv_below(element, kv)
    if kv and grid_kv and abs(kv / grid_kv - 1) > _SAME_VOLTAGE:
        wording = phrase(
            "The feed ends at {end} kV, but the connection point has {grid} kV. "
            "Check the transmitter's voltage and the transformers of the feed.",
            end=kv,
            grid=grid_kv,
        )
        yield Fault(("grid", "feed"), wording)


def _step_ups(elements: object, path: Path, kv: float | None) -> Iterator[Fault]:
    for index, element in enumerate(_items(elements)):
        yield from _element_faults(element, (*path, index), kv)


def _element_faults(element: object, path: Path, kv: float | None) -> Iterator[Fault]:
    below = _kv_below(element, kv)
    if kv and below and below > kv:
        wording = phrase("The secondary voltage must not exceed the primary voltage of {kv} kV.", kv=kv)
        yield Fault((*path, "secondary_kv"), wording)
    yield from _step_ups(_get(element, "equipment"), (*path, "equipment"), below)


def _kv_below(element: object, kv: float | None) -> float | None:
    return _kilovolts(_get(element, "secondary_kv")) if _get(element, "type") == "transformer" else kv


def _kilovolts(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) and 0.1 <= value <= 420 else None


def _items(value: object) -> list[Any] | tuple[Any, ...]:
    return value if isinstance(value, list | tuple) else ()


def _get(holder: object, key: str) -> Any:
    return holder.get(key) if isinstance(holder, dict) else getattr(holder, key, None)
