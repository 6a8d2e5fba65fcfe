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
from engine.interference.rules.pipe_operation import pipe_corrosion, pipe_normal_voltage
from engine.interference.rules.pipe_short_circuit import pipe_fault_voltage
from engine.interference.rules.short_circuit_emf import (
    fault_emf_equipment,
    fault_emf_persons,
    guesses_by_source,
)
from engine.report.document import Finding

__all__ = ["RULES", "emf_findings", "findings_of", "judged_voltages"]


def findings_of(induction: Induction, by_other_method: Induction | None = None) -> list[Finding]:
    """Returns the findings of all rules. The cross-check needs the same case by the other method."""
    judged = judged_voltages(induction)
    findings = [
        *judged,
        *pipe_corrosion(induction),
        *(emf_findings(induction) if induction.on_pipe else ()),
        *route_place(induction),
        *noise(induction),
        *clearance(induction),
        *cable_entry(induction),
        *marking(induction, judged),
        *double_earth_fault(induction),
        *soil_resistivity(induction),
    ]
    if by_other_method:
        findings += cross_check(judged, judged_voltages(by_other_method))
    return findings


def judged_voltages(induction: Induction) -> list[Finding]:
    """Returns the findings on the voltages that can fail: with a pipe's data those to soil, else the EMFs."""
    if induced := induction.on_pipe:
        return [*pipe_fault_voltage(induction, induced), *pipe_normal_voltage(induction, induced)]
    return emf_findings(induction)


def emf_findings(induction: Induction) -> list[Finding]:
    """Returns the three findings on the EMF: two for short circuits, one for normal operation."""
    guesses = guesses_by_source(induction)
    return [
        *fault_emf_equipment(induction, guesses),
        *fault_emf_persons(induction, guesses),
        *normal_emf(induction),
    ]
