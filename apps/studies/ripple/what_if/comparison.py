"""Two cases and their reports, side by side."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from pydantic import BaseModel

from apps.core.language import say
from apps.installations.ratings import written
from engine import Finding, Report, RippleCase
from engine.case.face import LIMITS, Emission, Transmitter, walk
from engine.ripple.face import at_each_frequency


@dataclass(frozen=True)
class FindingPair:
    """One rule's finding at one frequency in both reports. It is None in a report that lacks it."""

    before: Finding | None
    after: Finding | None

    @property
    def either(self) -> Finding | None:
        return self.after or self.before

    @property
    def differs(self) -> bool:
        """Whether a reader would see another status, value or limit."""
        return _as_shown(self.before) != _as_shown(self.after)


def _as_shown(finding: Finding | None) -> tuple[object, ...] | None:
    return (finding.status, finding.shown_value("en"), finding.limit) if finding else None


def paired_findings(before: Report, after: Report) -> list[FindingPair]:
    """The findings of the later report in their order, and then those that only the earlier one has."""
    old = {(each.frequency_hz, each.id): each for each in before.findings}
    new = {(each.frequency_hz, each.id): each for each in after.findings}
    return [FindingPair(old.get(key), new.get(key)) for key in {**new, **old}]


def changed_values(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[tuple[str, str, str]]:
    """The label, old value and new value of all that differs. Elements are matched by their designators."""
    old, new = dict(_values(before)), dict(_values(after))
    return [
        (label, old.get(label, ""), new.get(label, ""))
        for label in {**new, **old}
        if old.get(label) != new.get(label)
    ]


def _values(document: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    """Each value of a case as text, under a label that also says whose it is."""
    subject = at_each_frequency(RippleCase.model_validate(document))[0]
    site = subject.site
    grid = site.grid
    yield _("Rulebook"), subject.rulebook.edition
    for model in (grid, grid.transmitter or Transmitter(), site.installation):
        yield from _fields(model, "")
    if site.installation.emissions is not None:
        yield _("Emissions"), _emissions_in_words(site.installation.emissions)
    if grid.area_emissions is not None:
        yield _("Emissions in the area"), _emissions_in_words(grid.area_emissions)
    for override in grid.limit_overrides:
        yield say(LIMITS[override.limit].label), written(override.limit, override.value)
    if site.feed is not None:
        yield _("Feed"), " – ".join(place.designator for place in site.feed) or _("none")
    trees = [("", site.top), ("", site.feed or ())]  # each with the prefix of its labels
    for state, places in zip(grid.abnormal_feeds, site.abnormal_feeds, strict=True):
        yield from _fields(state, f"{state.name}: ")
        trees.append((f"{state.name}: ", places))
    for prefix, places in trees:
        for place in walk(places):
            owner = f"{prefix}{place.designator}: "
            yield from _fields(place.element, owner)
            if place.below:
                yield owner + _("feeds"), ", ".join(each.designator for each in place.below)


def _emissions_in_words(emissions: Iterable[Emission]) -> str:
    texts = [", ".join(text for _label, text in _fields(emission, "")) for emission in emissions]
    return "; ".join(texts) or _("none")


def _fields(model: BaseModel, prefix: str) -> Iterator[tuple[str, str]]:
    """The label and text of each labelled field that is set, with the prefix before each label."""
    for name, info in type(model).model_fields.items():
        if info.title and (value := getattr(model, name)) is not None and value is not False:
            yield prefix + say(info.title), written(name, value)
