"""The two impedance factors of a site, and which of them decides."""

import cmath
import math
from dataclasses import dataclass
from typing import Literal

from engine.case.banks import Bank
from engine.case.elements import Transformer
from engine.case.grid import voltage_level
from engine.circuit.tree import Bus
from engine.circuit.worst_case import WorstCase
from engine.findings import at_least
from engine.ripple.site import Site
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import ElementRole, role_of
from engine.wording import Phrase, phrase


@dataclass(frozen=True)
class Factor:
    """An impedance factor: a circuit's least impedance over all its states, divided by a base impedance."""

    view: Literal["connection_point", "simplified"]
    symbol: str  # ε or α, with a star if it is simplified
    circuit: Bus
    worst: WorstCase
    nominal_kv: float
    base_kva: float
    limit_name: str  # as an operator would override it
    limit: float
    phase: str | None = None  # where the phase conductors differ

    @property
    def base_ohm(self) -> float:
        """The impedance U²/S that draws the base power at the nominal voltage."""
        return self.nominal_kv**2 / (self.base_kva / 1000)

    @property
    def value(self) -> float | None:
        """The factor, on the safe side where the search left a gap. It is None for an open circuit."""
        return self.base_kva / 1000 / self.worst.ceiling if self.worst.ceiling else None

    @property
    def phase_deg(self) -> float:
        """The angle of the impedance in the worst state, which is positive where it is inductive."""
        return -math.degrees(cmath.phase(self.worst.admittance))

    @property
    def holds(self) -> bool:
        """Whether the factor keeps its limit in every state."""
        return self.value is None or at_least(self.value, self.limit)

    @property
    def proven_to_fail(self) -> bool:
        """Whether a state below the limit is known, and not only a bound."""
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
    """The factor ε or α on the contracted power, for each phase conductor where they differ.

    From TOR D3 V2.1, 3.1, 3.2 and 10.1, and PNE 33 3430-6:2011, 3.1.1, 3.1.2 and 11.
    """
    site = subject.site
    limit_name = "impedance_factor_hv" if site.grid.level == "HV" else "impedance_factor_mv"
    return [
        Factor(
            view="connection_point",
            symbol=subject.rulebook.factor_symbol,
            circuit=circuit,
            worst=site.worst(circuit, subject.frequency_hz),
            nominal_kv=site.grid.nominal_kv,
            base_kva=site.installation.contracted_kva,
            limit_name=limit_name,
            limit=subject.limit(limit_name),
            phase=phase,
        )
        for phase, circuit in site.phase_circuits.items()
    ]


def full_factor(subject: SiteAtFrequency) -> Factor:
    """The factor of the whole installation, in its worst phase conductor."""
    return max(phase_factors(subject), key=lambda factor: factor.worst.ceiling)


def simplified_factor(subject: SiteAtFrequency, with_lines: bool = False) -> Factor | None:
    """The factor ε* or α* of the transformer and the banks alone, on the transformer's rated power.

    It is None unless the site is in MV and has one transformer and a bank (TOR D3 V2.1, 3.2; PNE 33
    3430-6:2011, 3.1.2, eq. 4).
    """
    site = subject.site
    if site.grid.level != "MV" or site.only_transformer is None or not site.all(Bank):
        return None
    circuit = site.simplified_circuit_with_lines if with_lines else site.simplified_circuit
    return Factor(
        view="simplified",
        symbol=subject.rulebook.factor_symbol + "*",
        circuit=circuit,
        worst=site.worst(circuit, subject.frequency_hz),
        nominal_kv=site.grid.nominal_kv,
        base_kva=site.only_transformer.rated_kva,
        limit_name="simplified_impedance_factor",
        limit=subject.limit("simplified_impedance_factor"),
    )


def obstacles_to_simplifying(subject: SiteAtFrequency) -> list[Phrase]:
    """Why the simplified factor may not stand in for missing loads (TOR D3 V2.1, 3.2 and 4.2.2.1)."""
    site = subject.site
    installation = site.installation
    has_transformer = bool(site.all(Transformer))
    transformer = site.only_transformer
    is_little_used = False
    if transformer is not None:
        use_pct = 100 * installation.contracted_kva / transformer.rated_kva
        is_little_used = not at_least(use_pct, subject.limit("transformer_use_pct"))
    # Banks are in the simplified circuit, and an inverter is an obstacle of its own.
    covered = (ElementRole.BANK, ElementRole.STATIC_GENERATION)
    left_out = [place for place in site.tuned_equipment if role_of(place) not in covered]
    left_out += site.with_role(ElementRole.OTHER)
    obstacles = [
        (site.grid.level == "HV", phrase("the connection is in high voltage")),
        (not has_transformer, phrase("there is no transformer")),
        (has_transformer and transformer is None, phrase("there are several transformers")),
        (not site.all(Bank), phrase("there is no capacitor bank")),
        (site.generates, phrase("the site has its own generation")),
        (bool(left_out), phrase("it would leave out other equipment")),
        (is_little_used, phrase("the transformer is little used")),
        (installation.many_motors, phrase("there are many motors")),
        (installation.extension_planned, phrase("the bank will be extended")),
    ]
    return [reason for applies, reason in obstacles if applies]


def deciding_factor(subject: SiteAtFrequency) -> Factor:
    """The full factor, unless loads are missing and the simplified one may stand in."""
    if subject.site.has_loads or obstacles_to_simplifying(subject):
        return full_factor(subject)
    return simplified_factor(subject) or full_factor(subject)
