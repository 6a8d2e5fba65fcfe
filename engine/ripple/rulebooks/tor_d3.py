"""TOR D3, version 2.1 (2006): the Austrian rules on ripple control."""

from engine.ripple.rulebook import Rulebook
from engine.ripple.rulebooks.shared import SHARED_ADVICE, SHARED_CASE_RULES, SHARED_LIMITS, SHARED_RULES
from engine.ripple.rules.filters import filters_do_not_overcompensate
from engine.ripple.rules.generation import generation_left_to_engineer
from engine.ripple.rules.levels import level_drop_for_information
from engine.ripple.rules.low_voltage import lv_level_drop, lv_level_rise
from engine.ripple.rules.operator_data import abnormal_level, receivers_respond

TOR_D3 = Rulebook(
    id="tor-d3",
    keyword="tor_d3",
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
    rules=(
        *SHARED_RULES,
        lv_level_drop,
        lv_level_rise,
        receivers_respond,
        abnormal_level,
        filters_do_not_overcompensate,
        generation_left_to_engineer,
    ),
    advice=(*SHARED_ADVICE, level_drop_for_information),
    case_rules=SHARED_CASE_RULES,
)
