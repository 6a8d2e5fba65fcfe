"""The greatest voltage that each place on a pipe can have."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.arrays import Floats
from engine.interference.pipe.ladder import NodeVoltages

# Places whose voltages agree within this share are equal, as both ends of an even pipe are.
_EQUAL = 1e-9


@dataclass(frozen=True)
class Envelope:
    """The greatest voltage to soil at each place, over some states of the sources."""

    km: Floats
    volts: Floats
    across_v: Floats  # the greatest across each joint, and then at the start and at the end

    @classmethod
    def of(cls, nodes: NodeVoltages, magnitudes: Floats | None = None) -> "Envelope":
        """Returns the envelope over all states. `magnitudes` spares the work if they are known."""
        states = tuple(range(nodes.volts.ndim - 1))
        if magnitudes is None:
            magnitudes = np.abs(nodes.volts)
        return cls(nodes.km, magnitudes.max(axis=states), nodes.across_v.max(axis=states))

    @classmethod
    def over(cls, envelopes: Sequence["Envelope"]) -> "Envelope":
        """Returns the greatest of these envelopes at each of their places."""
        km = np.unique(np.concatenate([each.km for each in envelopes]))
        volts = np.max([np.interp(km, each.km, each.volts) for each in envelopes], axis=0)
        return cls(km, volts, np.max([each.across_v for each in envelopes], axis=0))

    @property
    def across_joints_v(self) -> Floats:
        """The greatest voltage between the two sides of each of the pipe's joints."""
        return self.across_v[:-2]

    @property
    def worst_v(self) -> float:
        """The greatest voltage anywhere."""
        return float(self.volts.max())

    @property
    def worst_km(self) -> float:
        """The first place that has it."""
        return float(self.km[np.argmax(self.volts >= self.worst_v * (1 - _EQUAL))])

    def at(self, km: float) -> float:
        """Returns the voltage at this place."""
        return float(np.interp(km, self.km, self.volts))

    def scaled(self, factor: float, plus_v: float) -> "Envelope":
        """Returns the envelope with each voltage multiplied by the factor, and then raised by so much."""
        return Envelope(self.km, self.volts * factor + plus_v, self.across_v * factor + plus_v)
