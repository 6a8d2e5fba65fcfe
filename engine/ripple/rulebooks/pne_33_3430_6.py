"""PNE 33 3430-6 (2011): the Czech rules on ripple control."""

from engine.propagation.band import VICINITY_M
from engine.ripple.rulebook import Rulebook
from engine.ripple.rulebooks.shared import SHARED_ADVICE, SHARED_CASE_RULES, SHARED_LIMITS, SHARED_RULES
from engine.ripple.rules.filters import filters_absorb
from engine.ripple.rules.generation import generation_left_to_levels
from engine.ripple.rules.levels import highest_level, level_drop_of_generation, lowest_level
from engine.ripple.rules.scope import scope
from engine.ripple.rules.transmitter import transmitter_load

PNE_33_3430_6 = Rulebook(
    id="pne-33-3430-6",
    keyword="pne",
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
    rules=(
        *SHARED_RULES,
        level_drop_of_generation,
        lowest_level,
        highest_level,
        transmitter_load,
        filters_absorb,
        generation_left_to_levels,
        scope,
    ),
    advice=SHARED_ADVICE,
    case_rules=SHARED_CASE_RULES,
)
