"""What all Plotly figures share. No label holds users' text, since Plotly reads labels as markup."""

from dataclasses import dataclass, field
from typing import Any

import plotly.graph_objects as go

from apps.core import svg
from apps.core.language import language
from engine.report_curves import Resonance

LINE_COLOURS = ("#0b5fa5", "#7a3e9d", "#0a7d6c", "#a35c00")


@dataclass(frozen=True)
class Chart:
    title: str
    caption: str
    figure: dict[str, Any]
    resonances: list[Resonance] = field(default_factory=list)


def axis(title: str, **options: Any) -> dict[str, Any]:
    plain = {"gridcolor": "#e3e8ee", "zeroline": False, "automargin": True}
    return {"title": {"text": title, "standoff": 6}, **plain, **options}


def figure(data: list[Any], layout: go.Layout) -> dict[str, Any]:
    layout.update(
        font={"family": svg.FONT, "color": svg.INK, "size": 12},
        margin={"l": 8, "r": 8, "t": 36, "b": 8},
        legend={"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        separators=". " if language() == "en" else ", ",
    )
    return {"data": [trace.to_plotly_json() for trace in data], "layout": layout.to_plotly_json()}
