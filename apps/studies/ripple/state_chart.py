"""The factor at a ripple frequency, state by state."""

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.core import svg
from apps.core.charts import Chart, axis, bars, figure, scatter
from apps.core.language import number, say
from apps.studies.ripple import curves
from engine.report.face import describe_state
from engine.ripple.face import StateRanking
from engine.wording import rounded

_LONGEST_LABEL = 44


def ranking_chart(ranking: StateRanking) -> Chart:
    factors = [state.impedance_ohm / ranking.base_ohm for state in ranking.states]
    rows, limit = list(range(len(factors))), ranking.limit
    data = [
        bars(
            x=factors,
            y=rows,
            orientation="h",
            marker={
                "color": [
                    svg.ACCENT if not limit else svg.DANGER if f < limit else curves.PASSING for f in factors
                ]
            },
            text=[number(rounded(factor, limit)) for factor in factors],
            textposition="auto",
            insidetextanchor="start",
            hovertext=[say(describe_state(state.state[:12])) for state in ranking.states],
            hoverinfo="text",
            showlegend=False,
        )
    ]
    if limit:
        line = {"color": svg.INK, "dash": "dash", "width": 1.5}
        data.append(
            scatter(
                x=[limit] * 2,
                y=[-1, len(rows)],
                name=curves.limit_name(limit),
                mode="lines",
                line=line,
                hoverinfo="skip",
            )
        )
    reach = min(max(factors), 3 * max(factors[0], limit or 0))
    layout = {
        "height": 130 + 20 * len(rows),
        "showlegend": True,
        "xaxis": axis(curves.factor_title(ranking.view), range=[0, 1.12 * max(reach, limit or 0)]),
        "yaxis": axis(
            "",
            tickvals=rows,
            ticktext=_labels(ranking),
            range=[len(rows) - 0.4, -0.6],
            showgrid=False,
            tickfont={"size": 11},
        ),
    }
    title = _("State by state at %(frequency)s Hz") % {"frequency": number(ranking.frequency_hz)}
    return Chart(title, _caption(ranking), figure(data, layout))


def _labels(ranking: StateRanking) -> list[str]:
    """A large site's states are too long to write out, so each says how it differs from the worst."""
    worst = ranking.states[0].state
    labels = [say(describe_state(each.state, brief=True)) for each in ranking.states]
    if max(map(len, labels)) > _LONGEST_LABEL:
        changes = (
            [new for new, old in zip(each.state, worst, strict=True) if new != old] for each in ranking.states
        )
        labels = [
            _("with %(change)s") % {"change": say(describe_state(change, brief=True))}
            if change
            else _("Worst state")
            for change in changes
        ]
    return [label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…" for label in labels]


def _caption(ranking: StateRanking) -> str:
    if ranking.scope == "all":
        return _("Every operating state that draws signal current, the worst first.")
    if ranking.scope == "lowest":
        counts = {"shown": len(ranking.states), "count": ranking.state_count}
        return (
            ngettext(
                "The worst of %(count)d operating states.",
                "The %(shown)d worst of %(count)d operating states.",
                len(ranking.states),
            )
            % counts
        )
    return _("There are too many states to list. These are the worst and those one switching step from it.")
