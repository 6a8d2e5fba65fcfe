"""The working that the findings on induced voltages show."""

from collections.abc import Iterator, Sequence

from engine.case.interference.currents import ShortCircuit
from engine.findings import quantity
from engine.interference import limits
from engine.interference.exposure import Exposure
from engine.interference.voltages import Voltage, expectation
from engine.interference.worst_guesses import WorstGuess
from engine.report.document import Quantity
from engine.wording import mark as _
from engine.wording import phrase


def fault_working(voltage: Voltage, fault: ShortCircuit, trials: Sequence[WorstGuess]) -> Iterator[Quantity]:
    """From the soil and the current to the voltage that is judged."""
    exposure, weight = voltage.exposure, expectation(voltage.exposure)
    yield quantity("soil_ohm_m", _("Soil resistivity"), exposure.soil_ohm_m, "ρ")
    if voltage.fault and voltage.fault.at_km is not None:
        yield quantity("at_km", _("Place of the fault"), voltage.fault.at_km)
    formula = "I = 0.7 I″k3" if fault.three_phase_ka else "I"
    yield quantity("current_ka", _("Fault current"), voltage.current_ka, formula)
    v_per_ka = voltage.calculated_v / weight / (voltage.current_ka or 1)
    yield quantity("v_per_ka", _("Voltage for each kA of it"), v_per_ka, "Σ ωM′ l r")
    yield quantity("expectation", _("Expectation factor"), weight, "w")
    yield quantity("induced_v", _("Induced voltage"), voltage.calculated_v, "E = I w Σ ωM′ l r")
    if voltage.sheath.v_per_km is not None:
        yield quantity("sheath_v_per_km", _("Voltage along the sheath"), voltage.sheath.v_per_km, "E′m")
    if voltage.measured_v is not None:
        label = _("Measured voltage, scaled to the fault")
        yield quantity("measured_v", label, voltage.measured_v, "E = Um I / Im")
    if fault.earth_potential_rise_v:
        yield quantity("rise_v", _("Earth potential rise"), fault.earth_potential_rise_v, "UE")
        yield quantity("total_v", _("Together"), voltage.volts, "max(|E + UE|, E, UE)")
    if exposure.case.target.type == "pipeline":
        yield quantity("end_to_end_v", _("From end to end"), voltage.end_to_end_v)
    for trial in trials:
        yield quantity("trial_v", trial.label, trial.volts)


def normal_working(exposure: Exposure, voltage: Voltage | None) -> Iterator[Quantity]:
    """One source's share or, where it cannot be calculated, the criterion that says whether it is needed."""
    source, name = exposure.source, exposure.designator
    if voltage:
        yield quantity("current_ka", phrase("Current of {source}", source=name), voltage.current_ka, "I")
        yield quantity(
            "source_v", phrase("Voltage from {source}", source=name), voltage.volts, "E = Σ I Z′ l r"
        )
    elif source.type == "overhead_line":
        current_ka = limits.operating_ka(exposure)
        label = phrase("Criterion 1 for {source} at {current} kA", source=name, current=current_ka)
        yield quantity("criterion_1", label, limits.criterion_1(exposure, current_ka), "I l rK / a > 35")
