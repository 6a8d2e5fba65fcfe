"""A pipe's voltage to soil as Plotly figures."""

from django.utils.translation import gettext as _

from apps.core.charts import COMPACT_HEIGHT, Chart, PlotlyDict, axis, figure
from apps.studies.interference.pipe_figures import STATE_OF_FINDING, PipeFigure, pipe_figures
from engine import Report

_FULL_HEIGHT = 360  # in pixels
_BELOW_THE_AXIS = 0.06  # of the voltage's range, so that the earths and joints are whole
_BEYOND_THE_ENDS = 0.015  # of the pipe's length, for the same reason


def pipe_charts(report: Report) -> list[Chart]:
    """The voltage to soil along the pipe, in a fault and in normal operation, as far as it was calculated."""
    return [_chart(each, is_compact=False) for each in pipe_figures(report).values()]


def deciding_pipe_chart(report: Report) -> Chart | None:
    """The compact chart of the deciding finding, or None if that is not about a voltage to soil."""
    deciding = report.deciding_finding
    state = STATE_OF_FINDING.get(deciding.id) if deciding else None
    shown = pipe_figures(report).get(state) if state else None
    return _chart(shown, is_compact=True) if shown else None


def _chart(shown: PipeFigure, *, is_compact: bool) -> Chart:
    data = [
        *(curve.trace(hovertemplate="km %{x:.2f}: %{y:.4~r} V<extra></extra>") for curve in shown.curves),
        *(limit.trace(hoverinfo="skip") for limit in shown.limits),
        *(marks.trace(hovertemplate="km %{x}") for marks in shown.fittings),
        shown.worst.trace(hoverinfo="skip", cliponaxis=False, showlegend=not is_compact),
    ]
    margin_km = _BEYOND_THE_ENDS * shown.length_km
    layout = {
        "height": COMPACT_HEIGHT if is_compact else _FULL_HEIGHT,
        "annotations": [_worst_label(shown)],
        "hoverlabel": {"namelength": -1},
        "xaxis": axis(_("km along the pipe"), range=[-margin_km, shown.length_km + margin_km]),
        "yaxis": axis(_("Voltage to soil in V"), range=[-_BELOW_THE_AXIS * shown.top_v, shown.top_v]),
    }
    return Chart(shown.title, shown.caption, figure(data, layout))


def _worst_label(shown: PipeFigure) -> PlotlyDict:
    """Its white ground keeps it readable where a limit runs through it."""
    km, volts = shown.worst.points[0]
    return {
        "x": km,
        "y": volts,
        "text": shown.worst_label,
        "font": {"color": shown.curves[0].stroke.colour, "size": 14, "weight": 600},
        "bgcolor": "#fff",
        "borderpad": 0,
        "showarrow": False,
        "xanchor": {-1: "right", 0: "center", 1: "left"}[shown.label_side],
        "xshift": 7 * shown.label_side,
        "yanchor": "bottom",
        "yshift": 4 if shown.label_side else 10,
    }
