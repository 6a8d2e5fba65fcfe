"""What all Plotly figures share. No label holds users' text, since Plotly reads labels as markup."""

import base64
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import plotly.graph_objects as go
from django.utils.formats import get_format
from django.utils.safestring import SafeString

from apps.core import svg
from apps.core.language import language
from engine.report.face import Resonance

LINE_COLOURS = ("#0b5fa5", "#7a3e9d", "#0a7d6c", "#a35c00")

COMPACT_HEIGHT = 290  # in pixels, for a chart that must fit on the first screen

PlotlyDict = dict[str, Any]  # a figure, a trace, the layout, or something within them
# By the letter of Django's date formats.
_PLOTLY_DATE_PARTS = {"j": "%-d", "d": "%d", "n": "%-m", "m": "%m", "M": "%b", "Y": "%Y"}
_DAY_MS = 86_400_000
_TRACE_CLASSES = {"scatter": go.Scatter, "bar": go.Bar}
_CHECKED: set[object] = set()  # the outlines of the pieces that Plotly has accepted


@dataclass(frozen=True)
class Chart:
    """A Plotly figure with the words that a page shows around it."""

    title: str
    caption: str
    figure: dict[str, Any]
    resonances: list[Resonance] = field(default_factory=list)

    @property
    def script(self) -> SafeString:
        """The figure as a JSON script element. Django's `json_script` takes milliseconds to escape one."""
        text = json.dumps(self.figure, separators=(",", ":")).replace("<", "\\u003c")
        return SafeString(f'<script type="application/json">{text}</script>')


def axis(title: str, **options: Any) -> dict[str, Any]:
    """Return the layout of an axis in the common style, with any further options of Plotly."""
    plain = {"gridcolor": "#e3e8ee", "zeroline": False, "automargin": True}
    return {"title": {"text": title, "standoff": 6}, **plain, **options}


def date_axis() -> dict[str, Any]:
    """Return the layout of an axis of time, whose dates read like those of the pages."""
    day = "".join(_PLOTLY_DATE_PARTS.get(letter, letter) for letter in get_format("DATE_FORMAT"))
    stops = [
        {"dtickrange": [None, _DAY_MS - 1], "value": f"%H:%M<br>{day}"},
        {"dtickrange": [_DAY_MS - 1, None], "value": day},
    ]
    return axis("", type="date", tickformatstops=stops, hoverformat=f"{day}, %H:%M")


def scatter(**options: Any) -> PlotlyDict:
    """Return a trace of lines or points. Options that are None are left out."""
    return {"type": "scatter", **{name: value for name, value in options.items() if value is not None}}


def packed(values: Sequence[float], divisor: float = 1) -> PlotlyDict:
    """Return `values / divisor` as Plotly's typed array, which is far quicker to write than JSON numbers."""
    scaled = np.array(values) / divisor
    as_bytes = scaled.astype("<f4").tobytes()
    return {"dtype": "f4", "bdata": base64.b64encode(as_bytes).decode()}


def bars(**options: Any) -> PlotlyDict:
    """Return a trace of bars."""
    return {"type": "bar", **options}


def limit_line(name: str, limit: float, ends: Sequence[Any], dash: str = "dash") -> PlotlyDict:
    """Return a level line at a limit, between these two ends of the horizontal axis."""
    line = {"color": svg.DANGER, "dash": dash, "width": 1.5}
    return scatter(x=list(ends), y=[limit, limit], name=name, mode="lines", line=line, hoverinfo="skip")


def figure(data: list[PlotlyDict], layout: PlotlyDict) -> PlotlyDict:
    """Return a figure of these traces, in the common style and with the numbers of the current language."""
    layout = layout | {
        "font": {"family": svg.FONT, "color": svg.INK, "size": 12},
        "margin": {"l": 8, "r": 8, "t": 36, "b": 8, **layout.get("margin", {})},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", **layout.get("legend", {})},
        "separators": ". " if language() == "en" else ", ",
    }
    for piece in (*data, layout):
        _check_once(piece)
    return {"data": data, "layout": layout}


def _check_once(piece: PlotlyDict) -> None:
    """Have Plotly check each kind of piece once. Checking every point took over half of a page's time."""
    outline = _outline(piece)
    if outline not in _CHECKED:
        plotly_class = _TRACE_CLASSES[piece["type"]] if "type" in piece else go.Layout
        plotly_class(piece)  # raises if Plotly does not know an option
        _CHECKED.add(outline)


def _outline(value: Any) -> object:
    """Return the keys and types within a value, which is all that tells one kind of piece from another."""
    if isinstance(value, dict):
        return tuple((name, _outline(each)) for name, each in value.items())
    if isinstance(value, list) and value:
        return _outline(value[0])
    return type(value)
