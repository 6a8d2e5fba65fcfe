"""The level in a public low-voltage network (TOR D3 V2.1, 3.3 and annex C)."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from engine.case.elements import Transformer
from engine.case.grid import Transmitter, voltage_level
from engine.case.places import Place
from engine.circuit.elements import UnsolvableError
from engine.circuit.feed import Extreme, Feed
from engine.circuit.switching import settings_of
from engine.circuit.tree import Bus
from engine.findings import at_most, quantity, status_of
from engine.report.document import Finding, Quantity
from engine.ripple.generation import is_exempt
from engine.ripple.levels import divider_working
from engine.ripple.rule import rule
from engine.ripple.rules.capacitors import UPPER_GROUP_HZ
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import mark as _
from engine.wording import phrase, rounded


@dataclass(frozen=True)
class _Station:
    """A feed, cut at the distribution transformer."""

    upper_level: Callable[[], float]  # over the transmitted one. It is calculated only where σ needs it
    below: Feed


@rule("lv_level_drop", tor_d3="3.3, annex C")
def lv_level_drop(subject: SiteAtFrequency) -> Iterator[Finding]:
    if _applies(subject):
        _need_data_for_sigma(subject)
        yield _drop(subject, subject.once(_normal_station))


@rule("lv_level_rise", tor_d3="3.3")
def lv_level_rise(subject: SiteAtFrequency) -> Iterator[Finding]:
    if _applies(subject):
        yield _rise(subject, subject.once(_normal_station))


def drop_and_rise(subject: SiteAtFrequency, feed: Sequence[Place]) -> list[Finding]:
    """The two findings, were this the normal feed."""
    _need_data_for_sigma(subject)
    station = _station(subject, feed)
    return [_drop(subject, station), _rise(subject, station)]


def _drop(subject: SiteAtFrequency, station: _Station) -> Finding:
    working, extreme = _sigma(subject, station.upper_level), station.below.least_level
    limit = 100 * (1 - subject.limit("level_factor_lv") / working[-1].value)
    working += [
        quantity(
            "limit_pct", _("Permitted drop"), limit, f"100 (1 − {subject.limit('level_factor_lv'):g}/σ)"
        ),
        quantity("drop_pct", _("Drop"), 100 * (1 - extreme.value), "100 (1 − r)"),
    ]
    template = _("Against medium voltage the signal drops by up to {value} %, and {limit} % are allowed.")
    limits = ["level_factor_lv", *(["sigma_below_250_hz"] if subject.frequency_hz < UPPER_GROUP_HZ else [])]
    return _judged(subject, "lv_level_drop", template, extreme, limit, working, limits)


def _rise(subject: SiteAtFrequency, station: _Station) -> Finding:
    extreme, limit = station.below.greatest_level, subject.limit("lv_level_rise_pct")
    working = [quantity("rise_pct", _("Rise"), 100 * (extreme.value - 1), "100 (r − 1)")]
    template = _("Against medium voltage the signal rises by up to {value} %, and {limit} % are allowed.")
    return _judged(subject, "lv_level_rise", template, extreme, limit, working, ["lv_level_rise_pct"])


def _applies(subject: SiteAtFrequency) -> bool:
    """A plant that only generates is judged by clauses 9 and 3.4 (3 b), unless it is too large for them."""
    return subject.site.grid.level == "LV" and not is_exempt(subject)


def _need_data_for_sigma(subject: SiteAtFrequency) -> None:
    if subject.frequency_hz >= UPPER_GROUP_HZ:
        subject.need("grid.feed", "grid.transmitter.level_pct", "grid.operate_level_pct")


def _normal_station(subject: SiteAtFrequency) -> _Station:
    subject.need("grid.feed")
    site = subject.site
    if site.attached:
        level, below = site.attached.below_medium_voltage(site.circuit, subject.frequency_hz)
        return _Station(lambda: level, below)
    return _station(subject, site.feed or ())


def _station(subject: SiteAtFrequency, places: Sequence[Place]) -> _Station:
    site = subject.site
    unstated = subject.lacking("grid.transmitter.nominal_kv") is not None
    cuts = [
        index
        for index, place in enumerate(places)
        if isinstance(place.element, Transformer)
        # A feed that starts with its transformer needs no primary voltage.
        if voltage_level(place.kv) != "LV" or (index == 0 and unstated)
    ]
    if not cuts:
        wording = phrase(
            "The operator must supply a feed that runs through the distribution transformer, and the "
            "transmitter's voltage."
        )
        raise UnsolvableError(wording, "grid.feed", "grid.transmitter.nominal_kv")
    above = Feed(site.stages(places[: cuts[-1]]), Bus(()), subject.frequency_hz)
    below = Feed(site.stages(places[cuts[-1] :]), site.circuit, subject.frequency_hz)
    return _Station(lambda: above.idle_level(upper_bound=False).value, below)


def _sigma(subject: SiteAtFrequency, medium: Callable[[], float]) -> list[Quantity]:
    if subject.frequency_hz < UPPER_GROUP_HZ:
        return [quantity("sigma", _("Level factor"), subject.limit("sigma_below_250_hz"), "σ")]
    grid = subject.site.grid
    sent = (grid.transmitter or Transmitter()).level_pct or 0
    level = sent * medium()
    operate = grid.operate_level_pct or 1
    return [
        quantity("medium_voltage_pct", _("Level in medium voltage"), level, "uMS"),
        quantity("operate_pct", _("Operate level"), operate, "uf"),
        quantity("sigma", _("Level factor"), level / operate, "σ = uMS / uf"),
    ]


def _judged(
    subject: SiteAtFrequency,
    finding_id: str,
    template: str,
    extreme: Extreme,
    limit: float,
    working: list[Quantity],
    limits: Sequence[str],
) -> Finding:
    value = working[-1].value
    ratio = quantity("ratio", _("Level over that in medium voltage"), extreme.value, "r = g |Z / (Z + Zf)|")
    return subject.finding(
        finding_id,
        status_of(at_most(value, limit), extreme.exact),
        phrase(template, value=rounded(max(value, 0), limit), limit=rounded(limit, value)),
        value=value,
        limit=limit,
        unit="%",
        bound=not extreme.exact,
        state=settings_of(extreme.state),
        working=[*divider_working(extreme, subject.site.grid.nominal_kv), ratio, *working],
        limits=limits,
    )
