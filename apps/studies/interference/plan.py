"""What the plan on the page and in the letter agree on."""

import math
from dataclasses import dataclass

import numpy as np
from django.utils.translation import gettext as _

from apps.core.language import number
from engine.interference.face import Plan
from engine.wording import rounded

_COLOURS = ("#8fb4d9", "#e5c04a", "#ef8a2c", "#d2451e", "#7f1010")
_AGAINST = "#2e7d52"


@dataclass(frozen=True)
class Shade:
    name: str
    colour: str
    pieces: list[list[list[float]]]


def shades(plan: Plan) -> list[Shade]:
    """The target's pieces, in five even classes by what each kilometre adds."""
    top = max(*plan.target_v_per_km, 0)
    step = rounded(top / len(_COLOURS), digits=2) or 1
    classes: dict[int, list[list[list[float]]]] = {}
    for piece, value in zip(plan.target_pieces, plan.target_v_per_km, strict=True):
        index = -1 if value < -step / 10 else min(max(math.floor(value / step), 0), len(_COLOURS) - 1)
        classes.setdefault(index, []).append(piece)

    def name(index: int) -> str:
        if index < 0:
            return _("Counteracts")
        high = rounded(top) if index == len(_COLOURS) - 1 else (index + 1) * step
        return f"{number(index * step)}–{number(high)} V/km" if top else _("Target")

    return [Shade(name(index), (*_COLOURS, _AGAINST)[index], classes[index]) for index in sorted(classes)]


def window(plan: Plan) -> tuple[float, float, float, float]:
    """West, east, south and north: the target and the worst fault, with a margin."""
    points = np.array([point for piece in plan.target_pieces for point in piece])
    source = np.array(plan.source)
    nearest = source[np.argmin(np.abs(source - points.mean(axis=0)).sum(axis=1))]
    is_apart = np.abs(nearest - points.mean(axis=0)).max() > plan.source_length_km
    points = np.vstack([points, *([plan.fault] if plan.fault else []), *([nearest] if is_apart else [])])
    margin = max(0.12 * np.ptp(points, axis=0).max(), 0.4)
    (west, south), (east, north) = points.min(axis=0) - margin, points.max(axis=0) + margin
    return west, east, south, north
