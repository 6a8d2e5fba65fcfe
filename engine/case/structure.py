"""Checks that span the tree of a case.

They read raw data as well as models, so that their faults can be reported together with those of single
fields. They pass over any value that is missing or of the wrong type, since its own field reports it.
"""

from collections.abc import Iterator
from typing import Any, get_args

from engine.case.appliances import SinglePhase
from engine.case.faults import Fault, Path
from engine.case.fields import LV_UP_TO_KV
from engine.wording import mark as _
from engine.wording import phrase

MAX_ELEMENTS = 500
MAX_DEPTH = 10
MAX_LIST_LENGTH = 2000
MAX_ENTRIES = 300_000
MAX_FIELD_NAMES = 1000
# A rated voltage such as 10.5 kV serves a grid of 10 kV.
_SAME_VOLTAGE = 0.1
# An element's nesting adds two parts to a path, so nothing that is accepted lies this deep.
_LONGEST_PATH = 4 * MAX_DEPTH
_EQUIPMENT: Path = ("installation", "equipment")
_CHECK_THE_TRANSMITTER = _(
    "The feed ends at {end} kV, but the connection point has {grid} kV. "
    "Check the transmitter's voltage and the transformers of the feed."
)
_CHECK_THE_SUPPLY = _(
    "The feed ends at {end} kV, but the connection point has {grid} kV. "
    "Check the supply's voltage and the transformers of the feed."
)


def serves(rated_kv: float, nominal_kv: float) -> bool:
    """Whether a winding of this rated voltage belongs to a grid of that nominal one."""
    return abs(rated_kv / nominal_kv - 1) <= _SAME_VOLTAGE


def size_faults(case: object) -> list[Fault]:
    """A fault if the case is past a limit on its size. It is found before any of the case is validated."""
    return _oversized_trees(case) or overlong_faults(case)


def overlong_faults(case: object, except_field: str = "") -> list[Fault]:
    """A fault if the document has too many entries, in one place or in all.

    Fields with the name `except_field` are not counted, since they have a limit of their own.
    """
    pending: list[tuple[Path, object]] = [((), case)]
    count = 0
    names: set[object] = set()
    while pending:
        path, value = pending.pop()
        if not isinstance(value, dict | list) or len(path) > _LONGEST_PATH:
            continue
        if len(value) > MAX_LIST_LENGTH:
            return [Fault(path, phrase("There are too many entries here: {count}.", count=len(value)))]
        # Each entry may become a fault, and each unknown name is compared with the known ones.
        count += len(value)
        if isinstance(value, dict):
            names.update(value)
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


def _oversized_trees(case: object) -> list[Fault]:
    """A fault if the installation and the feeds have too many elements, or are nested too deeply."""
    trees = [(_EQUIPMENT, _equipment(case)), *_feeds(_get(case, "grid"))]
    pending: list[tuple[Path, Any, int]] = [(path, elements, 1) for path, elements in trees]
    count = 0
    while pending:
        path, elements, depth = pending.pop()
        if not _items(elements):
            continue
        count += len(elements)
        if count > MAX_ELEMENTS:
            whole_tree = path[:2]
            return [Fault(whole_tree, phrase("A case may hold at most {most} elements.", most=MAX_ELEMENTS))]
        if depth > MAX_DEPTH:
            wording = phrase("Equipment may be nested at most {most} levels deep.", most=MAX_DEPTH)
            return [Fault(path, wording)]
        for index, element in enumerate(elements):
            pending.append(((*path, index, "equipment"), _get(element, "equipment"), depth + 1))
    return []


