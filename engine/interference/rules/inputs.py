"""The rules on the case's own data: where its routes lie, and what its soil measurements give."""

from collections.abc import Iterator

from engine.case.projection import routes_doubt
from engine.findings import quantity
from engine.interference.induction import Induction
from engine.interference.rule import finding, rule
from engine.interference.soil import extrapolated_ohm_m, measured_ohm_m
from engine.report.document import Finding
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _


@rule("route_place", _("Place of the routes"), te_1="2.1.1, our addition")
def route_place(induction: Induction) -> Iterator[Finding]:
    """An engineer must check routes whose coordinate system has no known datum shift, or which lie outside
    that system's area. They may lie elsewhere than calculated.
    """
    case = induction.case
    routes = [case.target.route, *(source.route for source in case.sources)]
    if doubt := routes_doubt(case.crs, routes):
        yield finding("route_place", "review", doubt)


@rule("soil_resistivity", _("Soil resistivity"), te_1="annex 7")
def soil_resistivity(induction: Induction) -> Iterator[Finding]:
    """The resistivity that the soil measurements give at 16.7 Hz and at 50 Hz is shown for information."""
    measurements = induction.case.soil_measurements
    if not measurements:
        return
    at_16_7_hz = extrapolated_ohm_m(measurements, 16.7)
    at_50_hz = extrapolated_ohm_m(measurements, 50)
    wording = phrase(
        "The measurements give {low} Ω·m at 16.7 Hz and {mains} Ω·m at 50 Hz.",
        low=rounded(at_16_7_hz),
        mains=rounded(at_50_hz),
    )
    working = []
    for measurement in measurements:
        label = Phrase(template="{hz} Hz", values={"hz": measurement.frequency_hz})
        working.append(quantity("soil_ohm_m", label, measured_ohm_m(measurement), "ρ = a² ω µ₀ / x²"))
    yield finding("soil_resistivity", "info", wording, value=at_50_hz, unit="Ω·m", working=working)
