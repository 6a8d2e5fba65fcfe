"""An installation at one frequency, as a network sees it: a set of admittances."""

import sys
from functools import cached_property
from typing import NamedTuple, assert_never

import numpy as np

from engine.arrays import Complexes, runs
from engine.circuit.clouds import Cloud, Terms, Through, merged, terms_of, through
from engine.circuit.outline import hull_indices
from engine.circuit.tree import Bus
from engine.circuit.worst_case import enclosure

_RIM_POINTS = 1024


class Rim(NamedTuple):
    """Samples along an outline."""

    points: Complexes
    gap: float  # the greatest distance from anywhere on the outline to the nearest sample


class PlantAdmittances:
    """The admittances, in per unit, that an installation takes in its operating states at one frequency.

    Raises `UnsolvableError` where its equipment is not known at this frequency.
    """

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
    def rim(self) -> Rim:
        """About a thousand samples along the outline, among them its corners."""
        sides = np.roll(self.outline, -1) - self.outline
        spacing = float(np.abs(sides).sum()) / _RIM_POINTS
        if not spacing:
            return Rim(self.outline, gap=0.0)
        counts = np.ceil(np.abs(sides) / spacing).astype(np.intp)
        side, step = runs(counts)
        return Rim(self.outline[side] + sides[side] * step / counts[side], gap=spacing / 2)


def _outermost(terms: Terms) -> Cloud:
    """The states on the convex hull of these terms in parallel.

    Only hulls are ever multiplied out, so the states stay few.
    """
    total, *others = (_on_the_hull(_as_cloud(term)) for term in terms)
    for other in others:
        (product,) = merged([total, other], sys.maxsize)
        total = _on_the_hull(_as_cloud(product))
    return total


def _as_cloud(term: Cloud | Through) -> Cloud:
    """A cloud itself, or the outermost states behind a two-port as they appear before it."""
    match term:
        case Cloud():
            return term
        case Through():
            return _as_cloud(through(term.port, [_outermost(term.terms)]))
        case _:
            assert_never(term)


def _on_the_hull(cloud: Cloud) -> Cloud:
    corners = hull_indices(cloud.points)
    return Cloud(cloud.points[corners], cloud.switches, cloud.positions[corners])
