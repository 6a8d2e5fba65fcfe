"""The Plotly figures of a study of induced voltages."""

from collections.abc import Iterator
from typing import assert_never

from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import LINE_COLOURS, Chart, PlotlyDict, axis, figure, scatter
from apps.core.language import number
from apps.studies.interference.plan import shades, window
from engine.interference.face import Along, FaultProfile, Plan, SourceCurves


def charts_of(curves: SourceCurves) -> Iterator[Chart]:
    """The charts of one source, as far as its report has curves for them."""
    if curves.plan:
        yield _plan(curves.plan, curves.designator)
    if curves.along:
        yield _along(curves.along)
    if curves.fault_profile:
        yield _profile(curves.fault_profile)


def _line(pieces: list[list[list[float]]], name: str, colour: str, width: float) -> PlotlyDict:
    """One trace for several pieces of a line. Plotly leaves a gap at each None."""
    x: list[float | None] = []
    y: list[float | None] = []
    for piece in pieces:
        x += [*(point[0] for point in piece), None]
        y += [*(point[1] for point in piece), None]
    line = {"color": colour, "width": width}
    return scatter(x=x, y=y, name=name, mode="lines", line=line, hoverinfo="name")


def _marks(points: list[list[float]], name: str, symbol: str, colour: str) -> PlotlyDict:
    x = [point[0] for point in points]
    y = [point[1] for point in points]
    marker = {"symbol": symbol, "size": 13, "color": colour}
    return scatter(x=x, y=y, name=name, mode="markers", marker=marker)


def _plan(plan: Plan, designator: str) -> Chart:
    """The source and the target from above, with their crossings and the worst fault."""
    data = [_line([plan.source], designator, svg.INK, 1.5)]
    data += [_line(shade.pieces, shade.name, shade.colour, 5) for shade in shades(plan)]
    if plan.crossings:
        data.append(_marks(plan.crossings, _("Crossing"), "circle-open", svg.INK))
    if plan.fault:
        data.append(_marks([plan.fault], _("Worst fault"), "diamond", svg.DANGER))
    west, east, south, north = map(float, window(plan))
    layout = {
        "height": 460,
        "hoverlabel": {"namelength": -1},
        "xaxis": axis(_("km east"), range=[west, east]),
        "yaxis": axis(_("km north"), range=[south, north], scaleanchor="x"),
    }
    return Chart(
        _("Plan"), _("The target is coloured by the voltage that each kilometre adds."), figure(data, layout)
    )


def _along(along: Along) -> Chart:
    data = [scatter(x=along.km, y=along.volts, mode="lines", line={"color": svg.ACCENT}, name="")]
    layout = {
        "height": 300,
        "xaxis": axis(_("km along the target")),
        "yaxis": axis(_("Induced voltage in V"), rangemode="tozero"),
    }
    match along.state:
        case "fault":
            caption = _("In the worst fault.")
        case "normal":
            caption = _("In normal operation.")
        case _:
            assert_never(along.state)
    return Chart(_("Voltage along the target"), caption, figure(data, layout))


def _profile(profile: FaultProfile) -> Chart:
    names = {"start": _("Fed from the start"), "end": _("Fed from the end"), "both": _("Fed from both")}
    data = [
        scatter(x=profile.km, y=profile.volts[side], name=name, mode="lines", line={"color": colour})
        for (side, name), colour in zip(names.items(), LINE_COLOURS, strict=False)
        if side in profile.volts
    ]
    data.append(_marks([[profile.worst_km, profile.worst_v]], _("Worst fault"), "diamond", svg.DANGER))
    if profile.limit_v:
        name = _("Limit %(limit)s V") % {"limit": number(profile.limit_v)}
        line = {"color": svg.DANGER, "dash": "dash", "width": 1.5}
        ends = [profile.km[0], profile.km[-1]]
        data.append(scatter(x=ends, y=[profile.limit_v] * 2, name=name, mode="lines", line=line))
    layout = {
        "height": 340,
        "xaxis": axis(_("Place of the fault, in km along the source")),
        "yaxis": axis(_("Induced voltage in V"), rangemode="tozero"),
    }
    return Chart(
        _("Voltage by place of the fault"), _("Each side alone, and both together."), figure(data, layout)
    )
