"""A rulebook, and the study of one site under it at one ripple frequency."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeVar

from engine.case.ripple import RippleCase
from engine.circuit.deviation import AS_RATED, Deviation
from engine.circuit.elements import UnsolvableError
from engine.findings import new_finding
from engine.report.document import Finding, Quantity, Status
from engine.report.operating_state import Setting
from engine.ripple.limits import LimitsInForce
from engine.ripple.rulebook import Rulebook
from engine.ripple.site import Site
from engine.ripple.titles import TITLES
from engine.wording import Phrase, phrase
from engine.wording import mark as _

Fact = TypeVar("Fact")

_GRID_FIELDS = {
    "grid.feed": _("the feed from the transmitter"),
    "grid.measured_level_pct": _("the measured level"),
    "grid.operate_level_pct": _("the receivers' operate level"),
    "grid.short_circuit_mva": _("the short-circuit power"),
    "grid.area_generation_kva": _("the generation already in the area"),
    "grid.transmitter.nominal_kv": _("the transmitter's voltage"),
    "grid.transmitter.level_pct": _("the transmitted level"),
    "grid.transmitter.current_a": _("the transmitter's current"),
    "grid.transmitter.max_current_a": _("the transmitter's greatest current"),
}


@dataclass
class SiteAtFrequency:
    site: Site
    rulebook: Rulebook
    frequency_hz: float
    assumptions: list[Phrase] = field(default_factory=list)
    _facts: dict[object, Any] = field(default_factory=dict)

    def limit(self, name: str) -> float:
        """The rulebook's value, or the operator's."""
        return self.site.limits[name]

    def varied(self, case: RippleCase | None = None, deviation: Deviation = AS_RATED) -> "SiteAtFrequency":
        """The study of a changed case, or of parts that differ from their ratings, at the same place."""
        case = case or self.site.case
        limits = LimitsInForce(self.rulebook.limits, case.grid.limit_overrides)
        site = Site(case, limits, self.rulebook.motor_reactance_factor, self.site.attached, deviation)
        return SiteAtFrequency(site, self.rulebook, self.frequency_hz)

    def once(self, work: Callable[["SiteAtFrequency"], Fact]) -> Fact:
        """For what is dear and several rules need."""
        if work not in self._facts:
            self._facts[work] = work(self)
        fact: Fact = self._facts[work]
        return fact

    def lacking(self, *paths: str) -> UnsolvableError | None:
        """A request to the operator for those of these fields that the case does not have."""
        site = self.site
        absent = [
            path
            for path in paths
            if (not site.has_feed if path == "grid.feed" else _value_at(site, path) is None)
        ]
        named = [Phrase(template=_GRID_FIELDS[path]) for path in absent]
        return (
            UnsolvableError(phrase("The operator must supply {fields}.", fields=named), *absent)
            if absent
            else None
        )

    def need(self, *paths: str) -> None:
        if request := self.lacking(*paths):
            raise request

    def finding(
        self,
        finding_id: str,
        status: Status,
        wording: Phrase,
        *notes: Phrase,
        value: float | None = None,
        limit: float | None = None,
        unit: str = "",
        bound: bool = False,
        working: Sequence[Quantity] = (),
        state: list[Setting] | None = None,
        warns: bool = False,
        missing: Sequence[str] = (),
        limits: Sequence[str] = (),
    ) -> Finding:
        """`limits` names those that this finding rests on, so that it can say which the operator set."""
        if bound:
            notes += (
                phrase("The value is a bound on the safe side: there are too many states to settle it."),
            )
        notes += tuple(self.site.limits.notes_on(limits))
        return new_finding(
            finding_id,
            status,
            TITLES[finding_id],
            self.rulebook.citation(finding_id, self.site.grid.level),
            (wording, *notes),
            value=value,
            limit=limit,
            unit=unit,
            frequency_hz=self.frequency_hz,
            bound=bound,
            warns=warns,
            working=list(working),
            state=state or None,
            missing=list(missing),
        )


def _value_at(holder: object, path: str) -> object:
    for name in path.split("."):
        holder = getattr(holder, name, None)
    return holder
