"""Which charts a capacity report has. Only an engineer's report holds the curves of the grid."""

from dataclasses import replace

from django.utils.translation import gettext as _

from apps.core.charts import Chart
from apps.core.language import say
from apps.studies.capacity.loading_chart import loading_chart
from apps.studies.capacity.nearness import nearest_finding
from apps.studies.capacity.voltage_charts import profile_chart, rise_chart
from apps.studies.limit_chart import Sides, limit_chart
from engine import Report
from engine.capacity.face import CapacityCurves, VoltageProfile

_SIDES = Sides(least={"lowest_voltage"})
# Each hosting capacity, with the finding that only a plant with power in that direction has.
_SIGNS_OF_USE = {"hosting_feed_in": "generation_trip", "hosting_demand": "voltage_drop"}
_MOST_FIRST_SCREEN_BRANCHES = 5
_MOST_DRAWN_BRANCHES = 20
_INVISIBLE_POINTS = 0.0001  # of a voltage in % of Un


def cause_chart(report: Report) -> Chart | None:
    """The one chart that shows why the verdict is what it is. For a pass, that is the nearest limit."""
    curves = report.curves.capacity
    shown = nearest_finding(report) if report.verdict == "pass" else report.deciding_finding
    if curves and shown and (chart := _of_finding(shown.id, curves)):
        return replace(chart, caption=" ".join(filter(None, [*_binding_limits(report), chart.caption])))
    if chart := limit_chart(report, _SIDES, first=shown):
        return chart
    # The cause has no figure, as where data are missing. What was calculated is still the best guide.
    return next(iter(grid_charts(report)), None)


def _binding_limits(report: Report) -> list[str]:
    """What fits in each of the plant's directions, and what ends it.

    A chart shows the worst place at the plant's full power. With less, another limit or place may bind.
    """
    found = {finding.id: finding for finding in report.findings}
    hostings = [found[hosting] for hosting, sign in _SIGNS_OF_USE.items() if {hosting, sign} <= found.keys()]
    return [say(sentence) for each in hostings for sentence in (each.wording, *each.notes)]


def grid_charts(report: Report) -> list[Chart]:
    """The voltage's rise, the voltage in each load case, and the loading of each branch."""
    curves = report.curves.capacity
    if curves is None:
        return []
    has_a_rise = any(finding.id == "voltage_rise" for finding in report.findings)
    charts = [
        _of_finding("voltage_rise", curves) if has_a_rise else None,
        *(profile_chart(profile, curves) for profile in curves.profiles if _is_moved(profile)),
        _each_branch(curves),
    ]
    return [chart for chart in charts if chart]


def _each_branch(curves: CapacityCurves) -> Chart | None:
    """The loading of all branches, or of the most loaded ones if they are many. The page's table has more."""
    has_all = len(curves.loadings) <= _MOST_DRAWN_BRANCHES
    title = _("Loading of each branch") if has_all else _("The most loaded branches")
    return loading_chart(title, curves.loadings[:_MOST_DRAWN_BRANCHES], curves)


def _is_moved(profile: VoltageProfile) -> bool:
    """Whether the plant changes the voltage, as a solar roof does not at heavy load."""
    return any(abs(stop.after_pct - stop.before_pct) > _INVISIBLE_POINTS for stop in profile.stops)


def _of_finding(finding_id: str, curves: CapacityCurves) -> Chart | None:
    """The chart of the grid that shows this finding, if there is one."""
    feed_in, heavy_load = _profile(curves, "feed_in"), _profile(curves, "heavy_load")
    match finding_id:
        case "voltage_rise" if feed_in:
            return rise_chart(feed_in, curves)
        case "highest_voltage" if feed_in:
            return profile_chart(feed_in, curves)
        case "lowest_voltage" if heavy_load:
            return profile_chart(heavy_load, curves)
        case "line_loading":
            return _most_loaded(_("The most loaded lines"), curves, is_line=True)
        case "transformer_loading":
            return _most_loaded(_("The most loaded transformers"), curves, is_line=False)
        case _:
            return None


def _profile(curves: CapacityCurves, load_case: str) -> VoltageProfile | None:
    return next((each for each in curves.profiles if each.load_case == load_case and each.stops), None)


def _most_loaded(title: str, curves: CapacityCurves, *, is_line: bool) -> Chart | None:
    rated = [each for each in curves.loadings if each.is_line == is_line and each.after_pct is not None]
    return loading_chart(title, rated[:_MOST_FIRST_SCREEN_BRANCHES], curves)
