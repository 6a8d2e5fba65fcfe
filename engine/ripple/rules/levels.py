"""The signal level along the feed, in % of Un (PNE 33 3430-6:2011, 3, table 1, 3.1.3 and 3.2)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.circuit.switching import settings_of
from engine.findings import at_least, at_most, quantity, status_of
from engine.report.document import Finding, Quantity, Status
from engine.ripple.generation import is_exempt, needs_study
from engine.ripple.levels import (
    LevelCheck,
    check_shared_network,
    divider_working,
    level_checks,
    normal_feed,
)
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import mark as _
from engine.wording import phrase, rounded

_RATIO = "r = |Z / (Z + Zf)|"
_FALLS = _("The signal {where} may fall to {value} % of Un, and at least {limit} % are required.")
_RISES = _("The signal {where} may rise to {value} % of Un, and at most {limit} % are allowed.")
_LEFT_TO_ENGINEER = phrase("An engineer must decide.")


@rule("level_drop", pne="3.2")
def level_drop_of_generation(subject: SiteAtFrequency) -> Iterator[Finding]:
    limit = subject.limit("level_drop_pct") if needs_study(subject) else None
    return _level_drop(subject, limit)


@rule("level_drop", tor_d3="3")
def level_drop_for_information(subject: SiteAtFrequency) -> Iterator[Finding]:
    return _level_drop(subject, limit=None)


def _level_drop(subject: SiteAtFrequency, limit: float | None) -> Iterator[Finding]:
    if limit is None and not subject.site.has_feed:
        return
    ratio = subject.once(normal_feed).least_ratio
    drop = 100 * (1 - ratio.value)
    if limit is None:
        wording = phrase(
            "The installation lowers the signal by up to {value} %.", value=rounded(max(drop, 0))
        )
    else:
        template = _("The plant lowers the signal by up to {value} %, and {limit} % are allowed.")
        wording = phrase(template, value=rounded(max(drop, 0), limit), limit=limit)
    yield subject.finding(
        "level_drop",
        "info" if limit is None else status_of(at_most(drop, limit), ratio.exact),
        wording,
        value=drop,
        limit=limit,
        unit="%",
        bound=not ratio.exact,
        state=settings_of(ratio.state),
        working=[
            *divider_working(ratio, subject.site.grid.nominal_kv),
            quantity("ratio", _("Level with the installation over that without"), ratio.value, _RATIO),
            quantity("drop_pct", _("Drop"), drop, "100 (1 − r)"),
        ],
        limits=[] if limit is None else ["level_drop_pct"],
    )


@rule("lowest_level", pne="3, table 1")
def lowest_level(subject: SiteAtFrequency) -> Iterator[Finding]:
    site, grid = subject.site, subject.site.grid
    check_shared_network(subject)
    if is_exempt(subject):
        yield subject.finding(
            "lowest_level", "not_applicable", phrase("Exempt generation needs no study of the level.")
        )
        return
    if site.attached:  # the network gives the level, and a measurement adds to that
        if grid.measured_level_pct is None and not grid.abnormal_feeds:
            return
        subject.need("grid.operate_level_pct")
    else:
        may_do_without_feed = grid.level != "LV" and not needs_study(subject) and not grid.shared_mv_load_kw
        subject.need(
            "grid.measured_level_pct",
            "grid.operate_level_pct",
            *([] if may_do_without_feed else ["grid.feed"]),
        )
    yield (
        lowest_among(subject, "lowest_level", level_checks(subject))
        if site.has_feed
        else _by_reserve(subject)
    )


@rule("highest_level", pne="3, figure 1")
def highest_level(subject: SiteAtFrequency) -> Iterator[Finding]:
    site, measured = subject.site, subject.site.grid.measured_level_pct
    if is_exempt(subject) or (measured is None and not (site.attached and site.grid.abnormal_feeds)):
        return
    if site.has_feed:
        yield highest_among(subject, "highest_level", level_checks(subject))
    elif not at_most(measured or 0, subject.limit("highest_level_pct")):
        subject.need("grid.feed")


def lowest_among(
    subject: SiteAtFrequency, finding_id: str, found: Sequence[LevelCheck], if_broken: Status = "fail"
) -> Finding:
    """On the situation that is lowest against its own minimum."""
    worst = min(found, key=lambda each: each.level_pct(least=True) / _minimum(subject, each.level)[-1].value)
    minimum = _minimum(subject, worst.level)
    bound = LevelLimit(minimum[-1].value, is_least=True, names=[_factor_name(worst.level)], working=minimum)
    return judge_level(subject, finding_id, worst, bound, if_broken)


def highest_among(
    subject: SiteAtFrequency, finding_id: str, found: Sequence[LevelCheck], if_broken: Status = "fail"
) -> Finding:
    worst = max(found, key=lambda each: each.level_pct(least=False))
    bound = LevelLimit(subject.limit("highest_level_pct"), is_least=False, names=["highest_level_pct"])
    return judge_level(subject, finding_id, worst, bound, if_broken)


@dataclass(frozen=True)
class LevelLimit:
    pct: float
    is_least: bool
    names: Sequence[str] = ()  # of the rulebook's limits that it comes from
    working: Sequence[Quantity] = ()


def judge_level(
    subject: SiteAtFrequency, finding_id: str, worst: LevelCheck, bound: LevelLimit, if_broken: Status
) -> Finding:
    least, limit = bound.is_least, bound.pct
    ratio, exact, extreme = worst.extreme(least)
    value = worst.measured_pct * ratio
    working = [quantity("measured_pct", _("Measured level"), worst.measured_pct, "um")]
    working += divider_working(extreme, subject.site.grid.nominal_kv)
    formula = _RATIO
    if worst.feed is not worst.measured_on:
        idle = worst.measured_on.idle_level(upper_bound=least).value
        working.append(quantity("measured_gain", _("The same during the measurement"), idle, "g0"))
        formula = "r = g/g0 · |Z / (Z + Zf)|"
    working += [
        quantity("ratio", _("Level with the installation over the measured one"), ratio, formula),
        quantity("level_pct", _("Level with the installation"), value, "um · r"),
    ]
    holds = at_least(value, limit) if least else at_most(value, limit)
    return subject.finding(
        finding_id,
        "pass" if holds else if_broken if exact else "review",
        phrase(
            _FALLS if least else _RISES,
            where=worst.where,
            value=rounded(value, limit),
            limit=rounded(limit, value, digits=4),
        ),
        *([_LEFT_TO_ENGINEER] if not holds and if_broken == "review" else []),
        value=value,
        limit=limit,
        unit="%",
        bound=not exact,
        state=settings_of(extreme.state),
        working=[*working, *bound.working],
        limits=bound.names,
    )


def _by_reserve(subject: SiteAtFrequency) -> Finding:
    """The impedance factor may stand alone where the signal is strong (PNE 33 3430-6:2011, figure 5)."""
    minimum, reserve = _minimum(subject, subject.site.grid.level), subject.limit("level_reserve_pct")
    value, limit = subject.site.grid.measured_level_pct or 0, minimum[-1].value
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
    limits = [_factor_name(subject.site.grid.level), "level_reserve_pct"]
    figures = {"value": rounded(value, limit), "reserve": reserve, "limit": rounded(limit, digits=4)}
    if at_least(value, working[-1].value):
        wording = phrase(
            "The measured level of {value} % of Un is at least {reserve} % above the required {limit} %.",
            **figures,
        )
        return subject.finding(
            "lowest_level",
            "pass",
            wording,
            value=value,
            limit=limit,
            unit="%",
            working=working,
            limits=limits,
        )
    wording = phrase(
        "The measured level of {value} % of Un is not {reserve} % above the required {limit} %, so the "
        "operator must supply the feed from the transmitter.",
        **figures,
    )
    return subject.finding(
        "lowest_level",
        "review",
        wording,
        value=value,
        limit=limit,
        unit="%",
        working=working,
        missing=["grid.feed"],
        limits=limits,
    )


def _factor_name(level: str) -> str:
    return f"level_factor_{level.lower()}"


def _minimum(subject: SiteAtFrequency, level: str) -> list[Quantity]:
    operate, factor = subject.site.grid.operate_level_pct or 0, subject.limit(_factor_name(level))
    return [
        quantity("operate_pct", _("Operate level"), operate, "uf"),
        quantity("level_factor", _("Required multiple"), factor, "k"),
        quantity("minimum_pct", _("Least level"), operate * factor, "umin = k · uf"),
    ]
