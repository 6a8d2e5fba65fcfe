"""The voltage along the feeder, and its rise. Plotly reads hover texts as markup, so names are escaped."""

from collections.abc import Sequence
from html import escape

from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import COMPACT_HEIGHT, Chart, PlotlyDict, axis, figure, limit_line, scatter
from apps.core.language import number, say
from engine.capacity.face import CapacityCurves, ProfileStop, VoltageProfile

_BAND = "#edf6f0"
_MARGIN = 0.08  # of an axis's range, at either end
_HOVERED_DECIMALS = 2

Values = Sequence[float | None]  # one for each stop of a profile


def profile_chart(profile: VoltageProfile, curves: CapacityCurves) -> Chart:
    """The voltage at each stop without and with the installation, in the band that it must keep."""
    before = [stop.before_pct for stop in profile.stops]
    after = [stop.after_pct for stop in profile.stops]
    lowest, highest = curves.lowest_voltage_pct, curves.highest_voltage_pct
    if profile.load_case == "feed_in":
        title, limit = _("Voltage along the feeder at full feed-in"), highest
    else:
        title, limit = _("Voltage along the feeder at heavy load"), lowest
    ends = _ends(profile.stops)
    name = _("Band: %(lowest)s to %(highest)s\N{NO-BREAK SPACE}%%")
    name %= {"lowest": number(lowest), "highest": number(highest)}
    data = [
        *_before_and_after(profile.stops, before, after),
        limit_line(name, highest, ends) | {"legendgroup": "band"},
        limit_line(name, lowest, ends) | {"legendgroup": "band", "showlegend": False},
    ]
    band = {"type": "rect", "x0": ends[0], "x1": ends[1], "y0": lowest, "y1": highest}
    # The far edge of the band would only flatten the curves, so the axis need not reach it.
    layout = _layout(profile.stops, _("Voltage in % of Un"), [*before, *after, limit])
    layout["shapes"] = [{**band, "fillcolor": _BAND, "line": {"width": 0}, "layer": "below"}]
    return Chart(title, _caption(profile), figure(data, layout))


def rise_chart(profile: VoltageProfile, curves: CapacityCurves) -> Chart | None:
    """How far generation raises the voltage at each stop, against its limit. None if no stop has a rise."""
    before = [_rise(stop, stop.before_pct) for stop in profile.stops]
    after = [_rise(stop, stop.after_pct) for stop in profile.stops]
    rises = [each for each in (*before, *after) if each is not None]
    if not rises:
        return None
    limit = curves.voltage_rise_pct
    name = _("Limit %(limit)s") % {"limit": f"{number(limit)}\N{NO-BREAK SPACE}%"}
    data = [*_before_and_after(profile.stops, before, after), limit_line(name, limit, _ends(profile.stops))]
    layout = _layout(profile.stops, _("Rise in % of Un"), [*rises, 0, limit])
    return Chart(_("Voltage rise along the feeder"), _caption(profile), figure(data, layout))


def _rise(stop: ProfileStop, voltage_pct: float) -> float | None:
    return None if stop.without_generation_pct is None else voltage_pct - stop.without_generation_pct


def _before_and_after(stops: list[ProfileStop], before: Values, after: Values) -> list[PlotlyDict]:
    """Both curves, and a ring at the connection point."""
    positions = _positions(stops)
    connections = [row for row, stop in enumerate(stops) if stop.is_connection]
    return [
        _tree(stops, before, _("Before"), svg.MUTED, dash="dot"),
        _tree(stops, after, _("With the installation"), svg.ACCENT, dash="solid"),
        scatter(
            x=[positions[row] for row in connections],
            y=[after[row] for row in connections],
            name=_("Connection point"),
            mode="markers",
            marker={"symbol": "circle-open", "size": 15, "color": svg.INK, "line": {"width": 2}},
            hoverinfo="skip",
        ),
    ]


def _tree(stops: list[ProfileStop], values: Values, name: str, colour: str, dash: str) -> PlotlyDict:
    """One curve that may fork."""
    positions = _positions(stops)
    rows = _in_drawing_order(stops)
    return scatter(
        x=[None if row is None else positions[row] for row in rows],
        y=[None if row is None else values[row] for row in rows],
        name=name,
        mode="lines+markers",
        line={"color": colour, "dash": dash, "width": 2},
        marker={"size": 5},
        hovertext=["" if row is None else _hover(stops[row], values[row]) for row in rows],
        hoverinfo="text",
    )


def _in_drawing_order(stops: list[ProfileStop]) -> list[int | None]:
    """The indices of the stops as a pen passes them. It is lifted at each None, to go back to a fork."""
    rows: list[int | None] = []
    for row, stop in enumerate(stops):
        if rows and rows[-1] != stop.previous:
            rows.append(None)
            if stop.previous is not None:
                rows.append(stop.previous)
        rows.append(row)
    return rows


def _hover(stop: ProfileStop, value: float | None) -> str:
    if value is None:
        return ""
    return f"{escape(say(stop.place), quote=False)}: {number(round(value, _HOVERED_DECIMALS))} %"


def _has_length(stops: list[ProfileStop]) -> bool:
    """Whether there is a line. A feed of transformers alone has none, and its stops are then set apart."""
    return any(stop.km for stop in stops)


def _positions(stops: list[ProfileStop]) -> list[float]:
    return [stop.km for stop in stops] if _has_length(stops) else list(map(float, range(len(stops))))


def _ends(stops: list[ProfileStop]) -> list[float]:
    return _with_margins(_positions(stops), _MARGIN / 2)


def _with_margins(values: Sequence[float], share: float) -> list[float]:
    margin = share * ((max(values) - min(values)) or 1)
    return [min(values) - margin, max(values) + margin]


def _layout(stops: list[ProfileStop], y_title: str, shown: Sequence[float]) -> PlotlyDict:
    """The layout of a chart along these stops, whose vertical axis reaches all the `shown` values."""
    if _has_length(stops):
        x_axis = axis(_("Distance along the lines in km"), range=_ends(stops))
    else:
        x_axis = axis(_("From the supply to the connection point"), range=_ends(stops), showticklabels=False)
    return {
        "height": COMPACT_HEIGHT,
        "showlegend": True,
        "hovermode": "closest",
        "xaxis": x_axis,
        "yaxis": axis(y_title, range=_with_margins(shown, _MARGIN)),
    }


def _caption(profile: VoltageProfile) -> str:
    return _("In the switching state “%(name)s”.") % {"name": profile.state} if profile.state else ""
