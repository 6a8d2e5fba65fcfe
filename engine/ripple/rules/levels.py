"""The signal level along the feed (PNE 33 3430-6:2011, 3, table 1, 3.1.3 and 3.2)."""

from collections.abc import Callable, Iterator

from engine.circuit.switching import settings_of
from engine.findings import at_least, at_most, quantity, status_of
from engine.report import Finding, Quantity
from engine.ripple.generation import is_exempt, needs_study
from engine.ripple.levels import Situation, divider_working, normal_feed, situations
from engine.ripple.study import Rule, Study, answers
from engine.wording import mark as _
from engine.wording import phrase, rounded

_RATIO = "r = |Z / (Z + Zf)|"


def level_drop(is_limited: Callable[[Study], bool]) -> Rule:
    @answers("level_drop")
    def rule(study: Study) -> Iterator[Finding]:
        limit = study.limit("level_drop_pct") if is_limited(study) else None
        if limit is None and not study.site.has_feed:
            return
        ratio = study.once(normal_feed).least_ratio
        drop = 100 * (1 - ratio.value)
        if limit is None:
            wording = phrase(
                "The installation lowers the signal by up to {value} %.", value=rounded(max(drop, 0))
            )
        else:
            template = _("The plant lowers the signal by up to {value} %, and {limit} % are allowed.")
            wording = phrase(template, value=rounded(max(drop, 0), limit), limit=limit)
        yield study.finding(
            "level_drop",
            "info" if limit is None else status_of(at_most(drop, limit), ratio.exact),
            wording,
            value=drop,
            limit=limit,
            unit="%",
            bound=not ratio.exact,
            state=settings_of(ratio.state),
            working=[
                *divider_working(ratio, study.site.grid.nominal_kv),
                quantity("ratio", _("Level with the installation over that without"), ratio.value, _RATIO),
                quantity("drop_pct", _("Drop"), drop, "100 (1 − r)"),
            ],
        )

    return rule


@answers("lowest_level")
def lowest_level(study: Study) -> Iterator[Finding]:
    grid = study.site.grid
    if is_exempt(study):
        yield study.finding(
            "lowest_level", "not_applicable", phrase("Exempt generation needs no study of the level.")
        )
        return
    if study.site.attached and grid.measured_level_pct is None:
        return  # the network gives the level
    may_do_without_feed = grid.level != "LV" and not needs_study(study) and not grid.shared_mv_load_kw
    study.need(
        "grid.measured_level_pct", "grid.operate_level_pct", *([] if may_do_without_feed else ["grid.feed"])
    )
    if not study.site.has_feed:
        yield _by_reserve(study)
        return
    worst = min(
        study.once(situations),
        key=lambda each: (
            each.measured_pct * each.extreme(least=True)[0] / _minimum(study, each.level)[-1].value
        ),
    )
    minimum = _minimum(study, worst.level)
    template = _("The signal {where} may fall to {value} % of Un, and at least {limit} % are required.")
    yield _judged(study, "lowest_level", template, worst, minimum[-1].value, minimum)


@answers("highest_level")
def highest_level(study: Study) -> Iterator[Finding]:
    if is_exempt(study) or study.lacking("grid.feed", "grid.measured_level_pct"):
        return
    worst = max(study.once(situations), key=lambda each: each.measured_pct * each.extreme(least=False)[0])
    template = _("The signal {where} may rise to {value} % of Un, and at most {limit} % are allowed.")
    yield _judged(study, "highest_level", template, worst, study.limit("highest_level_pct"), [])


def _judged(
    study: Study, finding_id: str, template: str, worst: Situation, limit: float, more: list[Quantity]
) -> Finding:
    least = finding_id == "lowest_level"
    ratio, exact, extreme = worst.extreme(least)
    value = worst.measured_pct * ratio
    working = [quantity("measured_pct", _("Measured level"), worst.measured_pct, "um")]
    working += divider_working(extreme, study.site.grid.nominal_kv)
    formula = _RATIO
    if worst.feed is not worst.measured_on:
        idle = worst.measured_on.idle_level(upper_bound=least).value
        working.append(quantity("measured_gain", _("The same during the measurement"), idle, "g0"))
        formula = "r = g/g0 · |Z / (Z + Zf)|"
    working += [
        quantity("ratio", _("Level with the installation over the measured one"), ratio, formula),
        quantity("level_pct", _("Level with the installation"), value, "um · r"),
    ]
    return study.finding(
        finding_id,
        status_of((at_least if least else at_most)(value, limit), exact),
        phrase(
            template, where=worst.where, value=rounded(value, limit), limit=rounded(limit, value, digits=4)
        ),
        value=value,
        limit=limit,
        unit="%",
        bound=not exact,
        state=settings_of(extreme.state),
        working=[*working, *more],
    )


def _by_reserve(study: Study) -> Finding:
    """The impedance factor may stand alone where the signal is strong (PNE 33 3430-6:2011, figure 5)."""
    minimum, reserve = _minimum(study, study.site.grid.level), study.limit("level_reserve_pct")
    value, limit = study.site.grid.measured_level_pct or 0, minimum[-1].value
    working = [
        quantity("measured_pct", _("Measured level"), value, "um"),
        *minimum,
        quantity(
            "with_reserve_pct",
            _("Least level with its reserve"),
            limit * (1 + reserve / 100),
            "umin (1 + reserve)",
        ),
    ]
    figures = {"value": rounded(value, limit), "reserve": reserve, "limit": rounded(limit, digits=4)}
    if at_least(value, working[-1].value):
        wording = phrase(
            "The measured level of {value} % of Un is at least {reserve} % above the required {limit} %.",
            **figures,
        )
        return study.finding(
            "lowest_level", "pass", wording, value=value, limit=limit, unit="%", working=working
        )
    wording = phrase(
        "The measured level of {value} % of Un is not {reserve} % above the required {limit} %, "
        "so the operator must supply the feed from the transmitter (grid.feed).",
        **figures,
    )
    return study.finding(
        "lowest_level",
        "review",
        wording,
        value=value,
        limit=limit,
        unit="%",
        working=working,
        missing=["grid.feed"],
    )


def _minimum(study: Study, level: str) -> list[Quantity]:
    operate, factor = study.site.grid.operate_level_pct or 0, study.limit(f"level_factor_{level.lower()}")
    return [
        quantity("operate_pct", _("Operate level"), operate, "uf"),
        quantity("level_factor", _("Required multiple"), factor, "k"),
        quantity("minimum_pct", _("Least level"), operate * factor, "umin = k · uf"),
    ]
