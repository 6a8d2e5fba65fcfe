"""The level in a public low-voltage network (TOR D3 V2.1, 3.3 and annex C)."""

from collections.abc import Callable, Iterator

from engine.case.elements import Transformer
from engine.case.ripple import Transmitter, voltage_level
from engine.circuit.elements import UnsolvableError
from engine.circuit.feed import Extreme, Feed
from engine.circuit.switching import settings_of
from engine.circuit.tree import Bus
from engine.findings import at_most, quantity, status_of
from engine.report import Finding, Quantity
from engine.ripple.generation import is_exempt
from engine.ripple.levels import divider_working
from engine.ripple.rules.capacitors import UPPER_GROUP_HZ
from engine.ripple.study import Study, answers
from engine.wording import mark as _
from engine.wording import phrase, rounded


@answers("lv_level_drop")
def lv_level_drop(study: Study) -> Iterator[Finding]:
    if not _applies(study):
        return
    if study.frequency_hz >= UPPER_GROUP_HZ:
        study.need("grid.feed", "grid.transmitter.level_pct", "grid.operate_level_pct")
    medium, low = study.once(_either_side_of_the_transformer)
    working = _sigma(study, medium)
    limit = 100 * (1 - study.limit("level_factor_lv") / working[-1].value)
    drop = 100 * (1 - low.least_level.value)
    working += [
        quantity("limit_pct", _("Permitted drop"), limit, f"100 (1 − {study.limit('level_factor_lv'):g}/σ)"),
        quantity("drop_pct", _("Drop"), drop, "100 (1 − r)"),
    ]
    template = _("Against medium voltage the signal drops by up to {value} %, and {limit} % are allowed.")
    yield _judged(study, "lv_level_drop", template, low.least_level, limit, working)


@answers("lv_level_rise")
def lv_level_rise(study: Study) -> Iterator[Finding]:
    if not _applies(study):
        return
    extreme = study.once(_either_side_of_the_transformer)[1].greatest_level
    working = [quantity("rise_pct", _("Rise"), 100 * (extreme.value - 1), "100 (r − 1)")]
    template = _("Against medium voltage the signal rises by up to {value} %, and {limit} % are allowed.")
    yield _judged(study, "lv_level_rise", template, extreme, study.limit("lv_level_rise_pct"), working)


def _applies(study: Study) -> bool:
    """A plant that only generates is judged by clauses 9 and 3.4 (3 b), unless it is too large for them."""
    return study.site.grid.level == "LV" and not is_exempt(study)


def _either_side_of_the_transformer(study: Study) -> tuple[Callable[[], float], Feed]:
    """The level above it over the transmitted one, and the feed from there."""
    study.need("grid.feed")
    site, places = study.site, study.site.feed or ()
    if site.attached:
        level, low = site.attached.below_medium_voltage(site.circuit, study.frequency_hz)
        return lambda: level, low
    unstated = study.lacking("grid.transmitter.nominal_kv") is not None
    for index, place in reversed(list(enumerate(places))):
        # A feed that starts with its transformer needs no primary voltage.
        if isinstance(place.element, Transformer) and (
            voltage_level(place.kv) != "LV" or (index == 0 and unstated)
        ):
            medium = Feed(site.stages(places[:index]), Bus(()), study.frequency_hz)
            low = Feed(site.stages(places[index:]), site.circuit, study.frequency_hz)
            return lambda: medium.idle_level(upper_bound=False).value, low  # noqa: B023
    wording = phrase(
        "The operator must supply a feed that runs through the distribution transformer (grid.feed), "
        "and the transmitter's voltage (grid.transmitter.nominal_kv)."
    )
    raise UnsolvableError(wording, "grid.feed", "grid.transmitter.nominal_kv")


def _sigma(study: Study, medium: Callable[[], float]) -> list[Quantity]:
    if study.frequency_hz < UPPER_GROUP_HZ:
        return [quantity("sigma", _("Level factor"), study.limit("sigma_below_250_hz"), "σ")]
    grid = study.site.grid
    sent = (grid.transmitter or Transmitter()).level_pct or 0
    level = sent * medium()
    operate = grid.operate_level_pct or 1
    return [
        quantity("medium_voltage_pct", _("Level in medium voltage"), level, "uMS"),
        quantity("operate_pct", _("Operate level"), operate, "uf"),
        quantity("sigma", _("Level factor"), level / operate, "σ = uMS / uf"),
    ]


def _judged(
    study: Study, finding_id: str, template: str, extreme: Extreme, limit: float, working: list[Quantity]
) -> Finding:
    value = working[-1].value
    ratio = quantity("ratio", _("Level over that in medium voltage"), extreme.value, "r = g |Z / (Z + Zf)|")
    return study.finding(
        finding_id,
        status_of(at_most(value, limit), extreme.exact),
        phrase(template, value=rounded(max(value, 0), limit), limit=rounded(limit, value)),
        value=value,
        limit=limit,
        unit="%",
        bound=not extreme.exact,
        state=settings_of(extreme.state),
        working=[*divider_working(extreme, study.site.grid.nominal_kv), ratio, *working],
    )
