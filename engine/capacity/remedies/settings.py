"""Proposals that leave the plant its size: limits, a power factor, gentler starts and steps, three phases."""

import math
from collections.abc import Iterator
from functools import cache

from engine.capacity.connection import Connection
from engine.capacity.limits import limit_of
from engine.capacity.remedies.proposal import Proposal, greatest_that_holds, with_fields, with_other_units
from engine.capacity.rounding import offered_kw
from engine.capacity.rules.changes import change_status
from engine.capacity.steps import start_ratio
from engine.case.documents import Document
from engine.case.installation import GREATEST_LIMIT_KW
from engine.case.loads import Load
from engine.case.machines import Generator, Inverter, Machine
from engine.case.places import Place
from engine.report.capacity import LoadCase
from engine.wording import Phrase, joined, phrase, rounded
from engine.wording import mark as _

SMALL_SHARE = 0.1  # of what was applied for, below which a remedy leaves hardly anything of it
_POWER_FACTORS = (0.95, 0.9)
_LEAST_IMPORT_LIMIT_KW = 1.4  # 6 A on one phase; with less, no car charges
_LEAST_START_RATIO = 1  # that of a frequency converter


def carries(connection: Connection, load_case: LoadCase) -> bool:
    """Whether no voltage or loading fails in this load case."""
    if connection.seats:
        return not any(each.fails for each in connection.comparisons(load_case))
    limit = limit_of("voltage_rise", connection.grid)
    rises = connection.changes_by_all(load_case) if load_case == "feed_in" else []
    return not any(change_status(each, limit) == "fail" for each in rises)


def export_limit(connection: Connection) -> Iterator[Proposal]:
    """Proposes the greatest export limit that fits. It may be 0, for a plant that serves only its site."""
    if carries(connection, "feed_in"):
        return
    kw = _greatest_limit_kw(connection, "feed_in", "export_limit_kw")
    rated_kw = connection.plant.rated_kw("feed_in")
    template = _("The plant keeps its {rated} kW, and what the site uses itself does not count.")
    details = [phrase(template, rated=rounded(rated_kw))]
    if kw < SMALL_SHARE * rated_kw:
        details.append(phrase("Next to nothing fits here, so it would serve almost only its own site."))
    wording = phrase("Limit the feed-in to {kw} kW.", kw=kw)
    yield Proposal("export_limit", with_fields(connection, export_limit_kw=kw), wording, details)


def import_limit(connection: Connection) -> Iterator[Proposal]:
    """Proposes the greatest import limit that fits, if each motor can still run within it."""
    if carries(connection, "heavy_load"):
        return
    kw = _greatest_limit_kw(connection, "heavy_load", "import_limit_kw")
    if kw >= max(connection.plant.largest_motor_kw, _LEAST_IMPORT_LIMIT_KW):
        wording = phrase("Limit the demand to {kw} kW.", kw=kw)
        detail = phrase("Load management shares that power among the listed equipment.")
        yield Proposal("import_limit", with_fields(connection, import_limit_kw=kw), wording, [detail])


def power_factors(connection: Connection) -> Iterator[Proposal]:
    """Proposes under-excited generation, the milder power factor first."""
    for cos_phi in _POWER_FACTORS:
        changes: dict[Place, Document] = {
            place: {"cos_phi": cos_phi}
            for place in connection.plant.all_places
            if isinstance(place.element, Inverter | Generator) and place.element.cos_phi > cos_phi
        }
        if changes:
            wording = phrase("Run the generation under-excited, at cos φ = {cos_phi}.", cos_phi=cos_phi)
            detail = phrase(
                "At its rated apparent power, it then gives {share} % of that as active power.",
                share=100 * cos_phi,
            )
            changed = with_other_units(connection, changes, keeps_types=True)
            yield Proposal("cos_phi", changed, wording, [detail])


def lower_start_ratio(connection: Connection) -> Iterator[Proposal]:
    """Proposes for each machine whose start fails the greatest starting current that holds."""
    changes: dict[Place, Document] = {}
    sentences: list[Phrase] = []
    for place, share in _shares_that_hold(connection, "start").items():
        if not isinstance(place.element, Machine):
            continue
        ratio = math.floor(10 * share * start_ratio(place.element)) / 10
        if ratio < _LEAST_START_RATIO:
            return
        changes[place] = {"start_ratio": ratio}
        sentences.append(
            phrase(
                "Start {element} with at most {ratio} times its rated current.",
                element=place.wording,
                ratio=ratio,
            )
        )
    if changes:
        detail = phrase("A soft starter or a frequency converter lowers the starting current.")
        yield Proposal(
            "lower_start_ratio", with_other_units(connection, changes), joined(sentences), [detail]
        )


def smaller_steps(connection: Connection) -> Iterator[Proposal]:
    """Proposes for each load whose step fails the greatest step that holds."""
    changes: dict[Place, Document] = {}
    sentences: list[Phrase] = []
    for place, share in _shares_that_hold(connection, "load_step").items():
        load = place.element
        if isinstance(load, Load) and not load.appliance:
            kw = offered_kw(share * (load.step_kw or load.power_kw))
            if not kw:
                return
            changes[place] = {"step_kw": kw}
            sentences.append(
                phrase("Switch {element} in steps of at most {kw} kW.", element=place.wording, kw=kw)
            )
    if changes:
        yield Proposal("smaller_steps", with_other_units(connection, changes), joined(sentences))


def three_phases(connection: Connection) -> Iterator[Proposal]:
    """Proposes three-phase units in place of all single-phase ones."""
    units = [place for place in connection.plant.all_places if place.is_single_phase]
    if units:
        wording = phrase(
            "Connect {elements} to all three phases.", elements=[place.wording for place in units]
        )
        changed = with_other_units(connection, {place: {"phase": None} for place in units})
        yield Proposal("three_phases", changed, wording, [phrase("That may need another type of device.")])


def _greatest_limit_kw(connection: Connection, load_case: LoadCase, field: str) -> float:
    @cache
    def holds(kw: float) -> bool:
        return carries(with_fields(connection, **{field: kw}), load_case)

    failing_kw = min(connection.plant.limited_kw(load_case), GREATEST_LIMIT_KW)
    return offered_kw(greatest_that_holds(lambda kw: holds(offered_kw(kw)), failing_kw))


def _shares_that_hold(connection: Connection, kind: str) -> dict[Place, float]:
    """Returns for each unit whose step of this kind fails the share of that step which would hold."""
    limit = limit_of("rapid_change", connection.grid)
    shares = {}
    for step in connection.steps:
        changes = connection.changes_by(step)
        if step.kind == kind and any(change_status(each, limit) == "fail" for each in changes):
            shares[step.place] = limit / max(each.pct for each in changes)
    return shares
