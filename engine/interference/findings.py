"""Applying the rules to the voltages of a case."""

from engine.interference.induction import Induction
from engine.interference.rule import RULES
from engine.interference.rules.cable_entry import cable_entry
from engine.interference.rules.clearance import clearance
from engine.interference.rules.cross_check import cross_check
from engine.interference.rules.double_earth_fault import double_earth_fault
from engine.interference.rules.inputs import route_place, soil_resistivity
from engine.interference.rules.marking import marking
from engine.interference.rules.noise import noise
from engine.interference.rules.normal_emf import normal_emf
from engine.interference.rules.short_circuit_emf import (
    fault_emf_equipment,
    fault_emf_persons,
    guesses_by_source,
)
from engine.report.document import Finding

__all__ = ["RULES", "emf_findings", "findings_of"]


def findings_of(induction: Induction, by_other_method: Induction | None = None) -> list[Finding]:
    """Returns the findings of all rules. The cross-check needs the same case by the other method."""
    emf = emf_findings(induction)
    findings = [
        *emf,
        *route_place(induction),
        *noise(induction),
        *clearance(induction),
        *cable_entry(induction),
        *marking(induction, emf),
        *double_earth_fault(induction),
        *soil_resistivity(induction),
    ]
    if by_other_method:
        findings += cross_check(emf, emf_findings(by_other_method))
    return findings


def emf_findings(induction: Induction) -> list[Finding]:
    """Returns the three findings on the induced voltage: two for short circuits, one for normal operation."""
    guesses = guesses_by_source(induction)
    return [
        *fault_emf_equipment(induction, guesses),
        *fault_emf_persons(induction, guesses),
        *normal_emf(induction),
    ]
