"""What all Plotly figures share. No label holds users' text, since Plotly reads labels as markup."""

import base64
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import plotly.graph_objects as go
from django.utils.safestring import SafeString

from apps.core import svg
from apps.core.language import language
from engine.report.face import Resonance

LINE_COLOURS = ("#0b5fa5", "#7a3e9d", "#0a7d6c", "#a35c00")

Part = dict[str, Any]
_CHECKED: set[object] = set()


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    figure: dict[str, Any]
    resonances: list[Resonance] = field(default_factory=list)

    @property
    def script(self) -> SafeString:
        """As Django's `json_script`, which takes milliseconds to escape a long text."""
        text = json.dumps(self.figure, separators=(",", ":")).replace("<", "\\u003c")
        return SafeString(f'<script type="application/json">{text}</script>')


def axis(title: str, **options: Any) -> dict[str, Any]:
    plain = {"gridcolor": "#e3e8ee", "zeroline": False, "automargin": True}
    return {"title": {"text": title, "standoff": 6}, **plain, **options}


def scatter(**options: Any) -> Part:
    return {"type": "scatter", **{name: value for name, value in options.items() if value is not None}}


def packed(values: Sequence[float], divisor: float = 1) -> Part:
    """A long curve as a typed array, which is far quicker to write than numbers in JSON."""
    return {
        "dtype": "f4",
        "bdata": base64.b64encode((np.array(values) / divisor).astype("<f4").tobytes()).decode(),
    }


def bars(**options: Any) -> Part:
    return {"type": "bar", **options}


def figure(data: list[Part], layout: Part) -> Part:
    """Plotly checks each kind of part once. Checking every point took over half of a page's time."""
    layout = layout | {
        "font": {"family": svg.FONT, "color": svg.INK, "size": 12},
        "margin": {"l": 8, "r": 8, "t": 36, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom", **layout.get("legend", {})},
        "separators": ". " if language() == "en" else ", ",
    }
    for part in (*data, layout):
        if (outline := _outline(part)) not in _CHECKED:
            {"scatter": go.Scatter, "bar": go.Bar, "": go.Layout}[part.get("type", "")](part)
            _CHECKED.add(outline)
    return {"data": data, "layout": layout}


def _outline(value: Any) -> object:
    if isinstance(value, dict):
        return tuple((name, _outline(each)) for name, each in value.items())
    return _outline(value[0]) if isinstance(value, list) and value else type(value)
