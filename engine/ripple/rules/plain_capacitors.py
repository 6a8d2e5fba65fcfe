"""The rule on plain capacitors, which are those without a reactor."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.findings import at_most, quantity, status_of
from engine.report.document import Finding, Quantity
from engine.ripple.blocking import blocked_places
from engine.ripple.compensation import Capacitor, appliance_filters, lamp_capacitors, total_kvar
from engine.ripple.rule import rule
from engine.ripple.rules.capacitors import (
    UPPER_GROUP_HZ,
    CompensationShare,
    compensation_share,
    harmonic_sources,
    sole_transformer_kva,
)
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _


@dataclass(frozen=True)
class _Size:
    """The figure that decides whether plain capacitors are allowed, which depends on the frequency."""

    value: float
    unit: str
    limit_name: str
    template: str  # of the sentence that compares {value} and {limit}
    working: Sequence[Quantity] = ()
    hints: Sequence[Phrase] = ()


@rule("plain_capacitors", tor_d3="4.1", pne="4.1")
def plain_capacitors(subject: SiteAtFrequency) -> Iterator[Finding]:
    """Below 250 Hz, capacitors without reactors are allowed while all compensation is at most
    `plain_capacitors_pct` of the contracted power. From 250 Hz, `plain_capacitors_kvar` of them are allowed.
    None are allowed if harmonic sources exceed `harmonic_sources_pct` of the installed power. A size that is
    exceeded only with the filters of wallboxes and heat pumps is `review`.
    """
    finding = _of_banks_and_lamps(subject)
    if finding is None or finding.status not in ("fail", "review"):
        finding = _too_large_with_filters(subject) or finding
    if finding:
        yield finding


def _of_banks_and_lamps(subject: SiteAtFrequency) -> Finding | None:
    site = subject.site
    lamps = lamp_capacitors(site.places)
    if not lamps and not any(capacitor.is_plain for capacitor in site.capacitors):
        return None
    without_lamps = _judge(subject, site.capacitors, counts_lamps=False)
    if not lamps or without_lamps.status == "fail":
        return without_lamps
    with_lamps = _judge(subject, [*site.capacitors, *lamps], counts_lamps=True)
    return without_lamps if without_lamps.status == "review" else with_lamps


def _too_large_with_filters(subject: SiteAtFrequency) -> Finding | None:
    """A `review` if the limit on the size breaks once the appliances' filters count, and otherwise None."""
    site = subject.site
    filters = appliance_filters(site.places)
    if not filters:
        return None
    compensation = [*site.capacitors, *lamp_capacitors(site.places), *filters]
    plain = _plain_and_unblocked(subject, compensation)
    if not plain:
        return None
    size = _size_of(subject, plain, compensation)
    limit = subject.limit(size.limit_name)
    if at_most(size.value, limit):
        return None
    return subject.finding(
        "plain_capacitors",
        "review",
        phrase(size.template, value=rounded(size.value, limit), limit=limit),
        phrase("That counts the filters of wallboxes and heat pumps, so an engineer must decide."),
        value=size.value,
        limit=limit,
        unit=size.unit,
        working=[quantity("plain_kvar", _("Capacitors without reactors"), total_kvar(plain)), *size.working],
        limits=[size.limit_name],
    )


def _plain_and_unblocked(subject: SiteAtFrequency, compensation: Sequence[Capacitor]) -> list[Capacitor]:
    blocked = blocked_places(subject)
    return [each for each in compensation if each.is_plain and each.place not in blocked]


def _judge(subject: SiteAtFrequency, compensation: Sequence[Capacitor], counts_lamps: bool) -> Finding:
    plain = _plain_and_unblocked(subject, compensation)
    if not plain:
        wording = phrase("The capacitors without reactors are behind a blocking circuit.")
        return subject.finding(
            "plain_capacitors", "not_applicable", wording, limits=["blocking_tolerance_pct"]
        )
    size = _size_of(subject, plain, compensation)
    limit = subject.limit(size.limit_name)
    status = status_of(at_most(size.value, limit))
    comparison = phrase(size.template, value=rounded(size.value, limit), limit=limit)
    sentences = [comparison, *size.hints]
    working = [quantity("plain_kvar", _("Capacitors without reactors"), total_kvar(plain)), *size.working]
    limit_names = [size.limit_name]

    if harmonics := harmonic_sources(subject):
        working.append(harmonics.share)
        limit_names.append("harmonic_sources_pct")
        if status == "pass" and harmonics.status != "pass":
            status = harmonics.status
            sentences = [harmonics.wording, comparison]
    if counts_lamps and status == "fail":
        # Lamps have a clause of their own, which leaves them to the operator (TOR D3 V2.1, 4.4).
        status = "review"
        sentences.append(phrase("That is so only with the lamps' capacitors, so an engineer must decide."))
    return subject.finding(
        "plain_capacitors",
        status,
        *sentences,
        value=size.value,
        limit=limit,
        unit=size.unit,
        working=working,
        limits=limit_names,
    )


def _size_of(
    subject: SiteAtFrequency, plain: Sequence[Capacitor], compensation: Sequence[Capacitor]
) -> _Size:
    if subject.frequency_hz >= UPPER_GROUP_HZ:
        return _size_from_250_hz(plain)
    return _size_below_250_hz(subject, plain, compensation)


def _size_from_250_hz(plain: Sequence[Capacitor]) -> _Size:
    template = _("Capacitors without reactors total {value} kvar, and from 250 Hz {limit} kvar are allowed.")
    return _Size(total_kvar(plain), "kvar", "plain_capacitors_kvar", template)


def _size_below_250_hz(
    subject: SiteAtFrequency, plain: Sequence[Capacitor], compensation: Sequence[Capacitor]
) -> _Size:
    share = compensation_share(subject, plain, compensation)
    template = _(
        "All compensation makes up {value} % of the power, and capacitors without reactors are allowed "
        "up to {limit} %."
    )
    hints = []
    if _holds_only_against_transformer(subject, plain, compensation, share):
        hints.append(phrase("It would hold against the transformer's rating, which an engineer may allow."))
    return _Size(share.pct, "%", "plain_capacitors_pct", template, share.working, hints)


def _holds_only_against_transformer(
    subject: SiteAtFrequency,
    plain: Sequence[Capacitor],
    compensation: Sequence[Capacitor],
    share: CompensationShare,
) -> bool:
    limit = subject.limit("plain_capacitors_pct")
    rating_kva = sole_transformer_kva(subject.site, plain, compensation)
    if at_most(share.pct, limit) or not rating_kva:
        return False
    return at_most(100 * total_kvar(plain) / rating_kva, limit)
