"""Routes as SVG: a sketch in the form, and the plan in the letter."""

import math
from collections.abc import Callable, Iterable

import numpy as np
import shapely
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.language import number
from apps.studies.interference.plan import shades, window
from engine.arrays import Floats
from engine.interference.face import Plan

_WIDTH, _HEIGHT, _LEGEND_ROW = 640, 340, 16


def _fitted(
    bounds: tuple[float, float, float, float], width: float, height: float
) -> tuple[Callable[[Floats], Floats], float]:
    west, east, south, north = bounds
    scale = min(width / (east - west or 1e-9), height / (north - south or 1e-9))
    middle = np.array([west + east, south + north]) / 2
    return lambda points: (points - middle) * (scale, -scale) + (width / 2, height / 2), scale


def _shape(lines: Iterable[Floats]) -> str:
    return "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line) for line in lines)


def sketch(degrees: Floats) -> SafeString:
    points = degrees * (math.cos(math.radians(degrees[0, 1])), 1)
    (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
    drawn = _fitted((west, east, south, north), 130, 60)[0](points[:: 1 + len(points) // 400]) + 8
    picture = svg.canvas(146, 76, _("Shape of the route, with a dot at its start"))
    svg.path(picture, _shape([drawn]), svg.ACCENT, 2, stroke_linejoin="round")
    svg.add(picture, "circle", cx=drawn[0, 0], cy=drawn[0, 1], r=4, fill=svg.INK)
    return svg.markup(picture)


def plan_svg(plan: Plan, designator: str) -> SafeString:
    to_page, scale = _fitted(window(plan), _WIDTH, _HEIGHT)
    legend = [(designator, svg.INK), *((each.name, each.colour) for each in shades(plan))]
    page = svg.canvas(_WIDTH, _HEIGHT + _LEGEND_ROW * (2 + math.ceil(len(legend) / 4)), _("Plan"))
    visible = shapely.clip_by_rect(shapely.LineString(to_page(np.array(plan.source))), 0, 0, _WIDTH, _HEIGHT)
    if not visible.is_empty:
        svg.path(
            page, _shape(shapely.get_coordinates(part) for part in shapely.get_parts(visible)), width=1.2
        )
    for shade in shades(plan):
        svg.path(
            page,
            _shape(to_page(np.array(piece)) for piece in shade.pieces),
            shade.colour,
            3.5,
            stroke_linecap="round",
        )
    for x, y in to_page(np.array(plan.crossings).reshape(-1, 2)):
        svg.add(page, "circle", cx=x, cy=y, r=5, fill="none", stroke=svg.INK, stroke_width=1.2)
    for x, y in to_page(np.array([plan.fault] if plan.fault else []).reshape(-1, 2)):
        svg.path(page, f"M{x:.1f} {y - 8:.1f}l8 8l-8 8l-8 -8z", "#fff", 1, fill=svg.DANGER)
    km = 10 ** math.floor(math.log10(_WIDTH / 3 / scale))
    svg.path(
        page,
        f"M12 {_HEIGHT - 18}v6h{km * scale:.1f}v-6M0.5 0.5H{_WIDTH - 0.5}V{_HEIGHT}H0.5Z",
        svg.MUTED,
        0.9,
    )
    svg.text(page, 18 + km * scale, _HEIGHT - 11, f"{number(km)} km", 10)
    for index, (name, colour) in enumerate(legend):
        row, column = divmod(index, 4)
        x, y = 4 + 160 * column, _HEIGHT + _LEGEND_ROW * (row + 1)
        svg.path(page, f"M{x} {y - 4}h20", colour, 3.5 if index else 1.2)
        svg.text(page, x + 26, y, name, 11)
    key = _("North is up. Rings are crossings, and the diamond is the worst fault.")
    svg.text(page, 4, _HEIGHT + _LEGEND_ROW * (1 + math.ceil(len(legend) / 4)), key, 11, fill=svg.MUTED)
    return svg.markup(page)
