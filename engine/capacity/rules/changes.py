"""The findings that come from the short-circuit power: changes of voltage by a step of power."""

from collections.abc import Iterator, Sequence
from typing import Any

from engine.capacity.connection import Connection
from engine.capacity.findings import finding, in_state
from engine.capacity.limits import limit_of
from engine.capacity.rules.conditions import conditions_on_steps
from engine.capacity.short_circuit import (
    MAY_BE_WEAKER,
    VoltageChange,
    both_powers,
    is_far_above_the_feeds,
    is_well_below_the_feeds,
)
from engine.capacity.steps import Step
from engine.case.faults import format_path
from engine.case.machines import Machine
from engine.findings import URGENCY, at_most, quantity, status_of
from engine.report.document import Finding, Quantity, Status
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

LOWERS_THE_VOLTAGE = _("The installation lowers the voltage at its connection point by {value} % of Un.")
_START = _("Starting {element} changes the voltage by {value} % of Un, where {limit} % are allowed.")
_SWITCHING = _("Switching {element} changes the voltage by {value} % of Un, where {limit} % are allowed.")
_TRIP = _("If all the generation trips, the voltage changes by {value} % of Un, where {limit} % are allowed.")
_RISE = _("The installation alone raises the voltage by {value} % of Un, where {limit} % are allowed.")
_IS_A_BOUND = phrase(
    "A phase angle is not known, so the worst one is taken, and the true value may be lower."
)
_IDEAL_SUPPLY = phrase("The supply's short-circuit power is not known, so the true value is higher.")
_NO_POWER = phrase("The short-circuit power at the connection point is not known.")
_CONTRADICTED = phrase("The short-circuit power that is entered does not fit the feed, and is not used.")
# Without the supply's impedance, a value above this share of its limit may truly be past it.
_NEAR_THE_LIMIT = 0.8


def change_status(change: VoltageChange, limit: float) -> Status:
    """Returns `fail` only for an exact value, and `pass` only if the whole short-circuit power is known."""
    status = status_of(at_most(change.pct, limit), change.is_exact)
    return "review" if status == "pass" and _may_be_higher(change, limit) else status


def _may_be_higher(change: VoltageChange, limit: float) -> bool:
    is_near = change.pct > _NEAR_THE_LIMIT * limit
    return not change.grid.is_complete or (change.grid.is_contradicted and is_near)


def rapid_change(connection: Connection) -> Iterator[Finding]:
    """Judges the greatest change that one unit causes: a start, a load's step, an inverter or a bank."""
    if not connection.steps:
        return
    limit = limit_of("rapid_change", connection.grid)
    conditions = list(conditions_on_steps(connection.plant))
    candidates = [
        (step, change)
        for step in connection.steps
        for change in connection.changes_by(step)
        # A unit's figure is that of its start or its feed-in. Its other step is told only past the limit.
        if step.kind != "stop_or_charging" or not at_most(change.pct, limit)
    ]
    if not candidates:
        yield _unknown("rapid_change", connection, conditions=conditions)
        return
    step, change = min(candidates, key=lambda each: _urgency(each[1], limit))
    template = _START if step.kind == "start" else _SWITCHING
    wording = phrase(
        template,
        element=step.place.wording,
        value=rounded(change.pct, limit),
        limit=limit,
    )
    yield _judged("rapid_change", wording, change, connection, step, conditions=conditions)


def generation_trip(connection: Connection) -> Iterator[Finding]:
    """Judges the change if all the applicant's generation is lost at once."""
    if connection.plant.rated("feed_in"):
        yield _worst("generation_trip", _TRIP, connection.trips(), connection)


def estimated_rise(connection: Connection) -> Iterator[Finding]:
    """Judges the rise by the applicant alone. Other generation adds to it, so it can fail but never pass."""
    if not connection.plant.rated("feed_in"):
        return
    found = _worst("voltage_rise", _RISE, connection.changes_by_all("feed_in"), connection)
    if found.status == "pass":
        note = phrase("Without a load flow, it is not known what other generation adds to that.")
        figures = found.model_dump(include={"value", "limit", "unit", "bound"})
        found = finding(
            "voltage_rise", "review", [found.wording, *found.notes, note], working=found.working, **figures
        )
    yield found


