"""What the plan on the page and in the letter agree on."""

import math
from itertools import groupby

import numpy as np
from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.language import number
from apps.studies.interference import ink
from apps.studies.interference.ink import Line, Marks, Points, Stroke
from engine.interference.face import Plan
from engine.wording import rounded

_SOURCE = Stroke(svg.INK, 1.2)
# The more a kilometre adds, the wider it is, which also shows in black and white.
_SHADES = (
    Stroke("#8fb4d9", 2.5),
    Stroke("#e5c04a", 3.5),
    Stroke("#ef8a2c", 4.5),
    Stroke("#d2451e", 5.5),
    Stroke("#7f1010", 6.5),
)
_AGAINST = Stroke("#2e7d52", 3, "dot")
_COUNTERACTING = -1  # the class of the pieces that lower the voltage


def plan_caption(*, has_pipe: bool) -> str:
    """What the colours mean. On a pipe with its data, they must not be taken for its voltage to soil."""
    if has_pipe:
        return _(
            "The pipe is coloured by the EMF that each kilometre adds. "
            "Its worst place is where the voltage to soil is highest against its limit."
        )
    return _("The target is coloured by the voltage that each kilometre adds.")


def source_line(plan: Plan, designator: str) -> Line:
    """The source's whole route."""
    return Line(designator, _SOURCE, [plan.source])


def marks_on(plan: Plan) -> list[Marks]:
    """The kinds of places that this plan has, with the small symbols last, so that none hides them."""
    # Findings and conditions name places on a pipe by their km, so its reader must see where those begin.
    start = [plan.target_pieces[0][0]] if plan.worst_place or plan.earths or plan.joints else []
    all_kinds = [
        Marks(_("Worst place"), ink.WORST_PLACE_ON_A_PLAN, [plan.worst_place] if plan.worst_place else []),
        Marks(_("Worst fault"), ink.WORST_FAULT, [plan.fault] if plan.fault else []),
        Marks(_("Crossing"), ink.CROSSING, plan.crossings),
        Marks(_("Pipe's km 0"), ink.START, start),
        Marks(_("Earthing point"), ink.EARTH, plan.earths or []),
        Marks(_("Insulating joint"), ink.JOINT, plan.joints or []),
    ]
    return [marks for marks in all_kinds if marks.points]


def shades(plan: Plan) -> list[Line]:
    """The target's pieces, in five even classes by what each kilometre adds, and one that counteracts."""
    top = max(*plan.target_v_per_km, 0)
    step = rounded(top / len(_SHADES), digits=2) or 1
    classes: dict[int, list[Points]] = {}
    pieces = zip(plan.target_pieces, plan.target_v_per_km, strict=True)
    # Neighbours of one class become one piece, or each would begin the pattern of dots anew.
    for index, run in groupby(pieces, key=lambda each: _class_of(each[1], step)):
        classes.setdefault(index, []).append([point for piece, _v_per_km in run for point in piece])
    return [_shade(index, classes[index], step, top) for index in sorted(classes)]


def _class_of(v_per_km: float, step: float) -> int:
    if v_per_km < -step / 10:
        return _COUNTERACTING
    return min(max(math.floor(v_per_km / step), 0), len(_SHADES) - 1)


def _shade(index: int, pieces: list[Points], step: float, top: float) -> Line:
    if index == _COUNTERACTING:
        return Line(_("Counteracts"), _AGAINST, pieces)
    high = rounded(top) if index == len(_SHADES) - 1 else (index + 1) * step
    name = f"{number(index * step)}–{number(high)} V/km" if top else _("Target")
    return Line(name, _SHADES[index], pieces)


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
