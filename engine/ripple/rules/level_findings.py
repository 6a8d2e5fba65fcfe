"""How a signal level is held against its limit. Several rules make their findings with this.

Levels are in % of Un. A `LevelCheck` is one place in one switching state, where the level with the
installation follows from a measured one.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.case.grid import VoltageLevel
from engine.circuit.feed import Extreme
from engine.circuit.switching import settings_of
from engine.findings import at_least, at_most, quantity
from engine.report.document import Finding, Quantity, Status
from engine.ripple.levels import LevelCheck, divider_working
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import mark as _
from engine.wording import phrase, rounded

DIVIDER_FORMULA = "r = |Z / (Z + Zf)|"
_FALLS = _("The signal {where} may fall to {value} % of Un, and at least {limit} % are required.")
_RISES = _("The signal {where} may rise to {value} % of Un, and at most {limit} % are allowed.")


@dataclass(frozen=True)
class LevelLimit:
    """The least or the greatest level that is allowed, in % of Un."""

    pct: float
    is_least: bool
    names: Sequence[str] = ()  # of the rulebook's limits that it comes from
    working: Sequence[Quantity] = ()

    def is_kept_by(self, level_pct: float) -> bool:
        """Whether this level is on the allowed side of the limit."""
        return at_least(level_pct, self.pct) if self.is_least else at_most(level_pct, self.pct)


def least_level(subject: SiteAtFrequency, level: VoltageLevel) -> LevelLimit:
    """Returns the least level at a voltage level: a multiple of the level at which receivers operate."""
    limit_name = _multiple_name(level)
    least_pct = _least_level_pct(subject, level)
    working = [
        quantity("operate_pct", _("Operate level"), subject.site.grid.operate_level_pct or 0, "uf"),
        quantity("level_factor", _("Required multiple"), subject.limit(limit_name), "k"),
        quantity("minimum_pct", _("Least level"), least_pct, "umin = k · uf"),
    ]
    return LevelLimit(least_pct, is_least=True, names=[limit_name], working=working)


def lowest_among(
    subject: SiteAtFrequency, finding_id: str, checks: Sequence[LevelCheck], if_broken: Status = "fail"
) -> Finding:
    """Returns the finding on the check whose level is lowest against its own least level."""
    worst = min(
        checks, key=lambda check: check.level_pct(least=True) / _least_level_pct(subject, check.level)
    )
    return judge_level(subject, finding_id, worst, least_level(subject, worst.level), if_broken)


def highest_among(
    subject: SiteAtFrequency, finding_id: str, checks: Sequence[LevelCheck], if_broken: Status = "fail"
) -> Finding:
    """Returns the finding on the check whose level is highest."""
    worst = max(checks, key=lambda check: check.level_pct(least=False))
    limit = LevelLimit(subject.limit("highest_level_pct"), is_least=False, names=["highest_level_pct"])
    return judge_level(subject, finding_id, worst, limit, if_broken)


def judge_level(
    subject: SiteAtFrequency, finding_id: str, check: LevelCheck, limit: LevelLimit, if_broken: Status
) -> Finding:
    """Returns the finding on one check, in the operating state that is worst for this limit.

    Its status is `if_broken` if a state breaks the limit, and `review` if only a bound does.
    """
    ratio, is_exact, extreme = check.extreme(limit.is_least)
    level_pct = check.measured_pct * ratio
    working = [
        *_working_of_ratio(subject, check, extreme, ratio, limit.is_least),
        quantity("level_pct", _("Level with the installation"), level_pct, "um · r"),
        *limit.working,
    ]
    result = phrase(
        _FALLS if limit.is_least else _RISES,
        where=check.where,
        value=rounded(level_pct, limit.pct),
        limit=rounded(limit.pct, level_pct, digits=4),
    )
    sentences = [result]
    status: Status = "pass"
    if not limit.is_kept_by(level_pct):
        status = if_broken if is_exact else "review"
        if if_broken == "review":
            sentences.append(phrase("An engineer must decide."))
    return subject.finding(
        finding_id,
        status,
        *sentences,
        value=level_pct,
        limit=limit.pct,
        unit="%",
        bound=not is_exact,
        state=settings_of(extreme.state),
        working=working,
        limits=limit.names,
    )


def _working_of_ratio(
    subject: SiteAtFrequency, check: LevelCheck, extreme: Extreme, ratio: float, is_least: bool
) -> list[Quantity]:
    """The steps from the measured level to the ratio by which the installation changes it."""
    working = [
        quantity("measured_pct", _("Measured level"), check.measured_pct, "um"),
        *divider_working(extreme, subject.site.grid.nominal_kv),
    ]
    formula = DIVIDER_FORMULA
    if check.feed is not check.measured_on:
        gain = check.measured_on.idle_level(upper_bound=is_least).value
        working.append(quantity("measured_gain", _("The same during the measurement"), gain, "g0"))
        formula = "r = g/g0 · |Z / (Z + Zf)|"
    working.append(quantity("ratio", _("Level with the installation over the measured one"), ratio, formula))
    return working


def _multiple_name(level: VoltageLevel) -> str:
    return f"level_factor_{level.lower()}"


def _least_level_pct(subject: SiteAtFrequency, level: VoltageLevel) -> float:
    return (subject.site.grid.operate_level_pct or 0) * subject.limit(_multiple_name(level))
