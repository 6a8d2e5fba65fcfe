"""An installation at one frequency, as a network sees it: a set of admittances."""

import sys
from functools import cached_property

import numpy as np

from engine.arrays import Complexes, runs
from engine.circuit.clouds import Cloud, Terms, merged, terms_of, through
from engine.circuit.outline import hull_indices
from engine.circuit.tree import Bus
from engine.circuit.worst_case import enclosure

_RIM_POINTS = 1024


class PlantAdmittances:
    """Raises `UnsolvableError` where its equipment is not known at this frequency."""

    def __init__(self, circuit: Bus, frequency_hz: float) -> None:
        self.terms = merged(terms_of(circuit, frequency_hz))
        only = self.terms[0] if len(self.terms) == 1 else None
        # None where the states are too many to multiply out.
        self.every_state = only if isinstance(only, Cloud) else None

    @cached_property
    def outermost_states(self) -> Cloud:
        """Some states that it really takes: those on the convex hull at each of its busbars."""
        return _outermost(self.terms)

    @cached_property
    def outline(self) -> Complexes:
        """A convex polygon around every state. Raises `UnboundedError` if the plant resonates in itself."""
        return enclosure(self.terms)

    @cached_property
    def rim(self) -> tuple[Complexes, float]:
        """Points along the outline, and the greatest distance from anywhere on it to the nearest of them."""
        edges = np.roll(self.outline, -1) - self.outline
        spacing = float(np.abs(edges).sum()) / _RIM_POINTS
        if not spacing:
            return self.outline, 0.0
        counts = np.ceil(np.abs(edges) / spacing).astype(np.intp)
        edge, step = runs(counts)
        return self.outline[edge] + edges[edge] * step / counts[edge], spacing / 2


def _outermost(terms: Terms) -> Cloud:
    clouds = (
        term if isinstance(term, Cloud) else through(term.port, [_outermost(term.terms)]) for term in terms
    )
    total, *others = (_on_the_hull(cloud) for cloud in clouds if isinstance(cloud, Cloud))
    for other in others:
        (both,) = (each for each in merged([total, other], sys.maxsize) if isinstance(each, Cloud))
        total = _on_the_hull(both)
    return total


def _on_the_hull(cloud: Cloud) -> Cloud:
    corners = hull_indices(cloud.points)
    return Cloud(cloud.points[corners], cloud.switches, cloud.positions[corners])
