"""Two cases and their reports, side by side."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from pydantic import BaseModel

from apps.core.language import say
from apps.installations.ratings import written
from engine import Finding, Report, RippleCase
from engine.case.face import LIMITS, Transmitter, walk
from engine.ripple.face import at_each_frequency


@dataclass(frozen=True)
class FindingPair:
    before: Finding | None
    after: Finding | None

    @property
    def either(self) -> Finding | None:
        return self.after or self.before

    @property
    def differs(self) -> bool:
        before, after = (
            each and (each.status, each.shown_value("en"), each.limit) for each in (self.before, self.after)
        )
        return before != after


def paired_findings(before: Report, after: Report) -> list[FindingPair]:
    old, new = (
        {(each.frequency_hz, each.id): each for each in report.findings} for report in (before, after)
    )
    return [FindingPair(old.get(key), new.get(key)) for key in {**new, **old}]


def changed_values(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[tuple[str, str, str]]:
    """Label, old value and new value. Elements are matched by their designators."""
    old, new = dict(_values(before)), dict(_values(after))
    return [
        (label, old.get(label, ""), new.get(label, ""))
        for label in {**new, **old}
        if old.get(label) != new.get(label)
    ]


def _values(document: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    subject = at_each_frequency(RippleCase.model_validate(document))[0]
    site, grid = subject.site, subject.site.grid
    yield _("Rulebook"), subject.rulebook.edition
    for model in (grid, grid.transmitter or Transmitter(), site.installation):
        yield from _fields(model, "")
    for label, emissions in (
        (_("Emissions"), site.installation.emissions),
        (_("Emissions in the area"), grid.area_emissions),
    ):
        if emissions is not None:
            yield (
                label,
                "; ".join(", ".join(text for _name, text in _fields(each, "")) for each in emissions)
                or _("none"),
            )
    for override in grid.limit_overrides:
        yield say(LIMITS[override.limit].label), written(override.limit, override.value)
    trees = [("", site.top), ("", site.feed or ())]
    if site.feed is not None:
        yield _("Feed"), " – ".join(place.designator for place in site.feed) or _("none")
    for state, places in zip(grid.abnormal_feeds, site.abnormal_feeds, strict=True):
        yield from _fields(state, f"{state.name}: ")
        trees.append((f"{state.name}: ", places))
    for prefix, places in trees:
        for place in walk(places):
            yield from _fields(place.element, f"{prefix}{place.designator}: ")
            if place.below:
                yield (
                    f"{prefix}{place.designator}: {_('feeds')}",
                    ", ".join(each.designator for each in place.below),
                )


def _fields(model: BaseModel, prefix: str) -> Iterator[tuple[str, str]]:
    for name, info in type(model).model_fields.items():
        if info.title and (value := getattr(model, name)) is not None and value is not False:
            yield prefix + say(info.title), written(name, value)
