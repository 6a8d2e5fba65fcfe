"""Checks that span the tree of a case. They read raw data, so that they run beside any faults in fields."""

from collections.abc import Iterator
from typing import Any

from engine.case.faults import Fault, Path
from engine.wording import phrase

MAX_ELEMENTS = 500
MAX_DEPTH = 10
MAX_LIST_LENGTH = 2000
MAX_ENTRIES = 300_000
MAX_FIELD_NAMES = 1000
# A rated voltage such as 10.5 kV serves a grid of 10 kV.
_SAME_VOLTAGE = 0.1
_EQUIPMENT: Path = ("installation", "equipment")


def size_faults(case: object) -> list[Fault]:
    """Input past a limit, found before any of it is validated."""
    trees = [(_EQUIPMENT, _get(_get(case, "installation"), "equipment")), *_feeds(_get(case, "grid"))]
    pending: list[tuple[Path, Any, int]] = [(path, elements, 1) for path, elements in trees]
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
    return overlong_faults(case)


def tree_faults(case: object) -> list[Fault]:
    grid = _get(case, "grid")
    grid_kv = _kilovolts(_get(grid, "nominal_kv"))
    stated_kv = _get(_get(grid, "transmitter"), "nominal_kv")
    source_kv = grid_kv if stated_kv is None else _kilovolts(stated_kv)
    faults = [fault for path, feed in _feeds(grid) for fault in _feed_faults(feed, path, source_kv, grid_kv)]
    if _get(grid, "abnormal_feeds") and _get(grid, "feed") is None and _get(grid, "network") is None:
        faults.append(Fault(("grid", "feed"), phrase("Abnormal switching states need the normal feed too.")))
    return [*faults, *_busbar_faults(_get(_get(case, "installation"), "equipment"), _EQUIPMENT, grid_kv)]


def _feeds(grid: object) -> Iterator[tuple[Path, object]]:
    yield ("grid", "feed"), _get(grid, "feed")
    for index, state in enumerate(_items(_get(grid, "abnormal_feeds"))[:MAX_LIST_LENGTH]):
        yield ("grid", "abnormal_feeds", index, "feed"), _get(state, "feed")


def overlong_faults(case: object, except_field: str = "") -> list[Fault]:
    pending: list[tuple[Path, object]] = [((), case)]
    count, names = 0, set[object]()
    while pending:
        path, value = pending.pop()
        if not isinstance(value, dict | list) or len(path) > 4 * MAX_DEPTH:
            continue
        if len(value) > MAX_LIST_LENGTH:
            return [Fault(path, phrase("There are too many entries here: {count}.", count=len(value)))]
        # Each entry may become a fault, and each unknown name is compared with the known ones.
        count += len(value)
        names.update(value if isinstance(value, dict) else ())
        if count > MAX_ENTRIES or len(names) > MAX_FIELD_NAMES:
            wording = phrase(
                "Beside its routes, a case may hold {entries} entries under {names} different names.",
                entries=MAX_ENTRIES,
                names=MAX_FIELD_NAMES,
            )
            return [Fault((), wording)]
        entries = value.items() if isinstance(value, dict) else enumerate(value)
        pending += [
            ((*path, key), item)
            for key, item in entries
            if isinstance(item, dict | list) and key != except_field
        ]
    return []


def _feed_faults(feed: object, path: Path, kv: float | None, grid_kv: float | None) -> Iterator[Fault]:
    if not isinstance(feed, list | tuple):
        return
    for index, element in enumerate(feed):
        yield from _element_faults(element, (*path, index), kv)
        kv = _kv_below(element, kv)
    if kv and grid_kv and abs(kv / grid_kv - 1) > _SAME_VOLTAGE:
        wording = phrase(
            "The feed ends at {end} kV, but the connection point has {grid} kV. "
            "Check the transmitter's voltage and the transformers of the feed.",
            end=kv,
            grid=grid_kv,
        )
        yield Fault(path, wording)


def _busbar_faults(elements: object, path: Path, kv: float | None) -> Iterator[Fault]:
    for index, element in enumerate(_items(elements)):
        yield from _element_faults(element, (*path, index), kv)


def _element_faults(element: object, path: Path, kv: float | None) -> Iterator[Fault]:
    below = _kv_below(element, kv)
    if kv and below and below > kv:
        wording = phrase("The secondary voltage must not exceed the primary voltage of {kv} kV.", kv=kv)
        yield Fault((*path, "secondary_kv"), wording)
    rated = _kilovolts(_get(element, "capacitor_rated_kv"))
    if kv and rated and not kv <= rated <= 2 * kv:
        wording = phrase("At {kv} kV, capacitors are rated {kv} to {most} kV.", kv=kv, most=2 * kv)
        yield Fault((*path, "capacitor_rated_kv"), wording)
    if path[0] == "grid" and _get(element, "type") == "phase_load":
        yield Fault(
            (*path, "type"), phrase("A feed is symmetrical, so it cannot hold a phase-to-phase load.")
        )
    yield from _busbar_faults(_get(element, "equipment"), (*path, "equipment"), below)


def _kv_below(element: object, kv: float | None) -> float | None:
    return _kilovolts(_get(element, "secondary_kv")) if _get(element, "type") == "transformer" else kv


def _kilovolts(value: object) -> float | None:
    return float(value) if isinstance(value, int | float) and 0.1 <= value <= 420 else None


def _items(value: object) -> list[Any] | tuple[Any, ...]:
    return value if isinstance(value, list | tuple) else ()


def _get(holder: object, key: str) -> Any:
    return holder.get(key) if isinstance(holder, dict) else getattr(holder, key, None)
