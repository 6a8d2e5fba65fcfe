"""What the circuit assumes of units whose effect on the signal is known only within limits.

Each assumption gives a unit further positions and takes none away. Every limit must hold in every state, so
none of them can make a plant pass. All figures are ours, and docs/method.md gives the reasons.
"""

from engine.case.loads import Load
from engine.case.machines import Converter, Machine, Motor

# A single-phase unit draws three times the current of a three-phase one of its power. That current returns
# through the neutral, which up to doubles the impedance of its way.
SINGLE_PHASE_CURRENT = 3
NEUTRAL_LOOP = 2
SINGLE_PHASE_WEIGHT = SINGLE_PHASE_CURRENT * NEUTRAL_LOOP

# A soft starter is bypassed once the compressor runs, so a lower starting current says nothing about x″.
COMPRESSOR_START_RATIO = 8
COMPRESSOR_COS_PHI = 0.85

MOST_FILTER_SHARE = 0.25  # of a converter's rating; more is unusual
# Above this rating, an unknown filter may well be tuned, and plain capacitors no longer stand for it.
MOST_KVA_WITH_GUESSED_FILTER = 30


def weight_of(unit: Load | Machine | Converter) -> int:
    """As how many three-phase units of its power the unit acts at most."""
    return SINGLE_PHASE_WEIGHT if getattr(unit, "phase", None) else 1


def compressor_of(heat_pump: Load | Motor) -> Motor:
    """One heat pump as it draws most: with its compressor directly on the grid."""
    subtransient_pct = 100 / max(COMPRESSOR_START_RATIO, heat_pump.start_ratio or 0)
    if isinstance(heat_pump, Motor):
        least_pct = min(subtransient_pct, heat_pump.subtransient_pct)
        return heat_pump.model_copy(update={"subtransient_pct": least_pct})
    kva = heat_pump.power_kw / min(heat_pump.cos_phi, COMPRESSOR_COS_PHI)
    # It is not validated, since the rating may lie just beyond what can be typed.
    return Motor.model_construct(type="motor", rated_kva=kva, subtransient_pct=subtransient_pct)
