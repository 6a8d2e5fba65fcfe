"""The rulebooks on ripple control. docs/how-to/add-a-rulebook.md says how to add one."""

from engine.ripple.rulebook import Rulebook
from engine.ripple.rulebooks.pne_33_3430_6 import PNE_33_3430_6
from engine.ripple.rulebooks.tor_d3 import TOR_D3

RULEBOOKS: dict[str, Rulebook] = {rulebook.id: rulebook for rulebook in (TOR_D3, PNE_33_3430_6)}
