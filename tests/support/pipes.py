"""A pipe as a lossy line: its constants, its closed forms and two ladders. None shares code with the engine.

A pipe is the document of `target.pipe`. Lengths are in km.
"""

import cmath
import math
import subprocess
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy.linalg import solve_banded

from tests.support import needs
from tests.support.soils import GROUND, MU_0, quadpack_ohm_per_km

EPSILON_0 = 8.8541878e-12


class Line(NamedTuple):
    """The constants Z′ and Y′ of a pipe."""

    series_ohm_per_km: complex
    shunt_s_per_km: complex

    @property
    def gamma_per_km(self):
        return cmath.sqrt(self.series_ohm_per_km * self.shunt_s_per_km)

    @property
    def surge_ohm(self):
        return cmath.sqrt(self.series_ohm_per_km / self.shunt_s_per_km)


def line_of(pipe, hz=50, soil=50):
    """Returns the pipe's constants: the steel's skin and the return through the soil, and the coating."""
    omega = 2 * math.pi * hz
    girth_m = math.pi * pipe["diameter_mm"] / 1000
    steel_ohm_m = pipe.get("steel_ohm_mm2_per_m", 0.18) * 1e-6
    skin_m = math.sqrt(2 * steel_ohm_m / (omega * MU_0 * pipe.get("steel_permeability", 300)))
    steel_ohm_per_km = 1000 * (1 + 1j) * steel_ohm_m / (skin_m * girth_m)
    soil_ohm_per_km = quadpack_ohm_per_km(pipe["diameter_mm"] / 2000, GROUND, hz, soil)
    farad_per_m2 = EPSILON_0 * pipe.get("coating_permittivity", 2.3) / (pipe.get("coating_mm", 3) / 1000)
    siemens_per_m2 = 1 / pipe["coating_ohm_m2"] + 1j * omega * farad_per_m2
    return Line(steel_ohm_per_km + soil_ohm_per_km, 1000 * girth_m * siemens_per_m2)


# Closed forms


def even_emf_v(line, v_per_km, length_km, at_km, start_ohm=math.inf, end_ohm=math.inf):
    """Returns the voltage to soil under an even EMF, on a pipe whose ends are earthed through these Ω.

    It is the sum of two waves, each of which starts at one end and is reflected at the other.
    """

    def reflection(ohm):
        return 1 if ohm == math.inf else (ohm - line.surge_ohm) / (ohm + line.surge_ohm)

    gamma = line.gamma_per_km
    at_start = reflection(start_ohm)
    at_end = reflection(end_ohm)
    passage = cmath.exp(-gamma * length_km)
    scale = v_per_km / (2 * gamma * (1 - at_start * at_end * passage**2))
    from_start = scale * (at_start * (1 + at_end) * passage - (1 + at_start))
    from_end = scale * ((1 + at_end) - at_end * (1 + at_start) * passage)
    return from_start * np.exp(-gamma * at_km) + from_end * np.exp(-gamma * (length_km - at_km))


def at_the_fault_v(line, before_v_per_km, before_km, after_v_per_km, after_km):
    """Returns the voltage to soil beside a short circuit, on a pipe that continues at both ends.

    The EMFs before and after the short circuit both point toward it.
    """
    gamma = line.gamma_per_km
    before = before_v_per_km * (1 - np.exp(-gamma * before_km))
    after = after_v_per_km * (1 - np.exp(-gamma * after_km))
    return (before + after) / (2 * gamma)


# Ladders of short cells


def nodes_km(pipe, turns_km, step_km):
    """Returns nodes at most a step apart, with one at each turn and earth, and two at each joint."""
    joints_km = pipe.get("joints_km", [])
    earths_km = [earth["at_km"] for earth in pipe.get("earths", ())]
    fixed_km = np.unique(np.round([*turns_km, *earths_km, *joints_km], 9))
    between = [
        np.linspace(low, high, math.ceil((high - low) / step_km), endpoint=False)
        for low, high in pairwise(fixed_km)
    ]
    return np.sort(np.concatenate([*between, fixed_km[-1:], np.round(joints_km, 9)]))


def _earths(pipe, line, km):
    """Yields each node that is earthed, with its impedance. An endless pipe is its surge impedance."""
    for earth in pipe.get("earths", ()):
        yield np.abs(km - earth["at_km"]).argmin(), earth["earth_ohm"]
    if pipe["start"] == "continues":
        yield 0, line.surge_ohm
    if pipe["end"] == "continues":
        yield len(km) - 1, line.surge_ohm


def finite_differences_v(pipe, line, km, cell_v):
    """Returns the voltage to soil at each node. `cell_v` has each cell's EMF, and a column for each state."""
    lengths_km = np.diff(km)
    is_steel = lengths_km > 0
    series_s = np.zeros(len(lengths_km), dtype=complex)
    series_s[is_steel] = 1 / (line.series_ohm_per_km * lengths_km[is_steel])
    to_each_node_s = series_s + line.shunt_s_per_km * lengths_km / 2
    bands = np.zeros((3, len(km)), dtype=complex)
    bands[0, 1:] = bands[2, :-1] = -series_s
    bands[1, 1:] += to_each_node_s
    bands[1, :-1] += to_each_node_s
    for node, ohm in _earths(pipe, line, km):
        bands[1, node] += 1 / ohm
    driven_a = series_s[:, None] * cell_v
    return solve_banded((1, 1), bands, -np.diff(driven_a, axis=0, prepend=0, append=0))


def ngspice_v(folder, pipe, line, hz, km, cell_v):
    """Returns the voltage to soil at each node, from a ladder of plain R, L and C in ngspice."""
    omega = 2 * math.pi * hz
    deck = ["A pipe"]

    def add_impedance(name, first, second, ohm):
        if not ohm.imag:
            deck.append(f"R{name} {first} {second} {ohm.real}")
            return
        deck.append(f"R{name} {first} m{name} {ohm.real}")
        if ohm.imag > 0:
            deck.append(f"L{name} m{name} {second} {ohm.imag / omega}")
        else:
            deck.append(f"C{name} m{name} {second} {-1 / (omega * ohm.imag)}")

    for cell, (length_km, volts) in enumerate(zip(np.diff(km), cell_v, strict=True)):
        if not length_km:
            continue  # a joint
        deck.append(f"V{cell} e{cell} n{cell} DC 0 AC {abs(volts)} {np.angle(volts, deg=True)}")
        add_impedance(f"s{cell}", f"e{cell}", f"n{cell + 1}", line.series_ohm_per_km * length_km)
        half_s = line.shunt_s_per_km * length_km / 2
        for node in (cell, cell + 1):
            deck.append(f"Rc{cell}_{node} n{node} 0 {1 / half_s.real}")
            deck.append(f"Cc{cell}_{node} n{node} 0 {half_s.imag / omega}")
    for number, (node, ohm) in enumerate(_earths(pipe, line, km)):
        add_impedance(f"g{number}", f"n{node}", "0", complex(ohm))
    prints = [f"print v(n{node})" for node in range(len(km))]
    deck += [".control", "set numdgt=10", f"ac lin 1 {hz} {hz}", *prints, "quit", ".endc", ".end", ""]
    (folder / "pipe.cir").write_text("\n".join(deck))
    command = [needs.program("ngspice"), "-b", "pipe.cir"]
    output = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
    pairs = [row.partition(" = ")[2].split(",") for row in output.splitlines() if row.startswith("v(n")]
    return np.array([complex(float(real), float(imaginary)) for real, imaginary in pairs])
