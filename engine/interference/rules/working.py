"""The lines of working that several rules show."""

from collections.abc import Iterator

from engine.case.interference.case import SoilLayers
from engine.case.interference.currents import ShortCircuit
from engine.case.interference.pipe import Pipe
from engine.findings import quantity
from engine.interference.exposure import Exposure
from engine.interference.pipe.constants import constants_of
from engine.interference.pipe.envelope import Envelope
from engine.interference.short_circuits import WorstShortCircuit
from engine.report.document import Quantity
from engine.wording import mark as _


def of_short_circuit(exposure: Exposure, given: ShortCircuit, worst: WorstShortCircuit) -> Iterator[Quantity]:
    """Yields the soil, and the place and the current of the worst short circuit."""
    soil = exposure.soil
    if isinstance(soil, SoilLayers):
        yield quantity("top_ohm_m", _("Resistivity of the top layer"), soil.top_ohm_m, "ρ₁")
        yield quantity("top_thickness_m", _("Thickness of the top layer"), soil.top_thickness_m, "d")
        yield quantity("bottom_ohm_m", _("Resistivity below it"), soil.bottom_ohm_m, "ρ₂")
    else:
        yield quantity("soil_ohm_m", _("Soil resistivity"), soil, "ρ")
    if worst.place:
        yield quantity("at_km", _("Place of the fault"), worst.place.at_km)
    formula = "I = 0.7 I″k3" if given.three_phase_ka else "I"
    yield quantity("current_ka", _("Fault current"), worst.current_ka, formula)


def of_pipe(pipe: Pipe, exposure: Exposure) -> Iterator[Quantity]:
    """Yields the constants of the pipe at this source's frequency."""
    constants = constants_of(pipe, exposure.source.frequency_hz, exposure.soil)
    series = constants.series_ohm_per_km
    yield quantity("series_ohm_per_km", _("Impedance along the pipe"), abs(series), "|Z′|")
    yield quantity("wave_ohm", _("Characteristic impedance"), abs(constants.wave_ohm), "|Z₀| = |√(Z′/Y′)|")
    length_km = 1 / abs(constants.gamma_per_km)
    yield quantity("characteristic_km", _("Characteristic length"), length_km, "1/|γ| = 1/|√(Z′Y′)|")


def of_place_on_pipe(envelope: Envelope) -> Quantity:
    """Returns the place at which the pipe's voltage is greatest."""
    return quantity("pipe_km", _("Place on the pipe"), round(envelope.worst_km, 4))
