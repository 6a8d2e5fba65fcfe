"""TOR D3, version 2.1 (2006): the Austrian rules on ripple control."""

from engine.ripple.rulebooks.shared import SHARED_ADVICE, SHARED_LIMITS, SHARED_RULES
from engine.ripple.rules.filters import filters_do_not_overcompensate
from engine.ripple.rules.generation import generation
from engine.ripple.rules.levels import level_drop
from engine.ripple.rules.low_voltage import lv_level_drop, lv_level_rise
from engine.ripple.rules.operator_data import abnormal_level, receivers_respond
from engine.ripple.site_at_frequency import Rulebook
from engine.wording import phrase

TOR_D3 = Rulebook(
    id="tor-d3",
    edition="TOR D3 V2.1 (2006)",
    factor_symbol="ε",
    motor_reactance_factor=1,
    limits={
        **SHARED_LIMITS,
        "plain_capacitors_pct": 35,
        "level_factor_lv": 1.5,
        # Ours, for the buses of a network and for abnormal feeds.
        "level_factor_mv": 1.5,
        "level_factor_hv": 1.5,
        "highest_level_pct": 9,
        "sigma_below_250_hz": 2,
        "lv_level_rise_pct": 50,
    },
    clauses={
        "impedance_factor": "3.2",
        "impedance_factor.HV": "3.1",
        "impedance_factor.LV": "3.3",
        "simplified_impedance_factor": "3.2",
        "required_impedance": "3.2",
        "required_impedance.HV": "3.1",
        "one_transformer_out": "3.2, our addition",
        "description": "3, our addition",
        "measured_level": "3, our addition",
        "plausibility": "3, our addition",
        "tolerance": "3, our addition",
        "least_detuning": "4.2.2.1 (4.1)",
        "greatest_detuning": "4.2.2.1 (4.2)",
        "plain_capacitors": "4.1",
        "detuning": "4.2.1",
        "detuning.LV": "4.2.1, 4.2.2.2",
        "harmonic_resonance": "4.3.2",
        "lighting": "4.4",
        "blocking_circuit": "5",
        "filter_absorption": "6",
        "generation_at_connection": "9.1, 9.2",
        "generation_in_area": "9.2",
        "level_drop": "3",
        "lowest_level": "3, our addition",
        "abnormal_level": "3, our addition",
        "abnormal_level.LV": "3.3, annex C, our addition",
        "network_lowest_level": "3, annex C",
        "network_highest_level": "3",
        "network_current": "3",
        "lv_level_drop": "3.3, annex C",
        "lv_level_rise": "3.3",
        "disturbance_at_ripple": "3.4, 7",
        "disturbance_at_sidebands": "3.4",
        "rectifier_load": "10.2",
    },
    rules=(
        *SHARED_RULES,
        lv_level_drop,
        lv_level_rise,
        receivers_respond,
        abnormal_level,
        filters_do_not_overcompensate,
        generation("review", phrase("An engineer must decide whether it needs measures.")),
    ),
    advice=(*SHARED_ADVICE, level_drop(is_limited=lambda subject: False)),
)
