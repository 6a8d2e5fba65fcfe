"""PNE 33 3430-6 (2011): the Czech rules on ripple control."""

from engine.propagation.band import VICINITY_M
from engine.ripple.generation import needs_study
from engine.ripple.rulebooks.shared import SHARED_ADVICE, SHARED_LIMITS, SHARED_RULES
from engine.ripple.rules.equipment import scope
from engine.ripple.rules.filters import filters_absorb
from engine.ripple.rules.generation import generation
from engine.ripple.rules.levels import highest_level, level_drop, lowest_level
from engine.ripple.rules.transmitter import transmitter_load
from engine.ripple.site_at_frequency import Rulebook
from engine.wording import phrase

PNE_33_3430_6 = Rulebook(
    id="pne-33-3430-6",
    edition="PNE 33 3430-6 (2011)",
    factor_symbol="α",
    factor_in_figure=0.5,
    motor_reactance_factor=0.65,
    limits={
        **SHARED_LIMITS,
        "plain_capacitors_pct": 45,
        "filter_ratio": 0.5,
        "generation_pv_kva": 20,
        "area_generation_pv_kva": 40,
        "level_drop_pct": 5,
        "level_factor_lv": 1.5,
        "level_factor_mv": 1.9,
        "level_factor_hv": 2.0,
        "level_reserve_pct": 10,
        "highest_level_pct": 9,
        "transmitter_mv_a": 2,
        "transmitter_hv_a": 5,
        "transmitter_use_pct": 80,
        "transmitter_vicinity_m": VICINITY_M,
        "token_measures_pct": 1,
        "scope_from_hz": 183.3,
        "scope_to_hz": 283.3,
    },
    clauses={
        "impedance_factor": "3.1.2",
        "impedance_factor.HV": "3.1.1",
        "impedance_factor.LV": "3.1.3",
        "simplified_impedance_factor": "3.1.2 (4)",
        "required_impedance": "3.1.2",
        "required_impedance.HV": "3.1.1",
        "one_transformer_out": "3.1.2, our addition",
        "description": "3, our addition",
        "measured_level": "3, our addition",
        "plausibility": "3, our addition",
        "tolerance": "3, our addition",
        "least_detuning": "4.2.2 (24)",
        "greatest_detuning": "4.2.2 (26)",
        "plain_capacitors": "4.1",
        "detuning": "4.2.1, figure 10",
        "harmonic_resonance": "4.3.3",
        "blocking_circuit": "5",
        "filter_absorption": "6",
        "generation_at_connection": "3.2",
        "generation_in_area": "3.2",
        "level_drop": "3.2",
        "lowest_level": "3, table 1",
        "highest_level": "3, figure 1",
        "transmitter_load": "3.3",
        "network_lowest_level": "3, table 1, 10",
        "network_highest_level": "3, figure 1, 10",
        "network_current": "3.3",
        "disturbance_at_ripple": "7, 8",
        "disturbance_at_sidebands": "8",
        "rectifier_load": "12",
        "lighting": "13",
        "scope": "2.3",
    },
    rules=(
        *SHARED_RULES,
        level_drop(is_limited=needs_study),
        lowest_level,
        highest_level,
        transmitter_load,
        filters_absorb,
        generation("info", phrase("The findings on the signal level decide.")),
        scope,
    ),
    advice=SHARED_ADVICE,
)
