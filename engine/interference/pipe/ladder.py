"""The pipe as a ladder of π circuits, and its voltage to soil at each node.

A cell of length l with an even EMF E′ is exactly a π circuit: Z₀ sinh γl lies between its two nodes, and
tanh(γl/2)/Z₀ leads from each to the soil. Its EMF is a current E′/Z′ from the first node to the second.
"""

from dataclasses import dataclass
from typing import assert_never

import numpy as np

from engine.arrays import Complexes, Floats, Indices
from engine.case.interference.pipe import Pipe, PipeEnd
from engine.interference.pipe.constants import PipeConstants
from engine.interference.pipe.emf import PipeEmf, on_pipe, places_on

# A joint is an open cell of this length, so that each of its sides has a place of its own.
JOINT_KM = 1e-6
_STUB_KM = 0.001  # a joint at an end leaves so much pipe beyond it


@dataclass(frozen=True)
class NodeVoltages:
    """The voltage to soil at each node of the pipe."""

    km: Floats
    volts: Complexes  # the last axis has the nodes, and any others have the states of the source
    before_joint: Indices  # for each of the pipe's joints, the node on the side of the start

    @property
    def across_v(self) -> Floats:
        """The voltage across each joint, and then that at the start and at the end, as the last axis."""
        across = self.volts[..., self.before_joint] - self.volts[..., self.before_joint + 1]
        return np.asarray(np.abs(np.concatenate([across, self.volts[..., [0, -1]]], axis=-1)))


def solved(pipe: Pipe, constants: PipeConstants, emf: PipeEmf) -> NodeVoltages:
    """Returns the voltages at the places of the EMF, at each earth, and on both sides of each joint."""
    from scipy.linalg import solve_banded

    length_km = float(emf.km[-1])
    earths_km = on_pipe(np.array([earth.at_km for earth in pipe.earths]), length_km)
    joints_km = joints_on(pipe, length_km)
    km = np.union1d(places_on(length_km, [emf.km, earths_km, joints_km]), joints_km + JOINT_KM)
    before_joint = np.searchsorted(km, joints_km)
    conducts = np.ones(len(km) - 1)
    conducts[before_joint] = 0

    between_nodes_s, of_half_cell_s = _cell_admittances(np.diff(km), constants)
    between_nodes_s *= conducts
    of_cell_s = between_nodes_s + of_half_cell_s * conducts
    own_s = np.append(of_cell_s, 0) + np.append(0, of_cell_s)
    own_s[0] += _end_admittance(pipe.start, constants)
    own_s[-1] += _end_admittance(pipe.end, constants)
    np.add.at(own_s, np.searchsorted(km, earths_km), [1 / earth.earth_ohm for earth in pipe.earths])
    bands = np.array([np.append(0, -between_nodes_s), own_s, np.append(-between_nodes_s, 0)])

    interval_of_cell = np.searchsorted(emf.km, km[:-1], side="right") - 1
    driven_a = emf.v_per_km[..., interval_of_cell] * (conducts / constants.series_ohm_per_km)
    fed_a = np.zeros((*driven_a.shape[:-1], len(km)), dtype=np.complex128)
    fed_a[..., 1:] = driven_a
    fed_a[..., :-1] -= driven_a
    volts = solve_banded((1, 1), bands, fed_a.reshape(-1, len(km)).T, overwrite_b=True, check_finite=False)
    return NodeVoltages(km, volts.T.reshape(fed_a.shape), before_joint)


def joints_on(pipe: Pipe, length_km: float) -> Floats:
    """Returns the places of the pipe's joints as they are calculated."""
    stub_km = min(_STUB_KM, length_km / 4)
    return on_pipe(np.clip(pipe.joints_km, stub_km, length_km - stub_km), length_km)


def _cell_admittances(lengths_km: Floats, constants: PipeConstants) -> tuple[Complexes, Complexes]:
    """Returns 1/(Z₀ sinh γl) and tanh(γl/2)/Z₀, written so that no length makes them overflow."""
    exponent = -constants.gamma_per_km * lengths_km
    remaining = np.exp(exponent)
    lost = -np.expm1(exponent)
    sinh_inverse = 2 * remaining / (lost * (1 + remaining))
    tanh_of_half = lost / (1 + remaining)
    return sinh_inverse / constants.wave_ohm, tanh_of_half / constants.wave_ohm


def _end_admittance(end: PipeEnd, constants: PipeConstants) -> complex:
    match end:
        case "insulated":
            return 0
        case "continues":
            return 1 / constants.wave_ohm
        case _:
            assert_never(end)
