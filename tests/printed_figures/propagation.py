"""A. Goldstein, Bulletin SEV 45 (1954), no. 9. Each figure is solved as a small network."""

import cmath
import math

import numpy as np

from engine.propagation.equations import Equations
from engine.propagation.sweeps import impedance, signal
from engine.propagation.topology import Topology
from tests.printed_figures.row import Row
from tests.support.networks import LINE, LOAD, TRANSFORMER, network_of, rows

MAINS_OMEGA = 100 * math.pi
# Table II: mm², mH/km and µF/km.
CABLES = ((240, 0.23, 0.39), (100, 0.25, 0.31), (60, 0.27, 0.27))
# The paper gives no resistivity. This one, in Ω·mm²/m, is fitted to table II.
COPPER = 0.016


def equations_of(buses, **tables):
    """Returns the equations of a network whose transmitter is at the first bus."""
    return Equations(Topology.of(network_of(buses=rows(("bus", "kv"), *buses), **tables)), 0, "parallel")


def solved(hz, kv, lines, **tables):
    """The level at B over that at A, and the impedance in ohms from A.

    The solver gives a complex impedance only away from the transmitter, so 1 Ω lies between that and A.
    """
    lines = [*lines, *rows(LINE, (2, "T", "A", 1, 1, 0, 0))]
    equations, at = equations_of([(bus, kv) for bus in "TAB"], lines=lines, **tables), np.array([float(hz)])
    _, near, far = signal(equations, at).ratio[:, 0]
    return far / near, 1 / (1 / impedance(equations, 1, at)[0] - 1)


def transformed(hz, kv, far_kv, unit, **tables):
    """Returns the signal in a network that has a transformer without losses between A and B."""
    units = rows((*TRANSFORMER, "r_over_x"), (1, *unit, 0))
    equations = equations_of([("A", kv), ("B", far_kv)], lines=(), transformers=units, **tables)
    return signal(equations, np.array([float(hz)]))


def cable(km, mh, uf=0, r=0, **more):
    return [rows(LINE, (1, "A", "B", km, r, MAINS_OMEGA * mh / 1000, 1000 * uf))[0] | more]


def feeder(hz):
    """450 m with 1 S/km. Its impedance is given over that at 50 Hz, 1/(Gl)."""
    ratio, ohm = solved(hz, 0.38, lines=cable(0.45, 0.33, load_kw=1000 * 0.45 * 0.38**2))
    return ratio, ohm * 0.45


def feeders():
    return [feeder(hz) for hz in (2400, 4800)]


def ratio_at_p_of_1():
    return feeder(1 / (2 * math.pi * 0.45**2 * 0.33e-3))[0]


def skin_ohm(hz, mm2):
    wire = cable(1, 0, r=1000 * COPPER / mm2, conductor_mm=math.sqrt(4 * mm2 / math.pi))
    return solved(hz, 0.1, lines=wire, loads=rows(LOAD, ("B", 10)))[1].real - 1


def waves():
    """Z, γ and the wavelength. An open kilometre has the ratio 1/cos γ and the impedance Z cot γ."""
    ratio, ohm = np.abs([solved(2400, 6, lines=cable(1, mh, uf)) for _, mh, uf in CABLES]).T
    angle = np.arccos(1 / ratio)
    return ohm * np.tan(angle), angle, 2 * np.pi / angle


def supply_ohm(hz, kv):
    return kv**2 / transformed(hz, kv, 150, ("B", "A", 10_000, 10)).admittance[0]


def half_loaded_transformer():
    return transformed(2400, 6, 0.4, ("A", "B", 400, 5), loads=rows(LOAD, ("B", 200))).ratio[1, 0]


def stations():
    """Three cables of 0.6 km, which end at 12 Ω beside j17.3 Ω."""
    kw, kvar = 36_000 / 12, 36_000 / 17.3 * 2400 / 50
    end = rows(LOAD, ("B", kw, kw / math.hypot(kw, kvar)))
    ratio, ohm = solved(2400, 6, lines=cable(0.6, 0.25, 0.31, count=3), loads=end)
    return ratio, ohm.real, ohm.imag


GRAPH = "Probably read off figure {}"
NO_CAPACITANCE = "His short form leaves out the cables' capacitance"
GOLDSTEIN_ROWS = [
    Row(
        "Table I",
        "Feeder's ratio at 2400 and 4800 Hz",
        "0.91 0.8",
        "",
        lambda: [ratio for ratio, _ in feeders()],
        2,
        GRAPH.format(4),
    ),
    Row(
        "II.3",
        "The same, as he measured it",
        "0.92 0.75",
        "",
        lambda: [ratio for ratio, _ in feeders()],
        3,
        "A real feeder",
    ),
    Row(
        "Table I",
        "Its impedance over that at 50 Hz",
        "1.06 1.26",
        "",
        lambda: [abs(ohm) for _, ohm in feeders()],
        2,
        GRAPH.format(3),
    ),
    Row(
        "Table I",
        "Its phase",
        "17 30",
        "°",
        lambda: [math.degrees(cmath.phase(ohm)) for _, ohm in feeders()],
        7,
        f"{GRAPH.format(3)}. The first is misprinted as 170°",
    ),
    Row(
        "II.3",
        "Resistance of 150 mm² at 2400 and 4800 Hz",
        "0.36 0.51",
        "Ω/km",
        lambda: [skin_ohm(hz, 150) for hz in (2400, 4800)],
        17,
        "Not explained. See below",
    ),
    Row("III.2", "Supply transformer at 50 kV and 1000 Hz", "500", "Ω", lambda: supply_ohm(1000, 50)),
    Row(
        "Table II",
        "Resistance of three cables",
        "0.24 0.38 0.51",
        "Ω/km",
        lambda: [skin_ohm(2400, mm2) for mm2, _, _ in CABLES],
        2,
        "With a fitted resistivity. See below",
    ),
    Row(
        "Table II",
        "Their surge impedance",
        "25 29 32",
        "Ω",
        lambda: waves()[0],
        3,
        "L and C are printed with two digits",
    ),
    Row("Table II", "Their phase constant", "0.14 0.13 0.13", "rad/km", lambda: waves()[1]),
    Row(
        "Table II",
        "Their wavelength",
        "45 48 49",
        "km",
        lambda: waves()[2],
        3,
        "L and C are printed with two digits",
    ),
    Row("IV.2 b", "Supply transformer at 6 kV and 2400 Hz", "17", "Ω", lambda: supply_ohm(2400, 6)),
    Row("IV.2 b", "Station A seen from B: R, X", "8 6.2", "Ω", lambda: stations()[1:], 12, NO_CAPACITANCE),
    Row("IV.2 b", "Ratio from B to A", "0.95", "", lambda: stations()[0], 1, NO_CAPACITANCE),
    Row("IV.2 b", "Ratio of a half-loaded transformer", "0.64", "", half_loaded_transformer),
    Row(
        "IV.2 b",
        "Ratio of a feeder at p = 1",
        "0.8",
        "",
        ratio_at_p_of_1,
        16,
        "Misprint: he cites figure 4, but eq. 2 does not give it",
    ),
]
