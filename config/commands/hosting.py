"""`gridreview hosting`: a capacity case in, the hosting capacity at each bus of its network out."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from config.commands.files import REFUSED, aligned, as_in_file, explain, read_case_and_network, write_lines
from config.commands.progress_line import shown_progress
from engine import CapacityCase, CaseError, Fault
from engine.assessment import refuse_a_network_without_a_bus
from engine.capacity.face import TITLES, BusHosting, Headroom, HostingCapacity, hosting_capacity
from engine.wording import format_number, phrase, translate
from engine.wording import mark as _

_HEADINGS = (
    _("Bus"),
    "kV",
    _("Feed-in in kW"),
    _("Limited by"),
    _("Demand in kW"),
    _("Limited by"),
    _("Name"),
)
_SCOPE = _(
    "These are three-phase powers at cos φ = 1 within the operator's planning limits, each for its bus alone."
)
_SIGNS = _("≤ marks an upper bound, and – a bus at which the load flow has no solution today.")


def print_hosting(path: Path, *, network_path: Path | None, as_json: bool, language: str) -> int:
    """Print what could still be connected in the grid of a case file, and return the exit status."""
    with shown_progress(language):
        found = _calculate_or_explain(path, network_path, language)
    if found is None:
        return REFUSED
    write_lines(
        [json.dumps(_document(found, language), allow_nan=False)] if as_json else _lines(found, language)
    )
    return 0


def _calculate_or_explain(path: Path, network_path: Path | None, language: str) -> HostingCapacity | None:
    """Return the hosting capacity. If a file is refused, print why and return None."""
    inputs = read_case_and_network(path, network_path, language)
    if inputs is None:
        return None
    case, network = inputs
    try:
        if not isinstance(case, CapacityCase):
            raise CaseError([Fault(("kind",), phrase("This command needs a case of the kind 'capacity'."))])
        refuse_a_network_without_a_bus(case, network)
        return hosting_capacity(case.grid, network)
    except CaseError as error:
        explain(path, error, language)
        return None


def _document(found: HostingCapacity, language: str) -> dict[str, Any]:
    buses = [
        {"id": as_in_file(bus.id), "name": bus.name, "nominal_kv": bus.nominal_kv}
        | _fields("feed_in", bus.feed_in, language)
        | _fields("demand", bus.demand, language)
        for bus in found.buses
    ]
    return {"buses": buses, "doubts": [each.render(language) for each in found.doubts]}


def _fields(direction: str, headroom: Headroom | None, language: str) -> dict[str, Any]:
    """Return the fields of one direction. They are null where the load flow has no solution today."""
    fields = {
        "kw": headroom and headroom.kw,
        "limit": headroom and headroom.limit,
        "place": headroom and headroom.place and headroom.place.render(language),
        "state": headroom and headroom.state,
        "is_upper_bound": headroom and headroom.is_upper_bound,
    }
    return {f"{direction}_{name}": value for name, value in fields.items()}


def _lines(found: HostingCapacity, language: str) -> Iterator[str]:
    """Yield the result as text for a terminal."""
    headings = [translate(heading, language) for heading in _HEADINGS]
    yield from aligned([headings, *(_row(bus, language) for bus in found.buses)])
    yield ""
    yield translate(_SCOPE, language)
    yield translate(_SIGNS, language)
    yield from (f"- {doubt.render(language)}" for doubt in found.doubts)


def _row(bus: BusHosting, language: str) -> list[str]:
    directions = [*_cells(bus.feed_in, language), *_cells(bus.demand, language)]
    return [bus.id, format_number(bus.nominal_kv, language), *directions, bus.name]


def _cells(headroom: Headroom | None, language: str) -> tuple[str, str]:
    """Return the power, and the limit that binds with its place."""
    if headroom is None:
        return "–", ""
    kw = format_number(headroom.kw, language)
    limit = translate(TITLES[headroom.limit], language)
    if headroom.place:
        limit += f" ({headroom.place.render(language)})"
    return f"≤ {kw}" if headroom.is_upper_bound else kw, limit
