"""The measures that need a new line: on another route, with a better sheath, or of fibre."""

from collections.abc import Iterator

from engine.interference.induction import Induction
from engine.interference.reduction import Screening
from engine.interference.remedies.measure import Stresses, cost_along, measure, mildest
from engine.report.document import Measure
from engine.wording import phrase

# What is tried, from the mildest to the strongest.
_FURTHER_M = (5, 10, 20, 30, 50, 75, 100, 150, 200, 300, 400, 500, 750, 1000, 1500, 2000, 3000, 5000)
_SHEATH_FACTORS = [hundredths / 100 for hundredths in range(99, 1, -1)]


def more_distance(induction: Induction) -> Iterator[Measure]:
    """Yields the least further distance that keeps every limit, if there is one."""

    def remaining_with(metres: float) -> Stresses:
        moved = [exposure.moved_away(metres) for exposure in induction.exposures]
        # Only the sections move, so the integral over the routes would not change.
        return Stresses.of(Induction(induction.case, moved, "te1"))

    metres, remaining = mildest(_FURTHER_M, remaining_with)
    if not remaining.hold:
        return
    wording = phrase("Keep {metres} m more distance all along.", metres=metres)
    details = []
    if induction.case.target.route:
        details.append(phrase("This is an estimate by sections. Assess the new route."))
    yield measure("distance", remaining, wording, *details, setting=metres)


def better_sheath(induction: Induction) -> Iterator[Measure]:
    """Yields the greatest factor of a sheath that keeps every limit, if there is one (TE 3, 4.1.2)."""

    def remaining_with(factor: float) -> Stresses:
        return Stresses.screened(induction, Screening(sheath=factor))

    factor, remaining = mildest(_SHEATH_FACTORS, remaining_with)
    if not remaining.hold:
        return
    yield measure(
        "sheath",
        remaining,
        phrase("Use a cable whose sheath has a reduction factor of at most {factor}.", factor=factor),
        phrase("The sheath must be earthed at both ends."),
        cost_eur=cost_along(induction, induction.case.protection.shielded_cable_eur_per_km),
        setting=factor,
    )


def fibre(induction: Induction, unprotected: Stresses) -> Measure:
    """Returns a cable without metal, in which nothing is induced."""
    no_volts = dict.fromkeys(unprotected.short_circuits, 0)
    return measure(
        "fibre",
        unprotected.with_short_circuits(no_volts).without_normal(),
        phrase("Use a fibre cable without any metal."),
        cost_eur=cost_along(induction, induction.case.protection.fibre_eur_per_km),
    )