def tree_faults(case: object) -> list[Fault]:
    """The faults that no single field shows, such as voltages that do not fit each other."""
    grid = _get(case, "grid")
    grid_kv = _kilovolts(_get(grid, "nominal_kv"))
    # A feed begins at the ripple-control transmitter, or at the supply if there is no signal.
    transmitter_kv = _get(_get(grid, "transmitter"), "nominal_kv")
    stated_kv = _get(grid, "supply_kv") if transmitter_kv is None else transmitter_kv
    if_it_ends_elsewhere = _CHECK_THE_TRANSMITTER if _get(grid, "ripple_hz") else _CHECK_THE_SUPPLY
    source_kv = grid_kv if stated_kv is None else _kilovolts(stated_kv)
    faults: list[Fault] = []
    for path, feed in _feeds(grid):
        faults += _feed_faults(feed, path, source_kv, grid_kv, if_it_ends_elsewhere)
    if if_it_ends_elsewhere is _CHECK_THE_SUPPLY:  # the point's own voltage may be the wrong one
        faults += [
            Fault(("grid", "nominal_kv"), each.wording) for each in faults if each.path == ("grid", "feed")
        ]
    has_normal_state = _get(grid, "feed") is not None or _get(grid, "network") is not None
    if _get(grid, "abnormal_feeds") and not has_normal_state:
        faults.append(Fault(("grid", "feed"), phrase("Abnormal switching states need the normal feed too.")))
    faults += _busbar_faults(_equipment(case), _EQUIPMENT, grid_kv)
    return faults


def _equipment(case: object) -> object:
    return _get(_get(case, "installation"), "equipment")


def _feeds(grid: object) -> Iterator[tuple[Path, object]]:
    """The normal feed and each abnormal one, with its path."""
    yield ("grid", "feed"), _get(grid, "feed")
    for index, state in enumerate(_items(_get(grid, "abnormal_feeds"))[:MAX_LIST_LENGTH]):
        yield ("grid", "abnormal_feeds", index, "feed"), _get(state, "feed")


def _feed_faults(
    feed: object, path: Path, kv: float | None, grid_kv: float | None, if_it_ends_elsewhere: str
) -> Iterator[Fault]:
    """The faults of a feed that begins at `kv`, and must end at `grid_kv`."""
    if not isinstance(feed, list | tuple):
        return
    for index, element in enumerate(feed):
        yield from _element_faults(element, (*path, index), kv)
        kv = _kv_below(element, kv)
    if kv and grid_kv and not serves(kv, grid_kv):
        yield Fault(path, phrase(if_it_ends_elsewhere, end=kv, grid=grid_kv))


def _busbar_faults(elements: object, path: Path, kv: float | None) -> Iterator[Fault]:
    for index, element in enumerate(_items(elements)):
        yield from _element_faults(element, (*path, index), kv)


def _element_faults(element: object, path: Path, kv: float | None) -> Iterator[Fault]:
    """The faults of an element at this voltage, and of all below it."""
    below = _kv_below(element, kv)
    if kv and below and below > kv:
        wording = phrase("The secondary voltage must not exceed the primary voltage of {kv} kV.", kv=kv)
        yield Fault((*path, "secondary_kv"), wording)
    rated = _kilovolts(_get(element, "capacitor_rated_kv"))
    if kv and rated and not kv <= rated <= 2 * kv:
        wording = phrase("At {kv} kV, capacitors are rated {kv} to {most} kV.", kv=kv, most=2 * kv)
        yield Fault((*path, "capacitor_rated_kv"), wording)
    if kv and kv > LV_UP_TO_KV and _get(element, "phase") in get_args(SinglePhase):
        wording = phrase("A unit can be single-phase only up to 1 kV, and this one is at {kv} kV.", kv=kv)
        yield Fault((*path, "phase"), wording)
    if path[0] == "grid" and _get(element, "type") == "phase_load":
        yield Fault(
            (*path, "type"), phrase("A feed is symmetrical, so it cannot hold a phase-to-phase load.")
        )
    yield from _busbar_faults(_get(element, "equipment"), (*path, "equipment"), below)


def _kv_below(element: object, kv: float | None) -> float | None:
    return _kilovolts(_get(element, "secondary_kv")) if _get(element, "type") == "transformer" else kv


def _kilovolts(value: object) -> float | None:
    """The voltage, or None for anything that the type `Kilovolts` would refuse."""
    return float(value) if isinstance(value, int | float) and 0.1 <= value <= 420 else None


def _items(value: object) -> list[Any] | tuple[Any, ...]:
    """The entries of a list, and none for anything else."""
    return value if isinstance(value, list | tuple) else ()


def _get(holder: object, key: str) -> Any:
    """A field of a dict or a model, or None."""
    # Not `getattr`, which is slow to find that a model lacks a field.
    fields = holder if isinstance(holder, dict) else getattr(holder, "__dict__", {})
    return fields.get(key)
