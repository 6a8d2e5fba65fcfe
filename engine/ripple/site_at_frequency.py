"""What a rule is given to judge: one site under one rulebook, at one ripple frequency."""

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

# The fields that a rule may ask the operator for, as the request names them.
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
    """The subject of a rule. It gives the rule its limits, and makes the rule's findings."""

    site: Site
    rulebook: Rulebook
    frequency_hz: float
    assumptions: list[Phrase] = field(default_factory=list)  # rules add to these, and the report lists them
    _facts: dict[object, Any] = field(default_factory=dict)

    def limit(self, name: str) -> float:
        """Returns the operator's value of a limit, or else the rulebook's."""
        return self.site.limits[name]

    def varied(self, case: RippleCase | None = None, deviation: Deviation = AS_RATED) -> "SiteAtFrequency":
        """Returns the subject for a changed case, or for parts that differ from their ratings.

        It has the same frequency and place in a network. What its rules assume stays out of the report.
        """
        case = case or self.site.case
        limits = LimitsInForce(self.rulebook.limits, case.grid.limit_overrides)
        reactance_factor = self.rulebook.motor_reactance_factor
        site = Site(case, limits, reactance_factor, self.site.attached, deviation, origin=self.site)
        return SiteAtFrequency(site, self.rulebook, self.frequency_hz)

    def moved(self, case: RippleCase) -> "SiteAtFrequency":
        """Returns the subject for a case at another connection point, which has no place in a network."""
        limits = LimitsInForce(self.rulebook.limits, case.grid.limit_overrides)
        site = Site(case, limits, self.rulebook.motor_reactance_factor, origin=self.site)
        return SiteAtFrequency(site, self.rulebook, self.frequency_hz)

    def once(self, work: Callable[["SiteAtFrequency"], Fact]) -> Fact:
        """Returns `work(self)`, and keeps the result for the next rule that asks for it."""
        if work not in self._facts:
            self._facts[work] = work(self)
        fact: Fact = self._facts[work]
        return fact

    def remember(self, work: Callable[["SiteAtFrequency"], Fact], fact: Fact) -> None:
        """Keeps what `work` would return for `once`, where it was found in another way."""
        self._facts[work] = fact

    def lacking(self, *paths: str) -> UnsolvableError | None:
        """Returns a request to the operator for those of these grid fields that the case lacks, if any."""
        absent = [path for path in paths if not self._has(path)]
        if not absent:
            return None
        names = [Phrase(template=_GRID_FIELDS[path]) for path in absent]
        return UnsolvableError(phrase("The operator must supply {fields}.", fields=names), *absent)

    def need(self, *paths: str) -> None:
        """Raises the request of `lacking`, if there is one. The rule's finding then becomes `review`."""
        if request := self.lacking(*paths):
            raise request

    def _has(self, path: str) -> bool:
        if path == "grid.feed":  # a network gives a feed too
            return self.site.has_feed
        value: object = self.site
        for name in path.split("."):
            value = getattr(value, name, None)
        return value is not None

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
        """Returns a finding at this frequency, with its title and the rulebook's clause.

        Args:
            finding_id: One that the rule declares with `@rule`.
            wording: The finding in one sentence. The `notes` follow it.
            bound: The value is a bound on the safe side, and not that of an operating state.
            working: The steps by which an engineer can check the value.
            state: The operating state that gives the value.
            warns: The finding is an `info` that must not be overlooked.
            missing: The paths of the fields that must be supplied or corrected.
            limits: The names of the limits that it rests on. It notes those that the operator has set.
        """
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
