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

_WIDTH, _HEIGHT = 640, 340  # of the plan, without its legend
_LEGEND_ROW = 16
_LEGEND_COLUMNS = 4
_MOST_SKETCHED_POINTS = 400

ToPage = Callable[[Floats], Floats]


def _fitted(bounds: tuple[float, float, float, float], width: float, height: float) -> tuple[ToPage, float]:
    """The function that centres these bounds on a page of this size with north up, and its scale."""
    west, east, south, north = bounds
    scale = min(width / (east - west or 1e-9), height / (north - south or 1e-9))
    middle = np.array([west + east, south + north]) / 2
    return lambda points: (points - middle) * (scale, -scale) + (width / 2, height / 2), scale


def _shape(lines: Iterable[Floats]) -> str:
    """The SVG path through each of these lines."""
    return "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line) for line in lines)


def sketch(degrees: Floats) -> SafeString:
    """A thumbnail of a route that is given as longitudes and latitudes."""
    points = degrees * (math.cos(math.radians(degrees[0, 1])), 1)
    (west, south), (east, north) = points.min(axis=0), points.max(axis=0)
    to_page, _scale = _fitted((west, east, south, north), 130, 60)
    thinned = points[:: 1 + len(points) // _MOST_SKETCHED_POINTS]
    drawn = to_page(thinned) + 8  # the margin
    picture = svg.canvas(146, 76, _("Shape of the route, with a dot at its start"))
    svg.path(picture, _shape([drawn]), svg.ACCENT, 2, stroke_linejoin="round")
    svg.add(picture, "circle", cx=drawn[0, 0], cy=drawn[0, 1], r=4, fill=svg.INK)
    return svg.markup(picture)


def plan_svg(plan: Plan, designator: str) -> SafeString:
    """The source and the target from above, with a scale bar and a legend."""
    to_page, scale = _fitted(window(plan), _WIDTH, _HEIGHT)
    legend = [(designator, svg.INK), *((each.name, each.colour) for each in shades(plan))]
    legend_rows = math.ceil(len(legend) / _LEGEND_COLUMNS)
    page = svg.canvas(_WIDTH, _HEIGHT + _LEGEND_ROW * (2 + legend_rows), _("Plan"))
    _draw_routes(page, plan, to_page)
    _draw_marks(page, plan, to_page)
    _draw_frame_and_scale(page, scale)
    _draw_legend(page, legend)
    key = _("North is up. Rings are crossings, and the diamond is the worst fault.")
    svg.text(page, 4, _HEIGHT + _LEGEND_ROW * (1 + legend_rows), key, 11, fill=svg.MUTED)
    return svg.markup(page)


def _draw_routes(page: svg.Node, plan: Plan, to_page: ToPage) -> None:
    """Draw the source as far as it lies on the page, and the target in its shades."""
    source = shapely.LineString(to_page(np.array(plan.source)))
    visible = shapely.clip_by_rect(source, 0, 0, _WIDTH, _HEIGHT)
    if not visible.is_empty:
        pieces = [shapely.get_coordinates(piece) for piece in shapely.get_parts(visible)]
        svg.path(page, _shape(pieces), width=1.2)
    for shade in shades(plan):
        pieces = [to_page(np.array(piece)) for piece in shade.pieces]
        svg.path(page, _shape(pieces), shade.colour, 3.5, stroke_linecap="round")


def _draw_marks(page: svg.Node, plan: Plan, to_page: ToPage) -> None:
    """Draw a ring at each crossing, and a diamond at the worst fault."""
    for x, y in to_page(np.array(plan.crossings).reshape(-1, 2)):
        svg.add(page, "circle", cx=x, cy=y, r=5, fill="none", stroke=svg.INK, stroke_width=1.2)
    if plan.fault:
        x, y = to_page(np.array(plan.fault))
        svg.path(page, f"M{x:.1f} {y - 8:.1f}l8 8l-8 8l-8 -8z", "#fff", 1, fill=svg.DANGER)


def _draw_frame_and_scale(page: svg.Node, scale: float) -> None:
    """Draw the frame, and a bar of the greatest power of ten in km that fits a third of its width."""
    km = 10 ** math.floor(math.log10(_WIDTH / 3 / scale))
    bar = f"M12 {_HEIGHT - 18}v6h{km * scale:.1f}v-6"
    frame = f"M0.5 0.5H{_WIDTH - 0.5}V{_HEIGHT}H0.5Z"
    svg.path(page, bar + frame, svg.MUTED, 0.9)
    svg.text(page, 18 + km * scale, _HEIGHT - 11, f"{number(km)} km", 10)


def _draw_legend(page: svg.Node, legend: list[tuple[str, str]]) -> None:
    """Draw each name with its colour. The first is the source, whose line is thin."""
    for index, (name, colour) in enumerate(legend):
        row, column = divmod(index, _LEGEND_COLUMNS)
        x, y = 4 + 160 * column, _HEIGHT + _LEGEND_ROW * (row + 1)
        svg.path(page, f"M{x} {y - 4}h20", colour, 3.5 if index else 1.2)
        svg.text(page, x + 26, y, name, 11)