def estimated_drop(connection: Connection) -> Iterator[Finding]:
    """Tells what the applicant's loads cause, where there is no load flow."""
    if changes := connection.changes_by_all("heavy_load"):
        change = max(changes, key=lambda each: each.pct)
        wording = phrase(
            LOWERS_THE_VOLTAGE,
            value=rounded(change.pct),
        )
        sentences = [wording] if change.is_exact else [wording, _IS_A_BOUND]
        yield finding("voltage_drop", "info", sentences, **_figures(change))


def unusual_power(connection: Connection) -> Iterator[Finding]:
    """Warns if the given short-circuit power is far above that of the feed alone, or well below it."""
    model = connection.model
    if is_far_above_the_feeds(model):
        yield finding("short_circuit_power", "info", [_CONTRADICTED, both_powers(model)], warns=True)
    elif is_well_below_the_feeds(model):
        yield finding("short_circuit_power", "info", [MAY_BE_WEAKER, both_powers(model)], warns=True)


def _urgency(change: VoltageChange, limit: float) -> tuple[int, float]:
    """Returns a key that sorts failures first, then what needs review, and among those the greatest."""
    return URGENCY.index(change_status(change, limit)), -change.pct


def _worst(
    finding_id: str, template: str, changes: Sequence[VoltageChange], connection: Connection
) -> Finding:
    if not changes:
        return _unknown(finding_id, connection)
    limit = limit_of(finding_id, connection.grid)
    change = min(changes, key=lambda each: _urgency(each, limit))
    return _judged(
        finding_id, phrase(template, value=rounded(change.pct, limit), limit=limit), change, connection
    )


def _judged(
    finding_id: str,
    wording: Phrase,
    change: VoltageChange,
    connection: Connection,
    step: Step | None = None,
    **further: Any,
) -> Finding:
    limit = limit_of(finding_id, connection.grid)
    status = change_status(change, limit)
    sentences = [wording, *in_state(change.grid.state)]
    missing: list[str] = []
    if not change.is_exact:
        sentences.append(_IS_A_BOUND)
    if not change.is_exact and not at_most(change.pct, limit):
        missing += _unknown_angles(change, step)
    if status == "review" and _may_be_higher(change, limit):
        sentences.append(_IDEAL_SUPPLY)
        missing.append(_path_of_the_power(connection))
    return finding(finding_id, status, sentences, limit=limit, missing=missing, **_figures(change), **further)


def _unknown(finding_id: str, connection: Connection, **further: Any) -> Finding:
    limit = limit_of(finding_id, connection.grid)
    missing = [_path_of_the_power(connection)]
    return finding(finding_id, "review", [_NO_POWER], limit=limit, unit="%", missing=missing, **further)


def _unknown_angles(change: VoltageChange, step: Step | None) -> Iterator[str]:
    if change.grid.angle_deg is None:
        yield "grid.impedance_angle_deg"
    if step and not step.has_angle:
        # A load has no field for the angle of its start. All that can be given is a lower ratio.
        field = "start_cos_phi" if isinstance(step.place.element, Machine) else "start_ratio"
        yield format_path((*step.place.path, field))


def _path_of_the_power(connection: Connection) -> str:
    return "grid.network" if connection.grid.network else "grid.short_circuit_mva"


def _figures(change: VoltageChange) -> dict[str, Any]:
    return {"value": change.pct, "unit": "%", "bound": not change.is_exact, "working": list(_working(change))}


def _working(change: VoltageChange) -> Iterator[Quantity]:
    yield quantity("step_kva", _("Power S, with a single-phase unit sixfold"), change.kva)
    yield quantity("short_circuit_mva", _("Short-circuit power"), change.grid.mva)
    if change.grid.angle_deg is not None:
        yield quantity("impedance_angle_deg", _("Grid impedance angle ψ"), change.grid.angle_deg)
    yield quantity("cosine", _("Share that acts on the voltage"), change.cosine, "max(0.1, |cos(ψ − φ)|)")
    yield quantity(
        "change_pct", _("Change of voltage d"), change.pct, "100 · S · max(0.1, |cos(ψ − φ)|) / Sk"
    )
