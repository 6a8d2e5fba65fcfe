"""A small SVG canvas with charts. Places are in pixels from the top left corner."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from html import escape
from typing import Literal

WIDTH = 760

Point = tuple[float, float]
Colour = Literal["ink", "muted", "faint", "blue", "red", "amber"]
Anchor = Literal["start", "middle", "end"]

# A picture brings its own background, so it stays legible on a page whose theme is not the system's.
_STYLE = """
svg { font: 14px system-ui, sans-serif }
text { fill: currentColor }
polyline, circle, .box { fill: none; stroke: currentColor; stroke-linejoin: round }
.solid { fill: currentColor }
.paper { fill: #ffffff; stroke: #d5dbe1 }
.ink { color: #1c2733 } .muted { color: #566573 } .faint { color: #e1e6eb }
.blue { color: #0b62b0 } .red { color: #c0281c } .amber { color: #946200 }
@media (prefers-color-scheme: dark) {
  .paper { fill: #151b23; stroke: #3a4450 }
  .ink { color: #e8edf2 } .muted { color: #a5b1bd } .faint { color: #2c3540 }
  .blue { color: #6cb6ff } .red { color: #ff8a80 } .amber { color: #e8b949 }
}
"""


class Canvas:
    """One picture. Each method draws on top of what is there."""

    def __init__(self, title: str, height: int) -> None:
        self.title = title
        self.height = height
        self._elements: list[str] = []

    def line(
        self, points: Iterable[Point], colour: Colour = "ink", width: float = 2, dashed: bool = False
    ) -> None:
        """Draw straight pieces from each point to the next."""
        listed = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        dashes = ' stroke-dasharray="6 4"' if dashed else ""
        self._elements.append(
            f'<polyline class="{colour}" stroke-width="{width}"{dashes} points="{listed}"/>'
        )

    def circle(self, centre: Point, radius: float, colour: Colour = "ink", solid: bool = False) -> None:
        """Draw a ring, or a dot if it is solid."""
        x, y = centre
        classes = f"{colour} solid" if solid else colour
        place = f'cx="{x:.1f}" cy="{y:.1f}" r="{radius}"'
        self._elements.append(f'<circle class="{classes}" stroke-width="2" {place}/>')

    def text(self, place: Point, words: str, colour: Colour = "ink", anchor: Anchor = "start") -> None:
        """Write words, whose first line stands on the place. A line break starts a further line."""
        x, y = place
        for number, line in enumerate(words.splitlines()):
            position = f'x="{x:.1f}" y="{y + 18 * number:.1f}" text-anchor="{anchor}"'
            self._elements.append(f'<text class="{colour}" {position}>{escape(line)}</text>')

    def box(self, top_middle: Point, words: str, colour: Colour = "ink", width: int = 130) -> None:
        """Draw a frame with words in it, hanging from a point."""
        x, y = top_middle
        height = 14 + 18 * len(words.splitlines())
        frame = f'x="{x - width / 2:.1f}" y="{y:.1f}" width="{width}" height="{height}" rx="6"'
        self._elements.append(f'<rect class="box {colour}" stroke-width="2" {frame}/>')
        self.text((x, y + 21), words, colour, "middle")

    def svg(self) -> str:
        """The text of the SVG file."""
        size = f'width="{WIDTH}" height="{self.height}" viewBox="0 0 {WIDTH} {self.height}"'
        lines = [
            f'<svg xmlns="http://www.w3.org/2000/svg" {size} role="img">',
            f"<title>{escape(self.title)}</title>",
            f"<style>{_STYLE}</style>",
            f'<rect class="paper" x="0.5" y="0.5" width="{WIDTH - 1}" height="{self.height - 1}" rx="8"/>',
            *self._elements,
            "</svg>",
        ]
        return "\n".join(lines) + "\n"


@dataclass(frozen=True)
class Axis:
    """A linear scale. Its first tick lies at the pixel `start`, and its last at the pixel `end`."""

    label: str
    ticks: Sequence[float]
    start: float
    end: float

    def pixel(self, value: float) -> float:
        """Where a value lies along this axis."""
        share = (value - self.ticks[0]) / (self.ticks[-1] - self.ticks[0])
        return self.start + share * (self.end - self.start)

    def holds(self, value: float) -> bool:
        """Whether a value lies between the first tick and the last."""
        return self.ticks[0] <= value <= self.ticks[-1]


@dataclass(frozen=True)
class Chart:
    """Two axes on a canvas. Its methods take values in the axes' units."""

    canvas: Canvas
    x: Axis
    y: Axis

    def at(self, x: float, y: float) -> Point:
        """The place of two values on the canvas."""
        return self.x.pixel(x), self.y.pixel(y)

    def draw_axes(self) -> None:
        """Draw the grid lines, the ticks' values and both labels."""
        for tick in self.y.ticks:
            height = self.y.pixel(tick)
            self.canvas.line([(self.x.start, height), (self.x.end, height)], "faint", width=1)
            self.canvas.text((self.x.start - 8, height + 5), f"{tick:g}", "muted", "end")
        for tick in self.x.ticks:
            self.canvas.text((self.x.pixel(tick), self.y.start + 20), f"{tick:g}", "muted", "middle")
        middle = (self.x.start + self.x.end) / 2
        self.canvas.text((middle, self.y.start + 42), self.x.label, "muted", "middle")
        self.canvas.text((self.x.start - 40, self.y.end - 16), self.y.label, "muted")

    def curve(self, values: Iterable[Point], colour: Colour) -> None:
        """Draw a curve through those pairs of values that lie inside the chart."""
        inside = [self.at(x, y) for x, y in values if self.x.holds(x) and self.y.holds(y)]
        self.canvas.line(inside, colour, width=2.5)

    def limit(self, value: float) -> None:
        """Draw a limit as a dashed line across the chart."""
        height = self.y.pixel(value)
        self.canvas.line([(self.x.start, height), (self.x.end, height)], "amber", dashed=True)


def graph_of(height_at: Callable[[float], float], left: int, right: int) -> list[Point]:
    """The points of a curve that has a height at each pixel from left to right."""
    return [(x, height_at(x)) for x in range(left, right + 1)]
