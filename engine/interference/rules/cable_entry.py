"""The rule on a telecom cable that enters a station of the source, or the earthing of a railway."""

from collections.abc import Iterator
from typing import assert_never

from engine.case.interference.lines import CableEntry
from engine.findings import at_most, quantity, status_of
from engine.interference import limits
from engine.interference.exposure import Exposure
from engine.interference.induction import Induction
from engine.interference.rule import conditions_of, finding, rule, worst_of
from engine.report.document import Finding
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

_NO_BONDING = phrase(
    "The telecom cable's sheath must not be bonded directly to the station's or railway's earth."
)


@rule("cable_entry", _("Entry into a station"), te_3="4.2.2, 4.2.3")
def cable_entry(induction: Induction) -> Iterator[Finding]:
    """Where the cable enters a station, the earth potential rise and the induced voltage together must keep
    the limit for equipment. The conditions of every entry go into the letter. For a pipeline, the finding
    only asks for a rise that is missing, since its own voltage in a short circuit includes it.
    """
    if induction.case.target.is_pipeline:
        yield from _of_pipe(induction)
        return
    by_source = [
        _of_source(induction, exposure, exposure.source.cable_entry)
        for exposure in induction.exposures
        if exposure.source.cable_entry
    ]
    if by_source:
        yield worst_of(by_source).model_copy(update={"conditions": conditions_of(by_source)})


def _of_pipe(induction: Induction) -> Iterator[Finding]:
    lacking = []
    for exposure in induction.exposures:
        short_circuit = induction.short_circuits.get(exposure)
        has_rise = short_circuit is not None and short_circuit.earth_potential_rise_v is not None
        if exposure.source.cable_entry and not has_rise:
            lacking.append(exposure)
    if lacking:
        template = _(
            "The pipe enters a station of {source}, whose operator must supply its earth potential rise."
        )
        requests = [phrase(template, source=exposure.designator) for exposure in lacking]
        missing = [exposure.path("fault.earth_potential_rise_v") for exposure in lacking]
        yield finding("cable_entry", "review", *requests, missing=missing)


def _of_source(induction: Induction, exposure: Exposure, entered: CableEntry) -> Finding:
    conditions = _conditions(entered)
    voltage = induction.in_short_circuit.get(exposure)
    rise_v = voltage.short_circuit.earth_potential_rise_v if voltage else None
    if voltage is None or rise_v is None:
        request = phrase(
            "The cable enters a station of {source}, whose operator must supply its earth potential rise.",
            source=exposure.designator,
        )
        missing = [exposure.path("fault.earth_potential_rise_v")]
        return finding("cable_entry", "review", request, missing=missing, conditions=conditions)

    limit_v = limits.EQUIPMENT.volts_for(voltage.short_circuit.duration_s)
    result = phrase(
        "Where the cable enters the station it sees {value} V, and the limit is {limit} V.",
        value=rounded(voltage.volts, limit_v),
        limit=limit_v,
    )
    protection = _protection(voltage.volts, limit_v)
    return finding(
        "cable_entry",
        status_of(at_most(voltage.volts, limit_v)),
        result,
        *protection,
        value=voltage.volts,
        limit=limit_v,
        unit="V",
        working=[
            quantity("rise_v", _("Earth potential rise"), rise_v, "UE"),
            quantity("total_v", _("With the induced voltage"), voltage.volts, "max(|E + UE|, E, UE)"),
        ],
        conditions=conditions + protection,
    )


def _conditions(entered: CableEntry) -> list[Phrase]:
    """Returns the conditions that hold at any voltage."""
    match entered:
        case "substation":
            return []
        case "transformer_station":
            return [_NO_BONDING]
        case "railway_earth":
            return [
                _NO_BONDING,
                phrase("Terminal equipment must be powered from the railway's side."),
                phrase("Terminations and equipment within 4 m of the catenary need the railway's consent."),
            ]
        case _:
            assert_never(entered)


def _protection(volts: float, limit_v: float) -> list[Phrase]:
    """Returns what must be done against this voltage."""
    if not at_most(volts, limits.CABLE_ENTRY_V):
        return [phrase("Above 1700 V, both operators must agree on the protection.")]
    if not at_most(volts, limit_v):
        return [phrase("Earth the sheath, and fit arresters to all cores at both ends.")]
    return []
