"""Routes as SVG: a sketch in the form, and the plan in the letter."""

import math
from collections.abc import Callable

import numpy as np
import shapely
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.language import number
from apps.studies.interference.ink import Legend, Line, Marks, Stroke
from apps.studies.interference.plan import marks_on, shades, source_line, window
from engine.arrays import Floats
from engine.interference.face import Plan

_WIDTH, _HEIGHT = 640, 340  # of the plan, without its legend
_LEGEND_COLUMNS = 4
_ABOVE_THE_LEGEND = 2
_MOST_SKETCHED_POINTS = 400

ToPage = Callable[[Floats], Floats]


def _fitted(bounds: tuple[float, float, float, float], width: float, height: float) -> tuple[ToPage, float]:
    """The function that centres these bounds on a page of this size with north up, and its scale."""
    west, east, south, north = bounds
    scale = min(width / (east - west or 1e-9), height / (north - south or 1e-9))
    middle = np.array([west + east, south + north]) / 2
    return lambda points: (points - middle) * (scale, -scale) + (width / 2, height / 2), scale


def sketch(degrees: Floats) -> SafeString:
    """A thumbnail of a route that is given as longitudes and latitudes."""
    points = degrees * (math.cos(math.radians(degrees[0, 1])), 1)
    east, north = points.T
    to_page, _scale = _fitted((east.min(), east.max(), north.min(), north.max()), 130, 60)
    thinned = points[:: 1 + len(points) // _MOST_SKETCHED_POINTS]
    drawn = to_page(thinned) + 8  # the margin
    picture = svg.canvas(146, 76, _("Shape of the route, with a dot at its start"))
    Stroke(svg.ACCENT, 2).draw(picture, [drawn.tolist()])
    svg.add(picture, "circle", cx=drawn[0, 0], cy=drawn[0, 1], r=4, fill=svg.INK)
    return svg.markup(picture)


def plan_svg(plan: Plan, designator: str) -> SafeString:
    """The source and the target from above, with a scale bar and a legend."""
    to_page, scale = _fitted(window(plan), _WIDTH, _HEIGHT)
    source, target, all_marks = source_line(plan, designator), shades(plan), marks_on(plan)
    legend = Legend([source, *target, *all_marks], _LEGEND_COLUMNS)
    page = svg.canvas(_WIDTH, _HEIGHT + _ABOVE_THE_LEGEND + legend.height, _("Plan"))
    _draw_source(page, source, to_page)
    _draw_target(page, target, to_page)
    _draw_marks(page, all_marks, to_page)
    _draw_frame_and_scale(page, scale)
    legend.draw(page, 4, _WIDTH, _HEIGHT + _ABOVE_THE_LEGEND)
    return svg.markup(page)


def _draw_source(page: svg.Node, source: Line, to_page: ToPage) -> None:
    """Draw the source as far as it lies on the page."""
    whole = shapely.LineString(to_page(np.array(source.pieces[0])))
    visible = shapely.clip_by_rect(whole, 0, 0, _WIDTH, _HEIGHT)
    if not visible.is_empty:
        pieces = [shapely.get_coordinates(piece).tolist() for piece in shapely.get_parts(visible)]
        source.stroke.draw(page, pieces)


def _draw_target(page: svg.Node, target: list[Line], to_page: ToPage) -> None:
    for shade in target:
        shade.stroke.draw(page, [to_page(np.array(piece)).tolist() for piece in shade.pieces])


def _draw_marks(page: svg.Node, all_marks: list[Marks], to_page: ToPage) -> None:
    for marks in all_marks:
        for x, y in to_page(np.array(marks.points)):
            marks.symbol.draw(page, x, y)


def _draw_frame_and_scale(page: svg.Node, scale: float) -> None:
    """Draw the frame, and a bar of the greatest power of ten in km that fits a third of its width."""
    km = 10 ** math.floor(math.log10(_WIDTH / 3 / scale))
    bar = f"M12 {_HEIGHT - 18}v6h{km * scale:.1f}v-6"
    frame = f"M0.5 0.5H{_WIDTH - 0.5}V{_HEIGHT}H0.5Z"
    svg.path(page, bar + frame, svg.MUTED, 0.9)
    svg.text(page, 18 + km * scale, _HEIGHT - 11, f"{number(km)} km", 10)
    svg.text(page, _WIDTH - 12, _HEIGHT - 11, _("North is up."), 10, text_anchor="end", fill=svg.MUTED)
