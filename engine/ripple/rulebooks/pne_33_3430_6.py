"""PNE 33 3430-6 (2011): the Czech rules on ripple control."""

from engine.ripple.rules.by_hand import COMMON_RULES, by_hand
from engine.ripple.rules.detuning_range import detuning_range
from engine.ripple.rules.impedance import impedance_factors, required_impedance
from engine.ripple.study import Rulebook

PNE_33_3430_6 = Rulebook(
    id="pne-33-3430-6",
    edition="PNE 33 3430-6 (2011)",
    factor_symbol="α",
    motor_reactance_factor=0.65,
    limits={
        "impedance_factor_mv": 0.4,
        "impedance_factor_in_figure": 0.5,
        "impedance_factor_hv": 1.0,
        "simplified_impedance_factor": 0.5,
        "transformer_use_pct": 50,
        "tuning_above_signal_hz": 200,
    },
    clauses={
        "impedance_factor": "3.1.2",
        "impedance_factor.HV": "3.1.1",
        "impedance_factor.LV": "3.1.3",
        "simplified_impedance_factor": "3.1.2 (4)",
        "required_impedance": "3.1.2",
        "required_impedance.HV": "3.1.1",
        "least_detuning": "4.2.2 (24)",
        "greatest_detuning": "4.2.2 (26)",
        "plain_capacitors": "4.1",
        "detuning": "4.2",
        "filter_absorption": "6",
        "generation_at_connection": "3.2",
        "lowest_level": "3",
        "disturbance_at_ripple": "8",
        "scope": "2.3",
    },
    rules=(
        impedance_factors,
        required_impedance,
        detuning_range,
        *COMMON_RULES,
        by_hand("lowest_level", lambda study: True),
        by_hand("scope", lambda study: not 183.25 <= study.frequency_hz <= 283.35),
    ),
)
