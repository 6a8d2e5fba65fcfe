"""A rulebook's limits on a network, for the search for the kvar that could still be connected."""

from collections.abc import Mapping
from dataclasses import replace

from engine.arrays import Floats
from engine.case.ripple import Transmitter, voltage_level
from engine.findings import at_most
from engine.propagation.band import VICINITY_M, Band, LowVoltageBand, TransmitterRoom

_UPPER_GROUP_HZ = 250  # TOR D3 V2.1, table 4-1


def band_for_banks(
    limits: Mapping[str, float], transmitter: Transmitter, operate_pct: float, hz: float, kv: Floats
) -> Band:
    """All that the findings on the network ask of a new bank, at buses of these voltages."""
    band = Band.of(limits.__getitem__, operate_pct, hz, kv)
    if "lv_level_rise_pct" in limits:
        band = replace(band, low_voltage=_low_voltage(limits, operate_pct, hz))
    if "transmitter_use_pct" in limits:
        band = replace(band, transmitter=_room(limits, transmitter))
    return band


def _low_voltage(limits: Mapping[str, float], operate_pct: float, hz: float) -> LowVoltageBand:
    """TOR D3 V2.1, 3.3 and annex C."""

    def least(medium_voltage_pct: float) -> float:
        sigma = limits["sigma_below_250_hz"] if hz < _UPPER_GROUP_HZ else medium_voltage_pct / operate_pct
        return limits["level_factor_lv"] / sigma

    return LowVoltageBand(least, most=1 + limits["lv_level_rise_pct"] / 100)


def _room(limits: Mapping[str, float], transmitter: Transmitter) -> TransmitterRoom:
    """PNE 33 3430-6:2011, 3.3. A transmitter that is near its maximum, or may be, has none."""
    vicinity_m = limits.get("transmitter_vicinity_m", VICINITY_M)
    if transmitter.current_a is None or transmitter.max_current_a is None:
        return TransmitterRoom(vicinity_m, added_a=0)
    if not at_most(100 * transmitter.current_a / transmitter.max_current_a, limits["transmitter_use_pct"]):
        return TransmitterRoom(vicinity_m, added_a=0)
    is_high = voltage_level(transmitter.nominal_kv or 0) == "HV"
    return TransmitterRoom(vicinity_m, added_a=limits["transmitter_hv_a" if is_high else "transmitter_mv_a"])
