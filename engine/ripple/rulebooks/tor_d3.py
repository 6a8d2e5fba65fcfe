"""TOR D3, version 2.1 (2006): the Austrian rules on ripple control."""

from engine.ripple.rules.by_hand import COMMON_RULES, by_hand
from engine.ripple.rules.detuning_range import detuning_range
from engine.ripple.rules.impedance import impedance_factors, required_impedance
from engine.ripple.study import Rulebook

TOR_D3 = Rulebook(
    id="tor-d3",
    edition="TOR D3 V2.1 (2006)",
    factor_symbol="ε",
    motor_reactance_factor=1,
    limits={
        "impedance_factor_mv": 0.4,
        "impedance_factor_hv": 1.0,
        "simplified_impedance_factor": 0.5,
        "transformer_use_pct": 50,
        "tuning_above_signal_hz": 200,
    },
    clauses={
        "impedance_factor": "3.2",
        "impedance_factor.HV": "3.1",
        "impedance_factor.LV": "3.3",
        "simplified_impedance_factor": "3.2",
        "required_impedance": "3.2",
        "required_impedance.HV": "3.1",
        "least_detuning": "4.2.2.1 (4.1)",
        "greatest_detuning": "4.2.2.1 (4.2)",
        "plain_capacitors": "4.1",
        "detuning": "4.2.1, 4.2.2.2",
        "filter_absorption": "6",
        "generation_at_connection": "9",
        "lv_level_drop": "3.3",
        "disturbance_at_ripple": "3.4",
    },
    rules=(
        impedance_factors,
        required_impedance,
        detuning_range,
        *COMMON_RULES,
        by_hand("lv_level_drop", lambda study: study.site.grid.level == "LV"),
    ),
)
