"""The factor at a ripple frequency, state by state."""

from collections.abc import Hashable
from typing import assert_never

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.core import svg
from apps.core.charts import Chart, axis, bars, figure, scatter
from apps.core.language import number, say
from apps.studies.ripple import curves
from engine.report.face import Setting
from engine.ripple.face import StateRanking
from engine.wording import rounded

_LONGEST_LABEL = 44
_MOST_HOVERED_SETTINGS = 12


class _StateWords:
    """Puts operating states into words. They are made of the same few settings, so each is said only once."""

    def __init__(self, *, brief: bool) -> None:
        self._brief = brief
        self._said: dict[Hashable, str] = {}

    def of(self, state: list[Setting]) -> str:
        """The settings of its elements, parted by semicolons."""
        return "; ".join(map(self._of_setting, state))

    def _of_setting(self, setting: Setting) -> str:
        steps = tuple(setting.steps_on or ())
        key = (setting.path, steps, setting.output_kvar, setting.power_kw, setting.running, setting.balancing)
        if key not in self._said:
            self._said[key] = say(setting.wording(self._brief))
        return self._said[key]


def ranking_chart(ranking: StateRanking) -> Chart:
    """A bar for the factor in each operating state, the worst first, with a line at the limit."""
    factors = [state.impedance_ohm / ranking.base_ohm for state in ranking.states]
    rows = list(range(len(factors)))
    limit = ranking.limit
    words = _StateWords(brief=False)
    data = [
        bars(
            x=factors,
            y=rows,
            orientation="h",
            marker={"color": [_bar_colour(factor, limit) for factor in factors]},
            text=[number(rounded(factor, limit)) for factor in factors],
            textposition="auto",
            insidetextanchor="start",
            hovertext=[words.of(state.state[:_MOST_HOVERED_SETTINGS]) for state in ranking.states],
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
    # The axis is cut short where the best states would dwarf the worst.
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


def _bar_colour(factor: float, limit: float | None) -> str:
    if not limit:
        return svg.ACCENT
    return svg.DANGER if factor < limit else curves.PASSING


def _labels(ranking: StateRanking) -> list[str]:
    """A label for each state. If any is too long to write out, each says how it differs from the worst."""
    words = _StateWords(brief=True)
    labels = [words.of(each.state) for each in ranking.states]
    if max(map(len, labels)) > _LONGEST_LABEL:
        labels = _differences_from_the_worst(ranking, words)
    return [label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…" for label in labels]


def _differences_from_the_worst(ranking: StateRanking, words: _StateWords) -> list[str]:
    worst = ranking.states[0].state
    labels = []
    for each in ranking.states:
        change = [new for new, old in zip(each.state, worst, strict=True) if new != old]
        if change:
            labels.append(_("with %(change)s") % {"change": words.of(change)})
        else:
            labels.append(_("Worst state"))
    return labels


def _caption(ranking: StateRanking) -> str:
    """Which of the states are shown."""
    match ranking.scope:
        case "all":
            return _("Every operating state that draws signal current, the worst first.")
        case "lowest":
            shown = len(ranking.states)
            caption = ngettext(
                "The worst of %(count)d operating states.",
                "The %(shown)d worst of %(count)d operating states.",
                shown,
            )
            return caption % {"shown": shown, "count": ranking.state_count}
        case "neighbours":
            return _(
                "There are too many states to list. These are the worst and those one switching step from it."
            )
        case _:
            assert_never(ranking.scope)
