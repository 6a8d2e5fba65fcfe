from engine.ripple.rulebooks.pne_33_3430_6 import PNE_33_3430_6
from engine.ripple.rulebooks.tor_d3 import TOR_D3

RULEBOOKS = {rulebook.id: rulebook for rulebook in (TOR_D3, PNE_33_3430_6)}
