"""Findings as bars against their limits, for a cause that no curve shows."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import Chart, PlotlyDict, bars, figure, scatter
from apps.core.language import language, number, say
from engine import Finding, Report
from engine.report.face import Remedy

STATUS_COLOURS = {"fail": svg.DANGER, "review": "#a35c00", "pass": "#2e7d52"}
_MOST_ROWS = 4
_ROW_HEIGHT = 66  # in pixels
_LIMIT_AT = 0.7  # of the chart's width, unless a value reaches further
_VALUE_WIDTH = 0.22  # of the chart's width, on a phone
_HALF_BAR = 0.16  # of a row's height
_HALF_LIMIT_LINE = 0.24
_TRACK, _BEYOND_THE_LIMIT = "#eef1f5", "#fbe3e1"


@dataclass(frozen=True)
class Row:
    """One bar. A finding without a value stands for a rule that a remedy makes needless."""

    name: str
    finding: Finding


@dataclass(frozen=True)
class Sides:
    """The ids of a study's findings whose limit is a least value, and of those where it may be either."""

    least: Collection[str]
    either: Collection[str] = ()


def has_figures(finding: Finding | None) -> bool:
    """Whether there is a value and a limit to draw."""
    return finding is not None and finding.value is not None and finding.limit is not None


def recommended_remedy(report: Report) -> Remedy | None:
    """The remedy that an engineer would choose first. Old reports recommend none, and so give their first."""
    return max(report.remedies, key=lambda remedy: remedy.recommended, default=None)


def after_remedy(finding: Finding, remedy: Remedy) -> Finding | None:
    """The same rule's finding once the remedy is carried out, or None if the rule is then silent."""
    same = (each for each in remedy.findings if _rule_of(each) == _rule_of(finding))
    return next(same, None)


def limit_chart(
    report: Report, sides: Sides, before: Sequence[Row] = (), *, first: Finding | None = None
) -> Chart | None:
    """The deciding finding against its limit, or None if there are no figures.

    A failure stands beside its remedy, and a pass beside the other limits that are kept. `before` are rows
    to show above the deciding finding. A pass begins with `first`, if that is given.
    """
    deciding = report.deciding_finding
    if report.verdict == "pass":
        return _of_a_pass(report, first or deciding, sides)
    if deciding is None or not has_figures(deciding):
        return None
    rows = [*before, Row(_("As applied for"), deciding), *_remedied(report, deciding)]
    return _chart(titled(deciding), rows, sides)


def nearness_to_limits(report: Report) -> float:
    """1 if a kept limit is just reached, and 0 if every value is far from its limit."""
    kept = [each for each in report.findings if each.status == "pass" and has_figures(each)]
    return 1 - min([1, *map(_margin, kept)])


def titled(finding: Finding) -> str:
    """The finding's title, with its frequency if it has one."""
    if finding.frequency_hz is None:
        return say(finding.title)
    figures = {"title": say(finding.title), "frequency": number(finding.frequency_hz)}
    return _("%(title)s at %(frequency)s\N{NO-BREAK SPACE}Hz") % figures


def _rule_of(finding: Finding) -> tuple[str, float | None]:
    return finding.id, finding.frequency_hz


def _of_a_pass(report: Report, deciding: Finding | None, sides: Sides) -> Chart | None:
    """The deciding finding first, then the others that are nearest to their limits."""
    kept = [each for each in report.findings if each.status == "pass" and has_figures(each)]
    kept = [each for each in kept if (each.value or 0) >= 0]  # a level that only falls has no rise to draw
    kept.sort(key=lambda each: (each != deciding, _margin(each)))
    shown = kept[:_MOST_ROWS]
    if not shown:
        return None
    if len(shown) == 1:
        return _chart(titled(shown[0]), [Row(_("As applied for"), shown[0])], sides)
    has_several_frequencies = len(report.curves.ripple_hz) > 1
    rows = [Row(titled(each) if has_several_frequencies else say(each.title), each) for each in shown]
    return _chart(_("Values against their limits"), rows, sides)


def _margin(finding: Finding) -> float:
    """How far the value is from its limit, as a share of the greater of the two."""
    value, limit = finding.value or 0, finding.limit or 0
    return abs(value - limit) / (max(abs(value), abs(limit)) or 1)


def _remedied(report: Report, deciding: Finding) -> Iterator[Row]:
    remedy = recommended_remedy(report)
    if remedy is None:
        return
    after = after_remedy(deciding, remedy)
    if after and has_figures(after):
        yield Row(_("With the remedy"), after)
    elif after is None or after.status != "review":
        yield Row(_("With the remedy"), deciding.model_copy(update={"value": None, "status": "pass"}))


