"""The loading of lines and transformers. Plotly reads labels as markup, so their names are escaped."""

from html import escape

from django.utils.translation import gettext as _

from apps.core import svg
from apps.core.charts import Chart, PlotlyDict, axis, bars, figure, scatter
from apps.core.language import number, say
from engine.capacity.face import BranchLoading, CapacityCurves
from engine.wording import rounded

_BEFORE = "#b8c4d0"
_LONGEST_LABEL = 20  # in characters, so that a phone keeps room for the bars
_FRAME_HEIGHT, _ROW_HEIGHT = 100, 36  # in pixels


def loading_chart(title: str, loadings: list[BranchLoading], curves: CapacityCurves) -> Chart | None:
    """A pair of bars for each of these branches that has a rating, with its limit. None if none has one."""
    rated = [each for each in loadings if each.after_pct is not None]
    if not rated:
        return None
    rows = list(range(len(rated)))
    before = [each.before_pct or 0 for each in rated]
    after = [each.after_pct or 0 for each in rated]
    limits = [limit_of(each, curves) for each in rated]
    pairs = list(zip(after, limits, strict=True))
    common = {"y": rows, "orientation": "h", "hovertext": list(map(_hover, rated)), "hoverinfo": "text"}
    data = [
        bars(x=before, name=_("Before"), marker={"color": _BEFORE}, **common),
        bars(
            x=after,
            name=_("With the installation"),
            marker={"color": [svg.DANGER if pct > limit else svg.ACCENT for pct, limit in pairs]},
            text=[f"{number(rounded(pct, limit))} %" for pct, limit in pairs],
            textposition="auto",
            insidetextanchor="start",
            constraintext="none",
            **common,
        ),
        _limit_marks(limits),
    ]
    layout = {
        "height": _FRAME_HEIGHT + _ROW_HEIGHT * len(rows),
        "showlegend": True,
        "bargap": 0.15,
        "xaxis": axis(_("Loading in %"), range=[0, 1.08 * max(*before, *after, *limits)]),
        "yaxis": axis(
            "",
            tickvals=rows,
            ticktext=list(map(_label, rated)),
            range=[len(rows) - 0.5, -0.5],
            showgrid=False,
            ticklabelstandoff=6,
        ),
    }
    return Chart(title, "", figure(data, layout))


def limit_of(branch: BranchLoading, curves: CapacityCurves) -> float:
    """The greatest loading that is allowed for this branch, in % of its rating."""
    return curves.line_loading_pct if branch.is_line else curves.transformer_loading_pct


def _limit_marks(limits: list[float]) -> PlotlyDict:
    """A line through all rows, which steps aside where lines and transformers have different limits."""
    x = [limit for limit in limits for _edge in range(2)]
    y = [row + edge for row in range(len(limits)) for edge in (-0.5, 0.5)]
    line = {"color": svg.DANGER, "dash": "dash", "width": 1.5}
    return scatter(x=x, y=y, name=_("Limit"), mode="lines", line=line, hoverinfo="skip")


def _label(branch: BranchLoading) -> str:
    name = say(branch.place)
    return escape(name if len(name) <= _LONGEST_LABEL else name[: _LONGEST_LABEL - 1] + "…", quote=False)


def _hover(branch: BranchLoading) -> str:
    currents = f"{number(rounded(branch.before_a))} A → {number(rounded(branch.after_a))} A"
    return f"{escape(say(branch.place), quote=False)}: {currents}"
