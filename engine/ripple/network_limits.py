"""A rulebook's limits on a network, for the search for the kvar that could still be connected."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace

from engine.arrays import Floats
from engine.case.grid import Transmitter, voltage_level
from engine.findings import at_least, at_most
from engine.propagation.band import VICINITY_M, Band, LowVoltageBand, TransmitterRoom
from engine.ripple.rules.capacitors import TOP_GROUP_HZ, UPPER_GROUP_HZ


def band_for_banks(
    limits: Mapping[str, float], transmitter: Transmitter, operate_pct: float, hz: float, kv: Floats
) -> Band:
    """All that a rulebook asks of a new bank at buses of these voltages, whatever else its site holds."""
    band = Band.of(limits.__getitem__, operate_pct, hz, kv)
    if "lv_level_rise_pct" in limits:
        band = replace(band, low_voltage=low_voltage_band(limits.__getitem__, operate_pct, hz))
    if "transmitter_use_pct" in limits:
        band = replace(band, transmitter=_room(limits, transmitter))
    if hz >= UPPER_GROUP_HZ:
        band = replace(band, most_kvar=_most_kvar(limits, hz))
    return band


def _most_kvar(limits: Mapping[str, float], hz: float) -> Callable[[float], float]:
    """A function from a bank's detuning in % to the greatest output that it may have.

    From 250 Hz only a small bank may be plain or too little detuned, whatever the contracted power.
    """
    least_pct = limits["detuning_above_350_hz_pct" if hz > TOP_GROUP_HZ else "detuning_from_250_hz_pct"]

    def most(detuning_pct: float) -> float:
        is_enough = detuning_pct > 0 and at_least(detuning_pct, least_pct)
        return math.inf if is_enough else limits["plain_capacitors_kvar"]

    return most


def low_voltage_band(limit: Callable[[str], float], operate_pct: float, hz: float) -> LowVoltageBand:
    """How far the level in LV may drop and rise against that in MV (TOR D3 V2.1, 3.3 and annex C).

    `limit` gives the value of a limit by its name, and `operate_pct` is the receivers' operate level.
    """

    def least(medium_voltage_pct: float) -> float:
        sigma = limit("sigma_below_250_hz") if hz < UPPER_GROUP_HZ else medium_voltage_pct / operate_pct
        return limit("level_factor_lv") / sigma

    return LowVoltageBand(least, most=1 + limit("lv_level_rise_pct") / 100)


def _room(limits: Mapping[str, float], transmitter: Transmitter) -> TransmitterRoom:
    """The current that a plant near the transmitter may add to it (PNE 33 3430-6:2011, 3.3).

    A transmitter that is near its maximum, or whose currents are not known, has no room.
    """
    vicinity_m = limits.get("transmitter_vicinity_m", VICINITY_M)
    if transmitter.current_a is None or transmitter.max_current_a is None:
        return TransmitterRoom(vicinity_m, added_a=0)
    use_pct = 100 * transmitter.current_a / transmitter.max_current_a
    if not at_most(use_pct, limits["transmitter_use_pct"]):
        return TransmitterRoom(vicinity_m, added_a=0)
    is_high = voltage_level(transmitter.nominal_kv or 0) == "HV"
    return TransmitterRoom(vicinity_m, added_a=limits["transmitter_hv_a" if is_high else "transmitter_mv_a"])
