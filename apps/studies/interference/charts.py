"""The Plotly figures of a study of induced voltages."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, assert_never

from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import (
    COMPACT_HEIGHT,
    LINE_COLOURS,
    Chart,
    PlotlyDict,
    axis,
    figure,
    limit_line,
    scatter,
)
from apps.core.language import language, number, say
from apps.studies.interference.ink import WORST_FAULT, Marks
from apps.studies.interference.pipe_charts import deciding_pipe_chart
from apps.studies.interference.plan import marks_on, plan_caption, shades, source_line, window
from apps.studies.limit_chart import (
    STATUS_COLOURS,
    Sides,
    after_remedy,
    has_figures,
    limit_chart,
    recommended_remedy,
)
from engine import Finding, Report
from engine.interference.face import (
    EQUIPMENT,
    Along,
    FaultProfile,
    Plan,
    SourceCurves,
    Target,
    short_circuit_limit_v,
)

_SIDES = Sides(least={"clearance"})
_STATE_OF_FINDING = {"fault_emf_equipment": "fault", "fault_emf_persons": "fault", "normal_emf": "normal"}
_SAME_VOLTAGE = 0.005  # the relative difference that the rounding of a curve explains
_HEADROOM = 1.15  # the top of the axis over the highest voltage, which leaves room for its label


def cause_chart(report: Report) -> Chart | None:
    """The one compact chart that shows the deciding finding with its limit, or None if it has no figures.

    It is a curve only if that reaches the voltage which was judged. None does where several sources add up,
    or where a measurement or an earth potential rise counts, and then it is a bar.
    A pipe's voltage to soil always has its curve, even while it has no limit.
    """
    if report.curves.pipe:
        return deciding_pipe_chart(report) or limit_chart(report, _SIDES)
    deciding = report.deciding_finding
    if deciding and has_figures(deciding) and (state := _STATE_OF_FINDING.get(deciding.id)):
        for source in report.curves.sources:
            if chart := _curve_of_cause(report, deciding, source, state):
                return chart
    return limit_chart(report, _SIDES)


def _curve_of_cause(report: Report, deciding: Finding, source: SourceCurves, state: str) -> Chart | None:
    """The chart of this source, or None if it does not show the deciding voltage."""

    def is_judged(volts: float) -> bool:
        return math.isclose(volts, deciding.value or 0, rel_tol=_SAME_VOLTAGE)

    profile, along = source.fault_profile, source.along
    if state == "fault" and profile and is_judged(profile.worst_v):
        volts = [max(at_one_place) for at_one_place in zip(*profile.volts.values(), strict=True)]
        chart = _cause(report, deciding, profile.km, volts, _("Place of the fault, in km along the source"))
        caption = _("The voltage in the target, for each place at which %(source)s may have a fault.")
    elif along and along.state == state and is_judged(along.volts[-1]) and is_judged(max(along.volts)):
        chart = _cause(report, deciding, along.km, along.volts, _("km along the target"))
        caption = _("The voltage from %(source)s adds up along the target.")
    else:
        return None
    return replace(chart, caption=caption % {"source": source.designator})


def _cause(report: Report, deciding: Finding, km: list[float], volts: list[float], x_title: str) -> Chart:
    """A curve with a dot at its highest voltage, the limit, and what the recommended remedy leaves."""
    colour = STATUS_COLOURS.get(deciding.status, svg.ACCENT)
    ends = [km[0], km[-1]]
    peak_km = km[volts.index(max(volts))]
    peak_v, limit_v = deciding.value or 0, deciding.limit or 0
    data = [
        scatter(x=km, y=volts, name=_("As applied for"), mode="lines", line={"color": colour, "width": 2}),
        *_with_the_remedy(report, deciding, ends),
        _limit(limit_v, ends),
        scatter(
            x=[peak_km],
            y=[peak_v],
            text=[deciding.shown_value(language())],
            textposition="top left" if peak_km > sum(ends) / 2 else "top right",
            textfont={"color": colour, "size": 14, "weight": 600},
            mode="markers+text",
            marker={"color": colour, "size": 11},
            cliponaxis=False,
            showlegend=False,
            hoverinfo="skip",
        ),
    ]
    layout = {
        "height": COMPACT_HEIGHT,
        "xaxis": axis(x_title),
        "yaxis": axis(_("Induced voltage in V"), range=[min(0, *volts), _HEADROOM * max(peak_v, limit_v)]),
    }
    return Chart(say(deciding.title), "", figure(data, layout))


def _with_the_remedy(report: Report, deciding: Finding, ends: list[float]) -> Iterator[PlotlyDict]:
    """A level line at the voltage that remains, since a report holds no curve of a remedy."""
    remedy = recommended_remedy(report)
    after = after_remedy(deciding, remedy) if remedy else None
    if after and after.value is not None:
        name = _("With the remedy: up to %(value)s") % {"value": after.shown_value(language())}
        line = {"color": STATUS_COLOURS["pass"], "width": 2}
        yield scatter(x=ends, y=[after.value] * 2, name=name, mode="lines", line=line, hoverinfo="skip")


def charts_of(curves: SourceCurves, case: Mapping[str, Any], report: Report) -> Iterator[Chart]:
    """The charts of one of the report's sources, as far as it has curves for them."""
    has_pipe = report.curves.pipe is not None
    if curves.plan:
        yield _plan(curves.plan, curves.designator, has_pipe=has_pipe)
    if curves.along and has_pipe:
        yield _emf_along_a_pipe(curves.along)
    elif curves.along:
        source = case["sources"][report.curves.sources.index(curves)]
        yield _along(curves.along, _limit_v(curves.along, source, case["target"], report))
    if curves.fault_profile:
        yield _profile(curves.fault_profile, has_pipe=has_pipe)


