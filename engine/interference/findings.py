"""Applying the rules to a case."""

from engine.interference.induction import RULES
from engine.interference.rules.emf import emf_findings

__all__ = ["RULES", "emf_findings"]
