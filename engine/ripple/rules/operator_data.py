"""What the operator has entered is used, even where the rulebook has no clause for it. These rules are ours.

TOR D3 V2.1 names no measured level, no abnormal feed and no shared MV network. So a level that is too low
or too high there is left to an engineer, and fails nothing.
"""

from collections.abc import Iterator

from engine.findings import at_least
from engine.report.document import Finding
from engine.ripple.generation import is_exempt
from engine.ripple.levels import check_shared_network, in_state, other_checks, own_checks
from engine.ripple.rule import rule
from engine.ripple.rules.levels import LevelLimit, highest_among, judge_level, lowest_among
from engine.ripple.rules.low_voltage import drop_and_rise
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import phrase, rounded


@rule("measured_level", tor_d3="3, our addition", pne="3, our addition")
def measured_level_is_settled(subject: SiteAtFrequency) -> Iterator[Finding]:
    if subject.site.grid.measured_level_in_doubt:
        wording = phrase(
            "The measured level comes from a recording that may have been misread. An engineer must read it "
            "again or enter the level."
        )
        yield subject.finding("measured_level", "review", wording, missing=["grid.measured_level_pct"])


@rule("lowest_level", tor_d3="3, our addition")
def receivers_respond(subject: SiteAtFrequency) -> Iterator[Finding]:
    """A measured level must reach the operate level, with the installation too where the feed is known."""
    site, measured = subject.site, subject.site.grid.measured_level_pct
    if measured is None:
        return
    subject.need("grid.operate_level_pct")
    operate = site.grid.operate_level_pct or 0
    figures = {"value": rounded(measured, operate), "limit": operate}
    if not at_least(measured, operate):
        wording = phrase(
            "The measured level of {value} % of Un is below the operate level of {limit} % already, so an "
            "engineer must decide.",
            **figures,
        )
        yield subject.finding("lowest_level", "review", wording, value=measured, limit=operate, unit="%")
    elif site.has_feed and not is_exempt(subject):
        worst = min(subject.once(own_checks), key=lambda each: each.level_pct(least=True))
        yield judge_level(subject, "lowest_level", worst, LevelLimit(operate, is_least=True), "review")
    else:
        wording = phrase(
            "The measured level of {value} % of Un reaches the operate level of {limit} %.", **figures
        )
        yield subject.finding("lowest_level", "info", wording, value=measured, limit=operate, unit="%")


@rule(
    "abnormal_level",
    tor_d3={"LV": "3.3, annex C, our addition", "MV": "3, our addition", "HV": "3, our addition"},
)
def abnormal_level(subject: SiteAtFrequency) -> Iterator[Finding]:
    """The level on each abnormal feed, and in the operator's MV network behind the customer's transformer."""
    grid = subject.site.grid
    check_shared_network(subject)
    if not grid.abnormal_feeds and not grid.shared_mv_load_kw:
        return
    if is_exempt(subject):
        wording = phrase("Exempt generation needs no study of the level.")
        yield subject.finding("abnormal_level", "not_applicable", wording)
        return
    findings = _in_low_voltage(subject) if grid.level == "LV" else _in_band(subject)
    yield next((each for each in findings if each.status != "pass"), findings[0])


def _in_band(subject: SiteAtFrequency) -> list[Finding]:
    """As for the buses of a network."""
    subject.need("grid.operate_level_pct")
    found = subject.once(other_checks)
    return [
        lowest_among(subject, "abnormal_level", found, "review"),
        highest_among(subject, "abnormal_level", found, "review"),
    ]


def _in_low_voltage(subject: SiteAtFrequency) -> list[Finding]:
    """As for the normal feed. The drop that comes nearest to its limit is first."""
    site = subject.site
    drops, others = [], []
    for state, places in zip(site.grid.abnormal_feeds, site.abnormal_feeds, strict=True):
        drop, rise = (_for_state(subject, state.name, each) for each in drop_and_rise(subject, places))
        drops.append(drop)
        others.append(rise)
    drops.sort(key=lambda each: (each.limit or 0) - (each.value or 0))
    states = site.grid.abnormal_feeds
    if site.grid.measured_level_pct is not None or any(state.measured_level_pct for state in states):
        subject.need("grid.operate_level_pct")
        worst = min(subject.once(other_checks), key=lambda each: each.level_pct(least=True))
        operate = LevelLimit(site.grid.operate_level_pct or 0, is_least=True)
        others.append(judge_level(subject, "abnormal_level", worst, operate, "review"))
    return drops + others


def _for_state(subject: SiteAtFrequency, name: str, finding: Finding) -> Finding:
    holds = finding.status == "pass"
    if holds:
        wording = phrase("The level holds {where}.", where=in_state(name))
    else:
        wording = phrase("The level does not hold {where}, so an engineer must decide.", where=in_state(name))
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
