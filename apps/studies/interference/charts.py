"""The Plotly figures of a study of induced voltages."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import LINE_COLOURS, Chart, PlotlyDict, axis, figure, scatter
from apps.core.language import number
from apps.studies.interference.plan import shades, window
from engine.interference.face import Along, FaultProfile, Plan, SourceCurves


def charts_of(curves: SourceCurves) -> Iterator[Chart]:
    if curves.plan:
        yield _plan(curves.plan, curves.designator)
    if curves.along:
        yield _along(curves.along)
    if curves.fault_profile:
        yield _profile(curves.fault_profile)


def _line(pieces: list[list[list[float]]], name: str, colour: str, width: float) -> PlotlyDict:
    x, y = ([value for piece in pieces for value in (*(point[n] for point in piece), None)] for n in (0, 1))
    return scatter(
        x=x, y=y, name=name, mode="lines", line={"color": colour, "width": width}, hoverinfo="name"
    )


def _marks(points: list[list[float]], name: str, symbol: str, colour: str) -> PlotlyDict:
    x, y = ([point[n] for point in points] for n in (0, 1))
    return scatter(
        x=x, y=y, name=name, mode="markers", marker={"symbol": symbol, "size": 13, "color": colour}
    )


def _plan(plan: Plan, designator: str) -> Chart:
    data = [
        _line([plan.source], designator, svg.INK, 1.5),
        *(_line(s.pieces, s.name, s.colour, 5) for s in shades(plan)),
    ]
    data += [_marks(plan.crossings, _("Crossing"), "circle-open", svg.INK)] if plan.crossings else []
    data += [_marks([plan.fault], _("Worst fault"), "diamond", svg.DANGER)] if plan.fault else []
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
    caption = _("In the worst fault.") if along.state == "fault" else _("In normal operation.")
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
        name, line = (
            _("Limit %(limit)s V") % {"limit": number(profile.limit_v)},
            {"color": svg.DANGER, "dash": "dash", "width": 1.5},
        )
        data.append(
            scatter(
                x=[profile.km[0], profile.km[-1]], y=[profile.limit_v] * 2, name=name, mode="lines", line=line
            )
        )
    layout = {
        "height": 340,
        "xaxis": axis(_("Place of the fault, in km along the source")),
        "yaxis": axis(_("Induced voltage in V"), rangemode="tozero"),
    }
    return Chart(
        _("Voltage by place of the fault"), _("Each side alone, and both together."), figure(data, layout)
    )
