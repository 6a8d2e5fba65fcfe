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
_COUNTERACTING = -1  # the class of the pieces that lower the voltage


@dataclass(frozen=True)
class Shade:
    """The pieces of the target that are drawn in one colour, with their name in the legend."""

    name: str
    colour: str
    pieces: list[list[list[float]]]


def shades(plan: Plan) -> list[Shade]:
    """The target's pieces, in five even classes by what each kilometre adds, and one that counteracts."""
    top = max(*plan.target_v_per_km, 0)
    step = rounded(top / len(_COLOURS), digits=2) or 1
    classes: dict[int, list[list[list[float]]]] = {}
    for piece, v_per_km in zip(plan.target_pieces, plan.target_v_per_km, strict=True):
        classes.setdefault(_class_of(v_per_km, step), []).append(piece)
    return [_shade(index, classes[index], step, top) for index in sorted(classes)]


def _class_of(v_per_km: float, step: float) -> int:
    if v_per_km < -step / 10:
        return _COUNTERACTING
    return min(max(math.floor(v_per_km / step), 0), len(_COLOURS) - 1)


def _shade(index: int, pieces: list[list[list[float]]], step: float, top: float) -> Shade:
    if index == _COUNTERACTING:
        return Shade(_("Counteracts"), _AGAINST, pieces)
    high = rounded(top) if index == len(_COLOURS) - 1 else (index + 1) * step
    name = f"{number(index * step)}–{number(high)} V/km" if top else _("Target")
    return Shade(name, _COLOURS[index], pieces)


def window(plan: Plan) -> tuple[float, float, float, float]:
    """The plan's west, east, south and north edges in km: the target and the worst fault, with a margin.

    If the source lies far from the target, its nearest point is taken in too.
    """
    points = np.array([point for piece in plan.target_pieces for point in piece])
    source = np.array(plan.source)
    middle = points.mean(axis=0)
    nearest = source[np.argmin(np.abs(source - middle).sum(axis=1))]
    if plan.fault:
        points = np.vstack([points, plan.fault])
    if np.abs(nearest - middle).max() > plan.source_length_km:
        points = np.vstack([points, nearest])
    margin = max(0.12 * np.ptp(points, axis=0).max(), 0.4)
    (west, south), (east, north) = points.min(axis=0) - margin, points.max(axis=0) + margin
    return west, east, south, north
