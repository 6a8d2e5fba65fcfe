"""The rule on the load that a site puts on the ripple-control transmitter."""

import math
from collections.abc import Iterator, Sequence

from engine.case.elements import Line, SeriesElement
from engine.case.grid import Transmitter, voltage_level
from engine.case.machines import Generator, Inverter
from engine.case.places import Place
from engine.circuit.elements import UnsolvableError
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
    """It applies to generation that is not exempt, and to any site within `transmitter_vicinity_m` of the
    transmitter. It is `review` if the site changes the transmitter's current by more than `transmitter_mv_a`
    or `transmitter_hv_a`. A site without measures fails if the transmitter already carries more than
    `transmitter_use_pct` of its greatest current. For other sites, it informs of the change.
    """
    applies = needs_study(subject) or _is_near(subject)
    needs_room = applies and not _has_measures(subject)
    overload = _overload(subject) if needs_room else None
    request = subject.lacking("grid.feed", "grid.transmitter.level_pct")
    if request is None:
        yield _on_change_of_current(subject, applies=applies, needs_room=needs_room, overload=overload)
    elif overload:  # that fails the site, whatever current it adds
        yield subject.finding("transmitter_load", "fail", overload, limits=["transmitter_use_pct"])
    elif applies:
        raise request
    elif not subject.site.has_feed:
        _need_feed_or_assume_distance(subject)


def _on_change_of_current(
    subject: SiteAtFrequency, *, applies: bool, needs_room: bool, overload: Phrase | None
) -> Finding:
    """`needs_room` says that the site may be connected only if the transmitter is not near its maximum."""
    kv = subject.site.grid.transmitter_kv
    admittances = [feed.greatest_added_admittance for feed in _judged_feeds(subject)]
    added = max(admittances, key=lambda admittance: admittance.value)  # per unit of 1 MVA
    signal_v = (_transmitter(subject).level_pct or 0) / 100 * kv * 1000 / math.sqrt(3)
    change_a = signal_v * added.value / kv**2
    limit_name = "transmitter_hv_a" if voltage_level(kv) == "HV" else "transmitter_mv_a"
    limit = subject.limit(limit_name)
    result = phrase(
        "The transmitter's current changes by up to {value} A; more than {limit} A needs consent.",
        value=rounded(change_a, limit),
        limit=limit,
    )
    limit_names = [limit_name, "transmitter_vicinity_m"]
    request = None
    if needs_room:
        limit_names += ["transmitter_use_pct", "token_measures_pct"]
        request = subject.lacking("grid.transmitter.current_a", "grid.transmitter.max_current_a")
    status: Status = "info"
    if applies:
        status, sentences = _status_and_sentences(result, at_most(change_a, limit), overload, request)
    else:
        sentences = [
            phrase("The transmitter's current changes by up to {value} A.", value=rounded(change_a, limit)),
            phrase(
                "This is for information only: the limit holds next to the transmitter, and for generation "
                "that is not exempt."
            ),
        ]
    return subject.finding(
        "transmitter_load",
        status,
        *sentences,
        value=change_a,
        limit=limit,
        unit="A",
        bound=not added.exact,
        state=settings_of(added.state),
        working=[
            quantity("signal_v", _("Signal voltage at the transmitter"), signal_v, "U = u · Un/√3"),
            *divider_working(added, kv),
            quantity("added_a", _("Change of current"), change_a, "ΔI = U g² / |Z + Zf|"),
        ],
        missing=request.missing if request else (),
        limits=limit_names,
    )


def _status_and_sentences(
    result: Phrase, change_holds: bool, overload: Phrase | None, request: UnsolvableError | None
) -> tuple[Status, list[Phrase]]:
    """The sentence that gives the status comes first. `request` asks for the transmitter's present load."""
    if overload:
        return "fail", [overload, result]
    if not change_holds:
        requests = [request.wording] if request else []
        return "review", [result, phrase("An engineer must decide."), *requests]
    if request:
        return "review", [request.wording, result]
    return "pass", [result]


