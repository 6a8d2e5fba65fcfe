"""The rules on the level in a public low-voltage network, against that above its transformer."""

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
from engine.ripple.rules.level_changes import is_no_change, stays_higher, stays_lower
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _


@dataclass(frozen=True)
class _Station:
    """A feed, cut at the distribution transformer."""

    # The least level in medium voltage over the transmitted one. It is calculated only where σ needs it.
    gain_above: Callable[[], float]
    below: Feed  # from the transformer to the installation


@rule("lv_level_drop", tor_d3="3.3, annex C")
def lv_level_drop(subject: SiteAtFrequency) -> Iterator[Finding]:
    """In LV, the level may drop against that in MV by at most 100 (1 − k/σ) %, where k is `level_factor_lv`.
    Below 250 Hz, σ is `sigma_below_250_hz`. From there, it is the level in MV over the operate level.
    """
    if _applies(subject):
        _need_data_for_sigma(subject)
        yield _drop(subject, subject.once(_normal_station))


@rule("lv_level_rise", tor_d3="3.3")
def lv_level_rise(subject: SiteAtFrequency) -> Iterator[Finding]:
    """In LV, the level may rise against that in MV by at most `lv_level_rise_pct`."""
    if _applies(subject):
        yield _rise(subject, subject.once(_normal_station))


def drop_and_rise(subject: SiteAtFrequency, feed: Sequence[Place]) -> tuple[Finding, Finding]:
    """Returns the findings that the two rules would give if this were the normal feed."""
    _need_data_for_sigma(subject)
    station = _station(subject, feed)
    return _drop(subject, station), _rise(subject, station)


def _applies(subject: SiteAtFrequency) -> bool:
    """TOR D3 V2.1, 3 b), leaves exempt generation to its clauses 9 and 3.4."""
    return subject.site.grid.level == "LV" and not is_exempt(subject)


def _need_data_for_sigma(subject: SiteAtFrequency) -> None:
    if subject.frequency_hz >= UPPER_GROUP_HZ:
        subject.need("grid.feed", "grid.transmitter.level_pct", "grid.operate_level_pct")


def _normal_station(subject: SiteAtFrequency) -> _Station:
    subject.need("grid.feed")
    site = subject.site
    if site.attached:
        gain, below = site.attached.below_medium_voltage(site.circuit, subject.frequency_hz)
        return _Station(lambda: gain, below)
    return _station(subject, site.feed or ())


def _station(subject: SiteAtFrequency, feed: Sequence[Place]) -> _Station:
    site = subject.site
    cut = _index_of_distribution_transformer(subject, feed)
    above = Feed(site.stages(feed[:cut]), Bus(()), subject.frequency_hz)
    below = Feed(site.stages(feed[cut:]), site.circuit, subject.frequency_hz)
    return _Station(lambda: above.idle_level(upper_bound=False).value, below)


def _index_of_distribution_transformer(subject: SiteAtFrequency, feed: Sequence[Place]) -> int:
    """It is the feed's last transformer from above low voltage. Raises `UnsolvableError` without one."""
    start_kv_is_unknown = subject.lacking("grid.transmitter.nominal_kv") is not None
    for index, place in reversed(list(enumerate(feed))):
        if not isinstance(place.element, Transformer):
            continue
        # A feed that starts with its transformer needs no primary voltage.
        if voltage_level(place.kv) != "LV" or (index == 0 and start_kv_is_unknown):
            return index
    wording = phrase(
        "The operator must supply a feed that runs through the distribution transformer, and the "
        "transmitter's voltage."
    )
    raise UnsolvableError(wording, "grid.feed", "grid.transmitter.nominal_kv")


