"""What both rulebooks take over from the same recommendation, and the thresholds that we add to both."""

from engine.ripple.rules.blocking import blocking_circuits
from engine.ripple.rules.description import description
from engine.ripple.rules.detuning import detuning
from engine.ripple.rules.detuning_range import detuning_range
from engine.ripple.rules.device_types import device_types
from engine.ripple.rules.disturbance import disturbance_at_ripple, disturbance_at_sidebands
from engine.ripple.rules.equipment import lighting, rectifier_load
from engine.ripple.rules.harmonics import harmonic_resonance
from engine.ripple.rules.impedance import impedance_factors, one_transformer_out, required_impedance
from engine.ripple.rules.network import network_current, network_levels
from engine.ripple.rules.operator_data import measured_level_is_settled
from engine.ripple.rules.plain_capacitors import plain_capacitors
from engine.ripple.rules.plausibility import plausibility
from engine.ripple.rules.tolerance import tolerance
from engine.ripple.rules.unknowns import unknown_filter

# `engine.case.limits` describes each limit, and marks those that are ours.
SHARED_LIMITS = {
    "impedance_factor_mv": 0.4,
    "impedance_factor_hv": 1.0,
    "simplified_impedance_factor": 0.5,
    "transformer_use_pct": 50,
    "given_loads_pct": 5,
    "busbar_length_m": 10,
    "filter_from_hz": 225,
    "combined_share_pct": 33.3,
    "measured_gap_pct": 10,
    "measured_match_pct": 1,
    "capacitance_below_pct": 5,
    "capacitance_above_pct": 10,
    "inductance_tolerance_pct": 3,
    "plain_capacitors_kvar": 10,
    "harmonic_sources_pct": 20,
    "detuning_lv_pct": 14,
    "detuning_from_250_hz_pct": 7,
    "detuning_above_350_hz_pct": 5,
    "blocking_tolerance_pct": 2,
    "blocking_drop_pct": 10,
    "harmonic_band_pct": 5,
    "generation_lv_kva": 5,
    "generation_mv_kva": 500,
    "generation_hv_kva": 5000,
    "area_generation_lv_kva": 10,
    "area_generation_mv_kva": 1000,
    "area_generation_hv_kva": 10_000,
    "disturbance_pct": 0.1,
    "sideband_disturbance_pct": 0.3,
    "receiver_bandwidth_hz": 5,
    "lighting_hz": 300,
    "rectifier_hz": 300,
    "rectifier_share_pct": 20,
}
# `Rulebook` says how these three lists differ.
SHARED_RULES = (
    plain_capacitors,
    detuning,
    impedance_factors,
    disturbance_at_ripple,
    disturbance_at_sidebands,
    lighting,
    description,
    unknown_filter,
    device_types,
    measured_level_is_settled,
    network_levels,
)
SHARED_ADVICE = (
    required_impedance,
    one_transformer_out,
    tolerance,
    detuning_range,
    blocking_circuits,
    harmonic_resonance,
    rectifier_load,
    network_current,
)
SHARED_CASE_RULES = (plausibility,)
