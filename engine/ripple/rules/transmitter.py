"""The load on the transmitter (PNE 33 3430-6:2011, 3.3)."""

import math
from collections.abc import Iterator

from engine.case.banks import Bank
from engine.case.elements import SeriesElement
from engine.case.machines import Generator, Inverter
from engine.case.places import Place
from engine.case.ripple import Transmitter, voltage_level
from engine.circuit.switching import settings_of
from engine.findings import at_most, quantity
from engine.report import Finding, Status
from engine.ripple.blocking import blocked_places
from engine.ripple.generation import needs_study
from engine.ripple.levels import divider_working, normal_feed
from engine.ripple.study import Study, answers
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _


@answers("transmitter_load")
def transmitter_load(study: Study) -> Iterator[Finding]:
    grid = study.site.grid
    transmitter, kv = grid.transmitter or Transmitter(), grid.transmitter_kv
    attached = study.site.attached
    applies = needs_study(study) or (attached.is_at_the_transmitter if attached else grid.feed == [])
    unprotected = applies and not _has_measures(study)
    overload = _overload(study, transmitter) if unprotected else None
    if request := study.lacking("grid.feed", "grid.transmitter.level_pct"):
        if overload:
            yield study.finding("transmitter_load", "fail", overload)
        elif applies:
            raise request
        return
    added = study.once(normal_feed).greatest_added_admittance
    volts = (transmitter.level_pct or 0) / 100 * kv * 1000 / math.sqrt(3)
    amperes = volts * added.value / kv**2
    limit = study.limit("transmitter_hv_a" if voltage_level(kv) == "HV" else "transmitter_mv_a")
    result = phrase(
        "The transmitter's current changes by up to {value} A; more than {limit} A needs consent.",
        value=rounded(amperes, limit),
        limit=limit,
    )
    unknown = (
        study.lacking("grid.transmitter.current_a", "grid.transmitter.max_current_a") if unprotected else None
    )
    status: Status
    if not applies:
        status, sentences = "info", [result]
    elif overload:
        status, sentences = "fail", [overload, result]
    elif not at_most(amperes, limit):
        status, sentences = (
            "review",
            [result, phrase("An engineer must decide."), *([unknown.wording] if unknown else [])],
        )
    else:
        status, sentences = ("review", [unknown.wording, result]) if unknown else ("pass", [result])
    working = [
        quantity("signal_v", _("Signal voltage at the transmitter"), volts, "U = u · Un/√3"),
        *divider_working(added, kv),
        quantity("added_a", _("Change of current"), amperes, "ΔI = U g² / |Z + Zf|"),
    ]
    yield study.finding(
        "transmitter_load",
        status,
        *sentences,
        value=amperes,
        limit=limit,
        unit="A",
        bound=not added.exact,
        state=settings_of(added.state),
        working=working,
        missing=unknown.missing if unknown else (),
    )


def _overload(study: Study, transmitter: Transmitter) -> Phrase | None:
    if transmitter.current_a is None or transmitter.max_current_a is None:
        return None
    use, limit = 100 * transmitter.current_a / transmitter.max_current_a, study.limit("transmitter_use_pct")
    if at_most(use, limit):
        return None
    return phrase(
        "The transmitter already carries {use} % of its maximum, and above {limit} % a plant needs a "
        "blocking circuit.",
        use=rounded(use, limit),
        limit=limit,
    )


def _has_measures(study: Study) -> bool:
    """All of its generation is blocked; without generation, all of its banks; without those, everything."""
    drawing = [place for place in study.site.places if _draws_signal(place)]
    generating = [place for place in drawing if isinstance(place.element, Generator | Inverter)]
    banks = [place for place in drawing if isinstance(place.element, Bank)]
    return set(generating or banks or drawing) <= blocked_places(study)


def _draws_signal(place: Place) -> bool:
    element = place.element
    return (
        bool(element.filter_kvar) if isinstance(element, Inverter) else not isinstance(element, SeriesElement)
    )