def _chart(title: str, rows: Sequence[Row], sides: Sides) -> Chart:
    """The rules have different units, so each has a scale of its own, and the axis runs from 0 to 1."""
    data: list[PlotlyDict] = []
    shapes: list[PlotlyDict] = []
    annotations: list[PlotlyDict] = []
    for y, row in enumerate(rows):
        finding = row.finding
        reach = _reach([each.finding for each in rows if _rule_of(each.finding) == _rule_of(finding)])
        length = max(finding.value or 0, 0) / reach
        data.append(_bar(row, y, length))
        limit_x = max(finding.limit or 0, 0) / reach
        annotations.append(_value_label(finding, length, limit_x, y))
        annotations.append(_label(row.name, 0, y - _HALF_LIMIT_LINE, xanchor="left", yanchor="bottom"))
        shapes.append(_area(0, 1, y, _TRACK))
        if finding.value is None:
            continue
        data.append(_limit_line(finding, limit_x, y))
        annotations.append(_limit_label(finding, limit_x, y, sides))
        if finding.id not in sides.either:
            far_end = 0 if finding.id in sides.least else 1
            shapes.append(_area(limit_x, far_end, y, _BEYOND_THE_LIMIT))
    layout = {
        "height": 24 + _ROW_HEIGHT * len(rows),
        "margin": {"t": 4},
        "showlegend": False,
        "barmode": "overlay",
        "xaxis": {"visible": False, "range": [-0.005, 1.005], "fixedrange": True},
        "yaxis": {"visible": False, "range": [len(rows) - 0.45, -0.55], "fixedrange": True},
        "shapes": shapes,
        "annotations": annotations,
    }
    is_bound = any(row.finding.bound for row in rows)
    caption = _("The values are bounds on the safe side.") if is_bound else ""
    return Chart(title, caption, figure(data, layout))


def _reach(findings: Sequence[Finding]) -> float:
    """The value at the right edge, for bars that share a scale."""
    values = [each.value or 0 for each in findings]
    limits = [(each.limit or 0) / _LIMIT_AT for each in findings]
    return max(*values, *limits, 0) or 1


def _bar(row: Row, y: int, length: float) -> PlotlyDict:
    return bars(
        x=[length],
        y=[y],
        name=row.name,
        orientation="h",
        width=2 * _HALF_BAR,
        marker={"color": STATUS_COLOURS.get(row.finding.status, svg.MUTED)},
        hoverinfo="skip",
    )


def _value_label(finding: Finding, length: float, limit_x: float, y: int) -> PlotlyDict:
    """The value at the first place where neither the bar's end nor the limit's line would cut through it."""
    text = finding.shown_value(language()) or _("This limit no longer applies")
    x = 0.0
    for edge in sorted([length] if finding.value is None else [length, limit_x]):
        if edge < x + _VALUE_WIDTH:
            x = edge
    font = {"size": 13, "weight": 600, "color": "#fff" if x < length else svg.INK}
    return _label(text, x, y, xanchor="left", xshift=6, font=font)


def _area(start: float, end: float, y: int, colour: str) -> PlotlyDict:
    edges = {"x0": start, "x1": end, "y0": y - _HALF_BAR, "y1": y + _HALF_BAR}
    return {"type": "rect", **edges, "fillcolor": colour, "line": {"width": 0}, "layer": "below"}


def _limit_line(finding: Finding, x: float, y: int) -> PlotlyDict:
    return scatter(
        x=[x, x],
        y=[y - _HALF_LIMIT_LINE, y + _HALF_LIMIT_LINE],
        name=_("Limit %(limit)s") % {"limit": finding.shown_limit(language())},
        mode="lines",
        line={"color": svg.INK, "width": 2},
        hoverinfo="skip",
    )


def _limit_label(finding: Finding, x: float, y: int, sides: Sides) -> PlotlyDict:
    if finding.id in sides.either:
        template = _("Limit %(limit)s")
    elif finding.id in sides.least:
        template = _("Limit: at least %(limit)s")
    else:
        template = _("Limit: at most %(limit)s")
    text = template % {"limit": finding.shown_limit(language())}
    anchor = "left" if x < 1 - _LIMIT_AT else "center"  # so that it stays within the chart
    return _label(
        text, x, y + _HALF_LIMIT_LINE, xanchor=anchor, yanchor="top", font={"size": 11, "color": svg.MUTED}
    )


def _label(text: str, x: float, y: float, **options: object) -> PlotlyDict:
    return {"text": text, "x": x, "y": y, "showarrow": False, "borderpad": 0, **options}
