"""The usual ranges of a network's values. All are ours, and wide, since they are to catch slips of unit."""

import math
from functools import lru_cache

from engine.case.fields import Span
from engine.readers.networks.remarks import NetworkRow

UK_PCT = Span(1, 30, percent=True)
DETUNING_PCT = Span(1, 30, or_zero=True)
EFFICIENCY_PCT = Span(30, 100, percent=True)
R_OVER_X = Span(0, 0.5)
SUBTRANSIENT_PU = Span(0.05, 0.6)
STARTING_CURRENT_PU = Span(2, 15)
SCALING = Span(0, 10)
RATED_KA = Span(0.005, 10)  # of one cable
SWITCH_KA = Span(0.005, 50, or_zero=True)
DERATING = Span(0.1, 1.5)
LOADING_LIMIT_PCT = Span(10, 100, percent=True)
TAP_STEP_PCT = Span(0.25, 10, percent=True)
TAP_PCT = Span(-25, 25)  # by which a tap changes its winding's voltage

_OHM_PER_KM = Span(0, 25)
# A line of up to 1 km may stand for a busbar link, with next to no reactance.
_LINK_KM = 1
_REACTANCE_OF_A_LONGER_LINE = Span(0.01, 25)
_NF_PER_KM_IN_LV = Span(0, 5000)
_NF_PER_KM_ABOVE_LV = Span(1, 5000, or_zero=True)
# The highest voltages that count as low and as medium voltage.
LV_KV = 1
_MV_KV = 52
_KM_IN_LV = Span(0, 5)
_KM_IN_MV = Span(0, 100)
_KM_IN_HV = Span(0, 1000)


@lru_cache(maxsize=256)
def _power(kv: float, least_ka: float, most_ka: float, per_mva: float) -> Span:
    """Returns the powers that these currents carry at `kv`, in a unit of which `per_mva` make one MVA.

    A power is judged by its current, so that one range serves every voltage.
    """
    per_ka = math.sqrt(3) * kv * per_mva
    return Span(least_ka * per_ka, most_ka * per_ka)


def transformer_rating(lower_kv: float, per_mva: float = 1) -> Span:
    """Returns the usual ratings of a transformer in MVA, or in kVA with `per_mva` = 1000."""
    return _power(lower_kv, 0.005, 50, per_mva)


def machine_rating(kv: float) -> Span:
    """Returns the usual ratings of a motor or a generator in MVA."""
    return _power(kv, 0, 50, 1)


def drawn_power(kv: float, per_mva: float = 1) -> Span:
    """Returns the usual powers of a load or shunt, of either sign, in MW, or in kW with `per_mva` = 1000."""
    return _power(kv, -6.3, 6.3, per_mva)


def capacitor_kvar(kv: float) -> Span:
    """Returns the usual sizes of one capacitor bank in kvar. They include 0, which means none."""
    least = 1 if kv <= LV_KV else 10
    return Span(least, drawn_power(kv, per_mva=1000).high, or_zero=True)


def rated_kv(bus_kv: float) -> Span:
    """Returns the usual rated voltages, in kV, of a shunt or a machine at a bus of this voltage."""
    return Span(bus_kv / 1.5, bus_kv * 1.5)


def short_circuit_mva(kv: float) -> Span:
    """Returns the usual short-circuit powers in MVA. A supply above them is meant to be ideal."""
    by_current = _power(kv, 0.2, 1000, 1)
    return Span(by_current.low, min(by_current.high, 200_000))


def supply_voltage(nominal: float) -> Span:
    """Returns the usual voltages of a supply, in a unit in which `nominal` is the bus's nominal voltage."""
    return Span(0.9 * nominal, 1.1 * nominal, percent=nominal == 100)


def check_line(row: NetworkRow, kv: float, km: float, ohm_per_km: complex, nf_per_km: float) -> None:
    """Notes the slips in a line, whose columns have the same names in both formats."""
    usual_reactance = _REACTANCE_OF_A_LONGER_LINE if km > _LINK_KM else _OHM_PER_KM
    usual_capacitance = _NF_PER_KM_IN_LV if kv <= LV_KV else _NF_PER_KM_ABOVE_LV
    row.check_usual("length_km", km, _line_km(kv))
    row.check_usual("r_ohm_per_km", ohm_per_km.real, _OHM_PER_KM)
    row.check_usual("x_ohm_per_km", ohm_per_km.imag, usual_reactance)
    row.check_usual("c_nf_per_km", nf_per_km, usual_capacitance)


def _line_km(kv: float) -> Span:
    if kv <= LV_KV:
        return _KM_IN_LV
    return _KM_IN_MV if kv <= _MV_KV else _KM_IN_HV
