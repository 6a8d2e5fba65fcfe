"""The rules on the signal level that is left at the end of the feed, once the installation is connected."""

from collections.abc import Iterator

from engine.circuit.switching import settings_of
from engine.findings import at_least, at_most, quantity, status_of
from engine.report.document import Finding, Status
from engine.ripple.generation import is_exempt, needs_study
from engine.ripple.levels import check_shared_network, divider_working, level_checks, normal_feed
from engine.ripple.rule import rule
from engine.ripple.rules.level_changes import is_no_change, stays_higher
from engine.ripple.rules.level_findings import DIVIDER_FORMULA, highest_among, least_level, lowest_among
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import mark as _
from engine.wording import phrase, rounded


@rule("level_drop", pne="3.2")
def level_drop_of_generation(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Generation that is not exempt may lower the signal by at most `level_drop_pct`. For any other site
    whose feed is known, it informs of the drop.
    """
    if needs_study(subject):
        yield _level_drop(subject, limit=subject.limit("level_drop_pct"))
    elif subject.site.has_feed:
        yield _level_drop(subject, limit=None)


@rule("level_drop", tor_d3="3")
def level_drop_for_information(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Where the feed is known, it informs of how far the site lowers the signal."""
    if subject.site.has_feed:
        yield _level_drop(subject, limit=None)


@rule("lowest_level", pne="3, table 1")
def lowest_level(subject: SiteAtFrequency) -> Iterator[Finding]:
    """The level must stay at or above the operate level times `level_factor_lv`, `level_factor_mv` or
    `level_factor_hv`, also on each abnormal feed. Without a feed, a consumer in MV or HV passes if its
    measured level has a reserve of `level_reserve_pct`.
    """
    site = subject.site
    check_shared_network(subject)
    if is_exempt(subject):
        wording = phrase("Exempt generation needs no study of the level.")
        yield subject.finding("lowest_level", "not_applicable", wording)
        return
    if site.attached:
        # The network's own rule judges the level. Only a measurement or a typed feed adds to that.
        if site.grid.measured_level_pct is None and not site.grid.abnormal_feeds:
            return
        subject.need("grid.operate_level_pct")
    elif _may_do_without_feed(subject):
        subject.need("grid.measured_level_pct", "grid.operate_level_pct")
    else:
        subject.need("grid.measured_level_pct", "grid.operate_level_pct", "grid.feed")
    if site.has_feed:
        yield lowest_among(subject, "lowest_level", level_checks(subject))
    else:
        yield _by_reserve(subject)


@rule("highest_level", pne="3, figure 1")
def highest_level(subject: SiteAtFrequency) -> Iterator[Finding]:
    """The level may rise to at most `highest_level_pct` of Un."""
    site = subject.site
    measured_pct = site.grid.measured_level_pct
    # In a network, the level on a typed abnormal feed follows from the transmitted level.
    has_level_to_judge = measured_pct is not None or bool(site.attached and site.grid.abnormal_feeds)
    if is_exempt(subject) or not has_level_to_judge:
        return
    if site.has_feed:
        yield highest_among(subject, "highest_level", level_checks(subject))
    elif not at_most(measured_pct or 0, subject.limit("highest_level_pct")):
        subject.need("grid.feed")


def _level_drop(subject: SiteAtFrequency, limit: float | None) -> Finding:
    """Without a limit, the finding only informs."""
    ratio = subject.once(normal_feed).least_ratio
    drop_pct = 100 * (1 - ratio.value)
    status: Status
    if limit is None:
        status = "info"
        wording = phrase("The installation lowers the signal by up to {value} %.", value=rounded(drop_pct))
    else:
        status = status_of(at_most(drop_pct, limit), ratio.exact)
        template = _("The plant lowers the signal by up to {value} %, and {limit} % are allowed.")
        wording = phrase(template, value=rounded(drop_pct, limit), limit=limit)
    sentences = [wording]
    if is_no_change(drop_pct):
        sentences = [phrase("The installation does not lower the signal."), *stays_higher(drop_pct)]
    ratio_label = _("Level with the installation over that without")
    return subject.finding(
        "level_drop",
        status,
        *sentences,
        value=drop_pct,
        limit=limit,
        unit="%",
        bound=not ratio.exact,
        state=settings_of(ratio.state),
        working=[
            *divider_working(ratio, subject.site.grid.nominal_kv),
            quantity("ratio", ratio_label, ratio.value, DIVIDER_FORMULA),
            quantity("drop_pct", _("Drop"), drop_pct, "100 (1 − r)"),
        ],
        limits=[] if limit is None else ["level_drop_pct"],
    )


def _may_do_without_feed(subject: SiteAtFrequency) -> bool:
    """Whether a strong measured signal may spare the site a calculation of its level."""
    grid = subject.site.grid
    return grid.level != "LV" and not needs_study(subject) and not grid.shared_mv_load_kw


def _by_reserve(subject: SiteAtFrequency) -> Finding:
    """The impedance factor may stand alone where the signal is strong (PNE 33 3430-6:2011, figure 5)."""
    least = least_level(subject, subject.site.grid.level)
    reserve_pct = subject.limit("level_reserve_pct")
    measured_pct = subject.site.grid.measured_level_pct or 0
    with_reserve_pct = least.pct * (1 + reserve_pct / 100)
    has_reserve = at_least(measured_pct, with_reserve_pct)
    if has_reserve:
        template = _(
            "The measured level of {value} % of Un is at least {reserve} % above the required {limit} %."
        )
    else:
        template = _(
            "The measured level of {value} % of Un is not {reserve} % above the required {limit} %, so the "
            "operator must supply the feed from the transmitter."
        )
    wording = phrase(
        template,
        value=rounded(measured_pct, least.pct),
        reserve=reserve_pct,
        limit=rounded(least.pct, digits=4),
    )
    reserve_label = _("Least level with its reserve")
    return subject.finding(
        "lowest_level",
        "pass" if has_reserve else "review",
        wording,
        value=measured_pct,
        limit=least.pct,
        unit="%",
        working=[
            quantity("measured_pct", _("Measured level"), measured_pct, "um"),
            *least.working,
            quantity("with_reserve_pct", reserve_label, with_reserve_pct, "umin (1 + reserve)"),
        ],
        missing=[] if has_reserve else ["grid.feed"],
        limits=[*least.names, "level_reserve_pct"],
    )
