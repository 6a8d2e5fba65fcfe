"""Our own rules, which use what the operator has entered even where the rulebook has no clause for it.

TOR D3 V2.1 names no measured level, no abnormal feed and no shared MV network. So a level that is too low
or too high there is left to an engineer, and fails nothing.
"""

from collections.abc import Iterator, Sequence

from engine.findings import at_least
from engine.report.document import Finding
from engine.ripple.generation import is_exempt
from engine.ripple.levels import LevelCheck, check_shared_network, in_state, other_checks, own_checks
from engine.ripple.rule import rule
from engine.ripple.rules.level_findings import LevelLimit, highest_among, judge_level, lowest_among
from engine.ripple.rules.low_voltage import drop_and_rise
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import phrase, rounded


@rule("measured_level", tor_d3="3, our addition", pne="3, our addition")
def measured_level_is_settled(subject: SiteAtFrequency) -> Iterator[Finding]:
    """It is `review` while the measured level comes from a recording that may have been misread."""
    if subject.site.grid.measured_level_in_doubt:
        wording = phrase(
            "The measured level comes from a recording that may have been misread. An engineer must read it "
            "again or enter the level."
        )
        yield subject.finding("measured_level", "review", wording, missing=["grid.measured_level_pct"])


@rule("lowest_level", tor_d3="3, our addition")
def receivers_respond(subject: SiteAtFrequency) -> Iterator[Finding]:
    """A measured level must reach the operate level, and must still do so with the installation if the feed
    is known. Otherwise it is `review`.
    """
    site = subject.site
    measured_pct = site.grid.measured_level_pct
    if measured_pct is None:
        return
    subject.need("grid.operate_level_pct")
    operate_pct = site.grid.operate_level_pct or 0
    is_reached = at_least(measured_pct, operate_pct)
    if is_reached and site.has_feed and not is_exempt(subject):
        yield _against_operate_level(subject, "lowest_level", subject.once(own_checks))
        return
    figures = {"value": rounded(measured_pct, operate_pct), "limit": operate_pct}
    if is_reached:
        wording = phrase(
            "The measured level of {value} % of Un reaches the operate level of {limit} %.", **figures
        )
    else:
        wording = phrase(
            "The measured level of {value} % of Un is below the operate level of {limit} % already, so an "
            "engineer must decide.",
            **figures,
        )
    yield subject.finding(
        "lowest_level",
        "info" if is_reached else "review",
        wording,
        value=measured_pct,
        limit=operate_pct,
        unit="%",
    )


@rule(
    "abnormal_level",
    tor_d3={"LV": "3.3, annex C, our addition", "MV": "3, our addition", "HV": "3, our addition"},
)
def abnormal_level(subject: SiteAtFrequency) -> Iterator[Finding]:
    """It is `review` if the level does not hold on an abnormal feed, or in the operator's MV network behind
    the customer's transformer. In LV the limits are those of the drop and the rise, and elsewhere those of a
    bus in a network.

    In LV it applies `lv_level_drop` and `lv_level_rise`, so a rulebook that uses it must have those too.
    """
    grid = subject.site.grid
    check_shared_network(subject)
    if not grid.abnormal_feeds and not grid.shared_mv_load_kw:
        return
    if is_exempt(subject):
        wording = phrase("Exempt generation needs no study of the level.")
        yield subject.finding("abnormal_level", "not_applicable", wording)
        return
    findings = _in_low_voltage(subject) if grid.level == "LV" else _above_low_voltage(subject)
    unmet = [finding for finding in findings if finding.status != "pass"]
    yield unmet[0] if unmet else findings[0]


def _against_operate_level(
    subject: SiteAtFrequency, finding_id: str, checks: Sequence[LevelCheck]
) -> Finding:
    """The finding on whether the lowest of these levels still operates a receiver."""
    lowest = min(checks, key=lambda check: check.level_pct(least=True))
    operate_level = LevelLimit(subject.site.grid.operate_level_pct or 0, is_least=True)
    return judge_level(subject, finding_id, lowest, operate_level, if_broken="review")


def _above_low_voltage(subject: SiteAtFrequency) -> list[Finding]:
    """The lowest and the highest level, against the band that a bus of a network has."""
    subject.need("grid.operate_level_pct")
    checks = subject.once(other_checks)
    return [
        lowest_among(subject, "abnormal_level", checks, if_broken="review"),
        highest_among(subject, "abnormal_level", checks, if_broken="review"),
    ]


def _in_low_voltage(subject: SiteAtFrequency) -> list[Finding]:
    """The drop on each abnormal feed with the worst first, then each rise, then the measured level."""
    grid = subject.site.grid
    drops = []
    rises = []
    for state, feed in zip(grid.abnormal_feeds, subject.site.abnormal_feeds, strict=True):
        drop, rise = drop_and_rise(subject, feed)
        drops.append(_as_abnormal_level(subject, state.name, drop))
        rises.append(_as_abnormal_level(subject, state.name, rise))
    findings = [*sorted(drops, key=_room_below_limit), *rises]
    is_measured_in_a_state = any(state.measured_level_pct for state in grid.abnormal_feeds)
    if grid.measured_level_pct is not None or is_measured_in_a_state:
        subject.need("grid.operate_level_pct")
        findings.append(_against_operate_level(subject, "abnormal_level", subject.once(other_checks)))
    return findings


def _room_below_limit(finding: Finding) -> float:
    return (finding.limit or 0) - (finding.value or 0)


def _as_abnormal_level(subject: SiteAtFrequency, state_name: str, finding: Finding) -> Finding:
    """Another rule's finding, told of this switching state. What does not pass is left to an engineer."""
    holds = finding.status == "pass"
    where = in_state(state_name)
    if holds:
        wording = phrase("The level holds {where}.", where=where)
    else:
        wording = phrase("The level does not hold {where}, so an engineer must decide.", where=where)
    return subject.finding(
        "abnormal_level",
        "pass" if holds else "review",
        wording,
        finding.wording,
        *finding.notes,
        value=finding.value,
        limit=finding.limit,
        unit=finding.unit,
        working=finding.working,
        state=finding.state,
    )