def _transmitter(subject: SiteAtFrequency) -> Transmitter:
    """The case's transmitter, or one of which nothing is known."""
    return subject.site.grid.transmitter or Transmitter()


def _is_near(subject: SiteAtFrequency) -> bool:
    """Whether the site is at the transmitter's busbar or in its vicinity, in any switching state."""
    site = subject.site
    if site.attached and site.attached.is_at_the_transmitter:
        return True
    return any(_is_short(subject, feed) for feed in (site.feed, *site.abnormal_feeds) if feed is not None)


def _is_short(subject: SiteAtFrequency, feed: Sequence[Place]) -> bool:
    """Whether the feed has nothing but lines, and ends within the transmitter's vicinity."""
    lines = [place.element for place in feed if isinstance(place.element, Line)]
    if len(lines) < len(feed):
        return False
    length_m = 1000 * sum(line.length_km for line in lines)
    return at_most(length_m, subject.limit("transmitter_vicinity_m"))


def _judged_feeds(subject: SiteAtFrequency) -> list[Feed]:
    """The normal feed, and each typed abnormal one that puts the site next to the transmitter.

    For a site that is next to the transmitter in a network, the feeds of all switching states count.
    """
    site = subject.site
    feeds = [subject.once(normal_feed)]
    if site.attached and site.attached.is_at_the_transmitter:
        feeds = list(site.attached.feeds(site.circuit, subject.frequency_hz).values())
    for feed, places in zip(subject.once(abnormal_feeds), site.abnormal_feeds, strict=True):
        if _is_short(subject, places):
            feeds.append(feed)
    return feeds


def _need_feed_or_assume_distance(subject: SiteAtFrequency) -> None:
    """Without its feed, the site may be next to the transmitter. If it would fail there, this asks for it."""
    grid = subject.site.grid
    if voltage_level(grid.transmitter_kv) != grid.level:  # a transformer lies between them
        return
    if _overload(subject) and not _has_measures(subject):
        subject.need("grid.feed")
    subject.assumptions.append(
        phrase("The feed is not given, so the site is taken not to be next to the transmitter.")
    )


def _overload(subject: SiteAtFrequency) -> Phrase | None:
    """The sentence that the transmitter is near its maximum. None if it is not, or its load is unknown."""
    transmitter = _transmitter(subject)
    if transmitter.current_a is None or transmitter.max_current_a is None:
        return None
    use_pct = 100 * transmitter.current_a / transmitter.max_current_a
    limit = subject.limit("transmitter_use_pct")
    if at_most(use_pct, limit):
        return None
    return phrase(
        "The transmitter already carries {use} % of its maximum, and above {limit} % a plant needs a "
        "blocking circuit.",
        use=rounded(use_pct, limit),
        limit=limit,
    )


def _has_measures(subject: SiteAtFrequency) -> bool:
    """Whether all of the site's generators and capacitors are behind blocking circuits.

    If they are a mere token beside the contracted power, they do not stand for the plant. Then everything
    that draws signal current must be blocked.
    """
    site = subject.site
    generators = {place for place in site.places if isinstance(place.element, Generator)}
    main_equipment = generators | set(site.tuned_equipment)
    main_kva = sum(rated_kva(place) + measured_kva(place) for place in main_equipment)
    main_share_pct = 100 * main_kva / site.installation.contracted_kva
    if at_least(main_share_pct, subject.limit("token_measures_pct")):
        to_block = main_equipment
    else:
        to_block = {place for place in site.places if _draws_signal(place)}
    return to_block.issubset(blocked_places(subject))


def _draws_signal(place: Place) -> bool:
    if isinstance(place.element, Inverter):
        return bool(place.element.filter_kvar)
    return not isinstance(place.element, SeriesElement)
