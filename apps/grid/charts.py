"""The Plotly figure of a recording."""

from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import LINE_COLOURS, Chart, axis, figure, scatter
from engine.readers.recordings.face import MeasuredLevel


def recording_chart(measured: MeasuredLevel) -> Chart:
    """The level of each phase over time, with the rows that were left out and a ring at the minimum."""
    plot = measured.plot
    data = [
        scatter(x=plot.times, y=levels, name=phase, mode="markers", marker={"size": 5, "color": colour})
        for phase, levels, colour in zip(measured.phase_names, plot.phases_pct, LINE_COLOURS, strict=False)
    ]
    data += [
        scatter(
            x=plot.times,
            y=plot.quiet_pct,
            name=_("Left out"),
            mode="markers",
            marker={"size": 3, "color": "#9aa7b4"},
        ),
        scatter(
            x=[measured.start, measured.end],
            y=[measured.quiet_below_pct] * 2,
            name=_("No telegram below"),
            mode="lines",
            line={"dash": "dot", "color": svg.MUTED, "width": 1},
        ),
        scatter(
            x=[measured.at],
            y=[measured.level_pct],
            name=_("Minimum"),
            mode="markers",
            marker={"size": 14, "symbol": "circle-open", "color": svg.DANGER, "line": {"width": 2}},
        ),
    ]
    layout = {
        "height": 380,
        "xaxis": axis("", type="date"),
        "yaxis": axis(_("Level in % of Un"), rangemode="tozero"),
    }
    return Chart(
        _("Readings"),
        _("Each telegram in its three phases, and the rows between them."),
        figure(data, layout),
    )
