"""A rulebook, and the study of one site under it at one ripple frequency."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from engine.case.fields import unit_of
from engine.report import Finding, Quantity, Setting, Status
from engine.ripple.site import Site
from engine.wording import Phrase, joined
from engine.wording import mark as _

Rule = Callable[["Study"], Iterable[Finding]]

TITLES = {
    "impedance_factor": _("Impedance factor"),
    "simplified_impedance_factor": _("Simplified impedance factor"),
    "required_impedance": _("Required impedance"),
    "least_detuning": _("Least detuning"),
    "greatest_detuning": _("Greatest detuning"),
    "plain_capacitors": _("Capacitors without reactors"),
    "detuning": _("Detuning"),
    "filter_absorption": _("Harmonic filters"),
    "generation_at_connection": _("Generation at the connection point"),
    "lowest_level": _("Lowest signal level"),
    "lv_level_drop": _("Drop of the signal in low voltage"),
    "disturbance_at_ripple": _("Disturbance at the ripple frequency"),
    "scope": _("Scope of the rulebook"),
}

# Arithmetic must not push a value that equals its limit across it.
_ROUNDING = 1e-9


def at_least(value: float, limit: float) -> bool:
    return value >= limit - abs(limit) * _ROUNDING


def quantity(name: str, label: str, value: float, formula: str | None = None) -> Quantity:
    return Quantity(name=name, label=Phrase(template=label), value=value, unit=unit_of(name), formula=formula)


@dataclass(frozen=True)
class Rulebook:
    id: str
    edition: str
    factor_symbol: str
    motor_reactance_factor: float
    limits: Mapping[str, float]
    clauses: Mapping[str, str]  # by finding; `id.HV` and the like take precedence at that voltage level
    rules: Sequence[Rule]


@dataclass
class Study:
    site: Site
    rulebook: Rulebook
    frequency_hz: float
    assumptions: list[Phrase] = field(default_factory=list)

    def limit(self, name: str) -> float:
        return self.rulebook.limits[name]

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
    ) -> Finding:
        clauses = self.rulebook.clauses
        clause = clauses.get(f"{finding_id}.{self.site.grid.level}") or clauses[finding_id]
        return Finding(
            id=finding_id,
            status=status,
            clause=f"{self.rulebook.edition}, {clause}",
            value=value,
            limit=limit,
            unit=unit,
            frequency_hz=self.frequency_hz,
            bound=bound,
            title=Phrase(template=TITLES[finding_id]),
            message=joined([wording, *notes]).render(),
            wording=wording,
            notes=list(notes),
            working=list(working),
            state=state or None,
        )
