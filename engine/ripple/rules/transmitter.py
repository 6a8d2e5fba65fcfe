"""The load on the transmitter (PNE 33 3430-6:2011, 3.3)."""

import math
from collections.abc import Iterator, Sequence

from engine.case.elements import Line, SeriesElement
from engine.case.grid import Transmitter, voltage_level
from engine.case.machines import Generator, Inverter
from engine.case.places import Place
from engine.circuit.feed import Feed
from engine.circuit.switching import settings_of
from engine.findings import at_least, at_most, quantity
from engine.report.document import Finding, Status
from engine.ripple.blocking import blocked_places
from engine.ripple.generation import needs_study
from engine.ripple.levels import abnormal_feeds, divider_working, normal_feed
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import measured_kva, rated_kva
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _


@rule("transmitter_load", pne="3.3")
def transmitter_load(subject: SiteAtFrequency) -> Iterator[Finding]:
    grid = subject.site.grid
    transmitter, kv = grid.transmitter or Transmitter(), grid.transmitter_kv
    applies = needs_study(subject) or _is_near(subject)
    unprotected = applies and not _has_measures(subject)
    overload = _overload(subject, transmitter) if unprotected else None
    if request := subject.lacking("grid.feed", "grid.transmitter.level_pct"):
        if overload:
            yield subject.finding("transmitter_load", "fail", overload, limits=["transmitter_use_pct"])
        elif applies:
            raise request
        elif not subject.site.has_feed:
            _check_unknown_feed(subject, transmitter)
        return
    added = max(
        (feed.greatest_added_admittance for feed in _judged_feeds(subject)), key=lambda each: each.value
    )
    volts = (transmitter.level_pct or 0) / 100 * kv * 1000 / math.sqrt(3)
    amperes = volts * added.value / kv**2
    limit_name = "transmitter_hv_a" if voltage_level(kv) == "HV" else "transmitter_mv_a"
    limit = subject.limit(limit_name)
    result = phrase(
        "The transmitter's current changes by up to {value} A; more than {limit} A needs consent.",
        value=rounded(amperes, limit),
        limit=limit,
    )
    unknown = (
        subject.lacking("grid.transmitter.current_a", "grid.transmitter.max_current_a")
        if unprotected
        else None
    )
    status: Status
    if not applies:
        status, sentences = "info", [result]
    elif overload:
        status, sentences = "fail", [overload, result]
    elif not at_most(amperes, limit):
        status, sentences = (
            "review",
            [result, phrase("An engineer must decide."), *([unknown.wording] if unknown else [])],
        )
    else:
        status, sentences = ("review", [unknown.wording, result]) if unknown else ("pass", [result])
    working = [
        quantity("signal_v", _("Signal voltage at the transmitter"), volts, "U = u · Un/√3"),
        *divider_working(added, kv),
        quantity("added_a", _("Change of current"), amperes, "ΔI = U g² / |Z + Zf|"),
    ]
    yield subject.finding(
        "transmitter_load",
        status,
        *sentences,
        value=amperes,
        limit=limit,
        unit="A",
        bound=not added.exact,
        state=settings_of(added.state),
        working=working,
        missing=unknown.missing if unknown else (),
        limits=[
            limit_name,
            "transmitter_vicinity_m",
            *(["transmitter_use_pct", "token_measures_pct"] if unprotected else []),
        ],
    )


def _is_near(subject: SiteAtFrequency) -> bool:
    """At the transmitter's busbar or in its immediate vicinity, in any state that the operator gives."""
    site = subject.site
    if site.attached and site.attached.is_at_the_transmitter:
        return True
    return any(_is_short(subject, feed) for feed in (site.feed, *site.abnormal_feeds) if feed is not None)


def _is_short(subject: SiteAtFrequency, feed: Sequence[Place]) -> bool:
    lines = [place.element for place in feed if isinstance(place.element, Line)]
    length_m = 1000 * sum(line.length_km for line in lines)
    return len(lines) == len(feed) and at_most(length_m, subject.limit("transmitter_vicinity_m"))


def _judged_feeds(subject: SiteAtFrequency) -> list[Feed]:
    """The normal one, and the abnormal ones of a site that one of them puts next to the transmitter."""
    site = subject.site
    feeds = [subject.once(normal_feed)]
    if site.attached and site.attached.is_at_the_transmitter:
        feeds = list(site.attached.feeds(site.circuit, subject.frequency_hz).values())
    abnormal = zip(subject.once(abnormal_feeds), subject.site.abnormal_feeds, strict=True)
    return [*feeds, *(feed for feed, places in abnormal if _is_short(subject, places))]


def _check_unknown_feed(subject: SiteAtFrequency, transmitter: Transmitter) -> None:
    """Without the feed, the site may be next to the transmitter. That is asked if it would then fail."""
    grid = subject.site.grid
    if voltage_level(grid.transmitter_kv) != grid.level:
        return
    if _overload(subject, transmitter) and not _has_measures(subject):
        subject.need("grid.feed")
    subject.assumptions.append(
        phrase("The feed is not given, so the site is taken not to be next to the transmitter.")
    )


def _overload(subject: SiteAtFrequency, transmitter: Transmitter) -> Phrase | None:
    if transmitter.current_a is None or transmitter.max_current_a is None:
        return None
    use, limit = 100 * transmitter.current_a / transmitter.max_current_a, subject.limit("transmitter_use_pct")
    if at_most(use, limit):
        return None
    return phrase(
        "The transmitter already carries {use} % of its maximum, and above {limit} % a plant needs a "
        "blocking circuit.",
        use=rounded(use, limit),
        limit=limit,
    )


def _has_measures(subject: SiteAtFrequency) -> bool:
    """All of its generation and all of its capacitors are blocked; with neither, everything is.

    A token generator or bank does not stand for the plant.
    """
    site = subject.site
    drawing = {place for place in site.places if _draws_signal(place)}
    main = {place for place in drawing if isinstance(place.element, Generator)} | set(site.tuned_equipment)
    main_kva = sum(rated_kva(place) + measured_kva(place) for place in main)
    is_token = not at_least(
        100 * main_kva / site.installation.contracted_kva, subject.limit("token_measures_pct")
    )
    return (drawing if is_token else main) <= blocked_places(subject)


def _draws_signal(place: Place) -> bool:
    element = place.element
    return (
        bool(element.filter_kvar) if isinstance(element, Inverter) else not isinstance(element, SeriesElement)
    )
