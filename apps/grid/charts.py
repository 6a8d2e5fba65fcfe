"""The Plotly figure of a recording."""

from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import LINE_COLOURS, Chart, axis, date_axis, figure, limit_line, scatter
from apps.core.language import number
from engine.readers.recordings.face import MeasuredLevel


def recording_chart(measured: MeasuredLevel, operate_pct: float | None) -> Chart:
    """The level of each phase over time, with the rows that were left out and a ring at the minimum.

    Its limit is the level at which the area's receivers operate, if that is known.
    """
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
    caption = _("Each telegram in its three phases, and the rows between them.")
    if operate_pct:
        name = _("Limit: operate level %(level)s") % {"level": f"{number(operate_pct)}\N{NO-BREAK SPACE}%"}
        data.append(limit_line(name, operate_pct, [measured.start, measured.end]))
    else:
        caption += " " + _("No limit is drawn, since the supply area has no operate level.")
    layout = {
        "height": 380,
        "xaxis": date_axis(),
        "yaxis": axis(_("Level in % of Un"), rangemode="tozero"),
    }
    return Chart(_("Readings"), caption, figure(data, layout))
