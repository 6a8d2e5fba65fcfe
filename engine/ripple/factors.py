"""The two impedance factors of a site, and which of them decides."""

import cmath
import math
from dataclasses import dataclass
from typing import Literal

from engine.case.banks import Bank
from engine.case.elements import Transformer
from engine.case.grid import voltage_level
from engine.case.machines import ActiveFilter, Inverter
from engine.circuit.tree import Bus
from engine.circuit.worst_case import WorstCase
from engine.findings import at_least
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase


@dataclass(frozen=True)
class Factor:
    """A circuit's least impedance over all states against a base impedance."""

    view: Literal["connection_point", "simplified"]
    symbol: str
    circuit: Bus
    worst: WorstCase
    nominal_kv: float
    base_kva: float
    limit_name: str
    limit: float
    phase: str | None = None  # where the phase conductors differ

    @property
    def base_ohm(self) -> float:
        return self.nominal_kv**2 / (self.base_kva / 1000)

    @property
    def value(self) -> float | None:
        """On the safe side where the search left a gap. None for an open circuit."""
        return self.base_kva / 1000 / self.worst.ceiling if self.worst.ceiling else None

    @property
    def phase_deg(self) -> float:
        return -math.degrees(cmath.phase(self.worst.admittance))

    @property
    def holds(self) -> bool:
        return self.value is None or at_least(self.value, self.limit)

    @property
    def proven_to_fail(self) -> bool:
        """A state below the limit is known, not only a bound."""
        return not self.holds and abs(self.worst.admittance) * self.limit > self.base_kva / 1000


def exemption(site: Site) -> Phrase | None:
    """Why neither factor applies, if so (TOR D3 V2.1, 3 to 3.3; PNE 33 3430-6:2011, 3.1 and 3.2)."""
    if site.grid.level == "LV":
        return phrase("The impedance factor does not apply in low voltage, where the signal level decides.")
    if site.grid.level == "HV" and voltage_level(site.grid.transmitter_kv) != "HV":
        return phrase("The impedance factor does not apply, since the signal is injected below high voltage.")
    if site.only_generates:
        return phrase("The impedance factor does not apply to a plant that only generates.")
    return None


def phase_factors(subject: SiteAtFrequency) -> list[Factor]:
    """ε or α (TOR D3 V2.1, 3.1, 3.2 and 10.1; PNE 33 3430-6:2011, 3.1.1, 3.1.2 and 11)."""
    site = subject.site
    limit_name = "impedance_factor_hv" if site.grid.level == "HV" else "impedance_factor_mv"
    return [
        Factor(
            "connection_point",
            subject.rulebook.factor_symbol,
            circuit,
            site.worst(circuit, subject.frequency_hz),
            site.grid.nominal_kv,
            site.installation.contracted_kva,
            limit_name,
            subject.limit(limit_name),
            phase,
        )
        for phase, circuit in site.phase_circuits.items()
    ]


def full_factor(subject: SiteAtFrequency) -> Factor:
    return max(phase_factors(subject), key=lambda factor: factor.worst.ceiling)


def simplified_factor(subject: SiteAtFrequency, with_lines: bool = False) -> Factor | None:
    """ε* or α*, where it is defined (TOR D3 V2.1, 3.2; PNE 33 3430-6:2011, 3.1.2, eq. 4)."""
    site = subject.site
    if site.grid.level != "MV" or site.only_transformer is None or not site.all(Bank):
        return None
    circuit = site.simplified_circuit_with_lines if with_lines else site.simplified_circuit
    return Factor(
        "simplified",
        subject.rulebook.factor_symbol + "*",
        circuit,
        site.worst(circuit, subject.frequency_hz),
        site.grid.nominal_kv,
        site.only_transformer.rated_kva,
        "simplified_impedance_factor",
        subject.limit("simplified_impedance_factor"),
    )


def obstacles_to_simplifying(subject: SiteAtFrequency) -> list[Phrase]:
    """Why the simplified factor may not stand in for missing loads (TOR D3 V2.1, 3.2 and 4.2.2.1)."""
    site, installation = subject.site, subject.site.installation
    transformer = site.only_transformer
    little_used = transformer is not None and not at_least(
        100 * installation.contracted_kva / transformer.rated_kva, subject.limit("transformer_use_pct")
    )
    left_out = [*site.tuned_equipment, *(place for place, _filter in site.placed(ActiveFilter))]
    others = any(not isinstance(place.element, Bank | Inverter) for place in left_out)
    obstacles = [
        (site.grid.level == "HV", phrase("the connection is in high voltage")),
        (not site.all(Transformer), phrase("there is no transformer")),
        (bool(site.all(Transformer)) and transformer is None, phrase("there are several transformers")),
        (not site.all(Bank), phrase("there is no capacitor bank")),
        (site.generates, phrase("the site has its own generation")),
        (others, phrase("it would leave out other equipment")),
        (little_used, phrase("the transformer is little used")),
        (installation.many_motors, phrase("there are many motors")),
        (installation.extension_planned, phrase("the bank will be extended")),
    ]
    return [reason for applies, reason in obstacles if applies]


def deciding_factor(subject: SiteAtFrequency) -> Factor:
    """The full factor, unless loads are missing and the simplified one may stand in."""
    if subject.site.has_loads or obstacles_to_simplifying(subject):
        return full_factor(subject)
    return simplified_factor(subject) or full_factor(subject)
