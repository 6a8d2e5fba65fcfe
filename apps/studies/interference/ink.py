"""Lines and marks that Plotly draws on the page and SVG draws in the letter, so that both look the same.

Letters are copied in black and white, so colour alone never tells two things apart.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from apps.core import svg
from apps.core.charts import PlotlyDict, scatter
from apps.studies.limit_chart import STATUS_COLOURS

Points = Sequence[Sequence[float]]

_WHITE, _CLEAR = "#fff", "rgba(0,0,0,0)"
_SVG_DASHES = {"solid": "none", "dash": "6 4", "dot": "2 3"}
_LEGEND_ROW = 18


@dataclass(frozen=True)
class Stroke:
    """How a line looks."""

    colour: str
    width: float
    dash: Literal["solid", "dash", "dot"] = "solid"

    def draw(self, page: svg.Node, pieces: Sequence[Points]) -> None:
        """Draw a line through each of these lists of points on the page."""
        shape = "".join("M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in piece) for piece in pieces)
        dashes = _SVG_DASHES[self.dash]
        svg.path(page, shape, self.colour, self.width, stroke_dasharray=dashes, stroke_linejoin="round")


@dataclass(frozen=True)
class Symbol:
    """How a mark looks."""

    plotly_name: str
    plotly_size: float
    outline: str  # in SVG's relative commands, from its centre
    fill: str
    edge: str

    def draw(self, page: svg.Node, x: float, y: float) -> None:
        """Draw the symbol with its centre at this place on the page."""
        svg.path(page, f"M{x:.1f} {y:.1f}{self.outline}", self.edge, 1.2, fill=self.fill)


def _star(radius: float) -> str:
    """The outline of a star with five points."""
    corners = [
        cmath.rect(radius if index % 2 == 0 else 0.45 * radius, math.pi * (index / 5 - 0.5))
        for index in range(10)
    ]
    moves = [end - start for start, end in pairwise([0j, *corners])]
    return "m" + "l".join(f"{move.real:.2f} {move.imag:.2f}" for move in moves) + "z"


_RING = "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0 -10 0z"
_DIAMOND = "m0 -8l8 8l-8 8l-8 -8z"
_TRIANGLE = "m-6.5 -4.5h13l-6.5 11z"
_SQUARE = "m-4.5 -4.5h9v9h-9z"
_CROSS = "m-7 -7l14 14m0 -14l-14 14"

CROSSING = Symbol("circle", 13, _RING, _CLEAR, svg.INK)
START = Symbol("x-thin", 13, _CROSS, _CLEAR, svg.INK)
WORST_FAULT = Symbol("diamond", 13, _DIAMOND, svg.DANGER, _WHITE)
WORST_PLACE = Symbol("star", 15, _star(8), _WHITE, svg.INK)
# The worst place is often at an earth, a joint or the worst fault, whose symbol must not hide this star.
WORST_PLACE_ON_A_PLAN = Symbol("star", 24, _star(12), _WHITE, svg.INK)
EARTH = Symbol("triangle-down", 12, _TRIANGLE, svg.INK, _WHITE)
JOINT = Symbol("square", 10, _SQUARE, svg.INK, _WHITE)
NEW_EARTH = Symbol("triangle-down", 11, _TRIANGLE, _WHITE, STATUS_COLOURS["pass"])
NEW_JOINT = Symbol("square", 9, _SQUARE, _WHITE, STATUS_COLOURS["pass"])


@dataclass(frozen=True)
class Line:
    """A line in one or more pieces, with its name in the legend."""

    name: str
    stroke: Stroke
    pieces: Sequence[Points]

    def trace(self, **options: object) -> PlotlyDict:
        """One trace for all pieces. Plotly leaves a gap at each None."""
        gap = (None, None)
        points = [point for piece in self.pieces for point in (*piece, gap)][:-1]
        line = {"color": self.stroke.colour, "width": self.stroke.width, "dash": self.stroke.dash}
        x = [point[0] for point in points]
        y = [point[1] for point in points]
        return scatter(x=x, y=y, name=self.name, mode="lines", line=line, **options)


@dataclass(frozen=True)
class Marks:
    """Places that share a symbol and a name in the legend."""

    name: str
    symbol: Symbol
    points: Points

    def trace(self, **options: object) -> PlotlyDict:
        """One trace for all places."""
        symbol = self.symbol
        marker = {
            "symbol": symbol.plotly_name,
            "size": symbol.plotly_size,
            "color": symbol.fill,
            "line": {"color": symbol.edge, "width": 1.4},
        }
        x = [point[0] for point in self.points]
        y = [point[1] for point in self.points]
        return scatter(x=x, y=y, name=self.name, mode="markers", marker=marker, **options)


@dataclass(frozen=True)
class Legend:
    """The names of a drawing's lines and marks, in columns."""

    entries: Sequence[Line | Marks]
    columns: int

    @property
    def height(self) -> float:
        """The room that it needs on the page."""
        return _LEGEND_ROW * math.ceil(len(self.entries) / self.columns) + 6

    def draw(self, page: svg.Node, left: float, right: float, top: float) -> None:
        """Draw a sample of each entry before its name."""
        for index, entry in enumerate(self.entries):
            row, column = divmod(index, self.columns)
            x = left + column * (right - left) / self.columns
            baseline = top + _LEGEND_ROW * (row + 1)
            middle = baseline - 4
            if isinstance(entry, Line):
                entry.stroke.draw(page, [[(x, middle), (x + 20, middle)]])
            else:
                entry.symbol.draw(page, x + 10, middle)
            svg.text(page, x + 26, baseline, entry.name, 11)
