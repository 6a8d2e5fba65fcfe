"""How real parts differ from their ratings."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from engine.case.faults import Path


@dataclass(frozen=True)
class Deviation:
    """One way in which a site's parts are off their ratings. Each number is a factor on the rated value."""

    capacitance: float = 1  # of all capacitor steps together
    inductance: float = 1  # of their reactors
    tunings: Mapping[Path, float] = field(default_factory=dict)  # of blocking circuits, by their paths

    def __hash__(self) -> int:
        return hash((self.capacitance, self.inductance, frozenset(self.tunings.items())))


AS_RATED = Deviation()