def _drop(subject: SiteAtFrequency, station: _Station) -> Finding:
    sigma, working = _sigma_and_working(subject, station)
    lowest = station.below.least_level
    multiple = subject.limit("level_factor_lv")
    limit = 100 * (1 - multiple / sigma)
    drop_pct = 100 * (1 - lowest.value)
    working += [
        quantity("limit_pct", _("Permitted drop"), limit, f"100 (1 − {multiple:g}/σ)"),
        quantity("drop_pct", _("Drop"), drop_pct, "100 (1 − r)"),
    ]
    limit_names = ["level_factor_lv"]
    if subject.frequency_hz < UPPER_GROUP_HZ:
        limit_names.append("sigma_below_250_hz")
    template = _("Against medium voltage the signal drops by up to {value} %, and {limit} % are allowed.")
    sentences = [_comparison(template, drop_pct, limit)]
    if limit < 0:
        sentences.append(
            phrase("The limit is negative, since the signal is too weak in medium voltage already.")
        )
    elif is_no_change(drop_pct):
        sentences = [phrase("Against medium voltage the signal does not drop."), *stays_higher(drop_pct)]
    return _judge(
        subject,
        "lv_level_drop",
        sentences,
        lowest,
        change_pct=drop_pct,
        limit=limit,
        working=working,
        limit_names=limit_names,
    )


def _rise(subject: SiteAtFrequency, station: _Station) -> Finding:
    highest = station.below.greatest_level
    rise_pct = 100 * (highest.value - 1)
    template = _("Against medium voltage the signal rises by up to {value} %, and {limit} % are allowed.")
    limit = subject.limit("lv_level_rise_pct")
    sentences = [_comparison(template, rise_pct, limit)]
    if is_no_change(rise_pct):
        sentences = [phrase("Against medium voltage the signal does not rise."), *stays_lower(rise_pct)]
    return _judge(
        subject,
        "lv_level_rise",
        sentences,
        highest,
        change_pct=rise_pct,
        limit=limit,
        working=[quantity("rise_pct", _("Rise"), rise_pct, "100 (r − 1)")],
        limit_names=["lv_level_rise_pct"],
    )


def _sigma_and_working(subject: SiteAtFrequency, station: _Station) -> tuple[float, list[Quantity]]:
    """σ is the level in medium voltage over the operate level. Below 250 Hz the rulebook fixes it."""
    if subject.frequency_hz < UPPER_GROUP_HZ:
        sigma = subject.limit("sigma_below_250_hz")
        return sigma, [quantity("sigma", _("Level factor"), sigma, "σ")]
    grid = subject.site.grid
    sent_pct = (grid.transmitter or Transmitter()).level_pct or 0
    medium_voltage_pct = sent_pct * station.gain_above()
    operate_pct = grid.operate_level_pct or 1
    sigma = medium_voltage_pct / operate_pct
    return sigma, [
        quantity("medium_voltage_pct", _("Level in medium voltage"), medium_voltage_pct, "uMS"),
        quantity("operate_pct", _("Operate level"), operate_pct, "uf"),
        quantity("sigma", _("Level factor"), sigma, "σ = uMS / uf"),
    ]


def _comparison(template: str, change_pct: float, limit: float) -> Phrase:
    return phrase(template, value=rounded(change_pct, limit), limit=rounded(limit, change_pct))


def _judge(
    subject: SiteAtFrequency,
    finding_id: str,
    sentences: Sequence[Phrase],
    extreme: Extreme,
    *,
    change_pct: float,
    limit: float,
    working: Sequence[Quantity],
    limit_names: Sequence[str],
) -> Finding:
    """The finding on a drop or a rise. `extreme` is the level over that in medium voltage that gives it."""
    ratio = quantity("ratio", _("Level over that in medium voltage"), extreme.value, "r = g |Z / (Z + Zf)|")
    return subject.finding(
        finding_id,
        status_of(at_most(change_pct, limit), extreme.exact),
        *sentences,
        value=change_pct,
        limit=limit,
        unit="%",
        bound=not extreme.exact,
        state=settings_of(extreme.state),
        working=[*divider_working(extreme, subject.site.grid.nominal_kv), ratio, *working],
        limits=limit_names,
    )