def _limit_v(
    along: Along, source: Mapping[str, Any], target: Mapping[str, Any], report: Report
) -> float | None:
    """The limit for this curve, or None for a pipeline whose operator has set none.

    A finding holds the limit in a fault only for the worst source, and each source's has its own duration.
    The limit for equipment is never above that for persons.
    """
    match along.state:
        case "fault":
            judged = Target.model_construct(type=target["type"], fault_limit_v=target.get("fault_limit_v"))
            return short_circuit_limit_v(EQUIPMENT, source["fault"]["duration_s"], judged)
        case "normal":
            return next((each.limit for each in report.findings if each.id == "normal_emf"), None)
        case _:
            assert_never(along.state)


def _limit(limit_v: float, ends: list[float]) -> PlotlyDict:
    return limit_line(
        _("Limit %(limit)s") % {"limit": f"{number(limit_v)}\N{NO-BREAK SPACE}V"}, limit_v, ends
    )


def _plan(plan: Plan, designator: str, *, has_pipe: bool) -> Chart:
    """The source and the target from above, with the places that matter."""
    data = [line.trace(hoverinfo="name") for line in (source_line(plan, designator), *shades(plan))]
    data += [marks.trace(hoverinfo="name") for marks in marks_on(plan)]
    west, east, south, north = map(float, window(plan))
    layout = {
        "height": 460,
        "hoverlabel": {"namelength": -1},
        "xaxis": axis(_("km east"), range=[west, east]),
        "yaxis": axis(_("km north"), range=[south, north], scaleanchor="x"),
    }
    return Chart(_("Plan"), plan_caption(has_pipe=has_pipe), figure(data, layout))


def _along(along: Along, limit_v: float | None) -> Chart:
    data = [_along_trace(along, _("Induced voltage"))]
    caption = _state_in_words(along)
    if limit_v:
        data.append(_limit(limit_v, [along.km[0], along.km[-1]]))
    else:
        caption += " " + _("No limit has been set.")
    layout = _along_layout(_("km along the target"), _("Induced voltage in V"))
    return Chart(_("Voltage along the target"), caption, figure(data, layout))


def _emf_along_a_pipe(along: Along) -> Chart:
    """It has no limit, since a pipe's limits are for its voltage to soil."""
    remark = _("The EMF drives the voltage to soil, and has no limit of its own.")
    layout = _along_layout(_("km along the pipe"), _("EMF in V"))
    drawn = figure([_along_trace(along, _("EMF in V"))], layout)
    return Chart(_("EMF along the pipe"), f"{_state_in_words(along)} {remark}", drawn)


def _along_trace(along: Along, name: str) -> PlotlyDict:
    return scatter(x=along.km, y=along.volts, mode="lines", line={"color": svg.ACCENT}, name=name)


def _along_layout(x_title: str, y_title: str) -> PlotlyDict:
    return {"height": 300, "xaxis": axis(x_title), "yaxis": axis(y_title, rangemode="tozero")}


def _state_in_words(along: Along) -> str:
    match along.state:
        case "fault":
            return _("In the worst fault.")
        case "normal":
            return _("In normal operation.")
        case _:
            assert_never(along.state)


def _profile(profile: FaultProfile, *, has_pipe: bool) -> Chart:
    names = {"start": _("Fed from the start"), "end": _("Fed from the end"), "both": _("Fed from both")}
    data = [
        scatter(x=profile.km, y=profile.volts[side], name=name, mode="lines", line={"color": colour})
        for (side, name), colour in zip(names.items(), LINE_COLOURS, strict=False)
        if side in profile.volts
    ]
    data.append(Marks(_("Worst fault"), WORST_FAULT, [(profile.worst_km, profile.worst_v)]).trace())
    if profile.limit_v:
        data.append(_limit(profile.limit_v, [profile.km[0], profile.km[-1]]))
    caption = _("Each side alone, and both together.")
    if has_pipe:
        title, y_title = _("Voltage to soil by place of the fault"), _("Voltage to soil in V")
        caption = _("The greatest voltage to soil anywhere on the pipe.") + " " + caption
    else:
        title, y_title = _("Voltage by place of the fault"), _("Induced voltage in V")
    layout = {
        "height": 340,
        "xaxis": axis(_("Place of the fault, in km along the source")),
        "yaxis": axis(y_title, rangemode="tozero"),
    }
    return Chart(title, caption, figure(data, layout))
