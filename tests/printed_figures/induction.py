"""SfB TE 1 (2024) and TE 3 (2005)."""

import math
from functools import cache

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import kv

from engine.interference.coupling import mean_v_per_ka_km
from engine.interference.remedies.main_cable import LOOP_H_PER_KM
from engine.interference.three_phase import three_phase_v_per_ka_km
from tests.printed_figures.row import Row
from tests.printed_figures.te_1_tables import A4_1, A4_2, A4_2_PARALLEL, A4_3, DISTANCES_M, SPACINGS_CM
from tests.support.cases import report_of
from tests.support.studies import table_3_1


@cache
def worked():
    """Returns our table of sections for the worked example."""
    return report_of(table_3_1()).curves.sources[0].table


def coupling(table, hz, soil_ohm_m):
    """Returns our coupling for each cell of table A4-1 or A4-2."""
    ends = [(near, far) for far, cells in table.items() for near in DISTANCES_M[: len(cells.split())]]
    return mean_v_per_ka_km(*np.array(ends, dtype=float).T, 1, hz, soil_ohm_m)


def flat_cable_v():
    """Returns our V/km for each cell of table A4-3: at 100 A, with the target in the plane of the cores."""

    def volts(metres, apart):
        cores = [[-apart, 0], [0, 0], [apart, 0]]
        place = np.array([float(metres)])
        return 0.1 * abs(three_phase_v_per_ka_km(place, place, 0, cores, [], 50, 50)[0])

    return [volts(m, cm / 100) for m, cells in A4_3.items() for cm in SPACINGS_CM[: len(cells.split())]]


def equivalent_m(near, far):
    """Returns the distance at which a parallel section couples as much as this oblique one."""

    def mean(start, end):
        return mean_v_per_ka_km(np.array([start]), np.array([end]), 1, 50, 50)[0]

    return brentq(lambda metres: mean(metres, metres) - mean(near, far), near, far)


def carson_to_5_pct_further(metres):
    """Returns the mean coupling in V/(kA·km) from this distance to 1.05 times it, at 16⅔ Hz and 30 Ω·m.

    It is Carson's integral for two lines at ground level, in its closed form ρ/(πa²) · [1 − γa K₁(γa)].
    That is not what the engine uses for table A4-2, but it reproduces most of its cells for parallel lines.
    """
    soil_ohm_m = 30
    omega = 2 * math.pi * 50 / 3
    gamma = np.sqrt(1j * omega * 4e-7 * math.pi / soil_ohm_m)

    def v_per_ka_km(a):
        return 1e6 * abs(soil_ohm_m / (math.pi * a**2) * (1 - gamma * a * kv(1, gamma * a)))

    integral, _error = quad(v_per_ka_km, metres, 1.05 * metres)
    return integral / (0.05 * metres)


def parallel_cells_row(what, distances_m, tolerance_pct, remark):
    """Returns a row that sets these cells of table A4-2 beside `carson_to_5_pct_further`."""
    printed = " ".join(A4_2_PARALLEL[metres] for metres in distances_m)

    def calculate():
        return [carson_to_5_pct_further(metres) for metres in distances_m]

    return Row("Table A4-2", what, printed, COUPLING, calculate, tolerance_pct, remark)


def cells_of(table):
    return " ".join(table.values())


WORKED = "Table 3-1"
COUPLING = "V/(kA·km)"
FIRST_FACTOR = "The first is rounded up"
NEARLY_FITTING_M = (15, 150, 200, 1000, 2000)
FITTING_M = [metres for metres in DISTANCES_M if metres not in (*NEARLY_FITTING_M, 1200)]
BY_CARSON = "By Carson's integral from a to 1.05 a, not by the engine"
TE_1_ROWS = [
    Row(
        WORKED,
        "Coupling, section 1",
        "208",
        COUPLING,
        lambda: worked().v_per_ka_km[0],
        4,
        "Misprint: table A4-1 has 215.4 for these 10 to 40 m, and 207.7 in the next column",
    ),
    Row(WORKED, "Coupling, sections 2 to 5", "176 150 118 127", COUPLING, lambda: worked().v_per_ka_km[1:]),
    Row(WORKED, "Product of the factors", "0.135 0.225 0.225 0.09 0.158", "", lambda: worked().product),
    Row(
        WORKED,
        "Reciprocal sum",
        "0.156 0.196 0.196 0.131 0.153",
        "",
        lambda: worked().reciprocal,
        0.6,
        FIRST_FACTOR,
    ),
    Row(WORKED, "Factor used", "0.156 0.225 0.225 0.131 0.158", "", lambda: worked().used, 0.6, FIRST_FACTOR),
    Row(WORKED, "Voltage, section 1", "13.0", "V/kA", lambda: worked().v_per_ka[0], 3, "From the misprint"),
    Row(
        WORKED,
        "Voltage, sections 2 to 5",
        "39.6 11.8 1.8 8.0",
        "V/kA",
        lambda: worked().v_per_ka[1:],
        0.3,
        "From rounded parts",
    ),
    Row(WORKED, "Total", "74.2", "V/kA", lambda: worked().total_v_per_ka, 0.5, "From the misprint"),
    Row(
        "Annex 1",
        "Mean distance for 30 to 200 m",
        "100",
        "m",
        lambda: equivalent_m(30, 200),
        3,
        "Read off a graph",
    ),
    Row(
        "Table A4-1",
        "Coupling at 50 Hz",
        cells_of(A4_1),
        COUPLING,
        lambda: coupling(A4_1, 50, 50),
        4.5,
        "See below",
    ),
    Row(
        "Table A4-2",
        "Coupling at 16.7 Hz",
        cells_of(A4_2),
        COUPLING,
        lambda: coupling(A4_2, 16.7, 30),
        7.5,
        "See below",
    ),
    parallel_cells_row("Parallel lines, but for the next two rows", FITTING_M, None, BY_CARSON),
    parallel_cells_row("Parallel at 15, 150, 200, 1000 and 2000 m", NEARLY_FITTING_M, 2.5, BY_CARSON),
    parallel_cells_row("Parallel at 1200 m", [1200], 7.5, f"{BY_CARSON}. Its row is damaged"),
    Row(
        "Table A4-3",
        "Flat cable at 100 A",
        cells_of(A4_3),
        "V/km",
        flat_cable_v,
        0.2,
        "Two cells have 6.04 for 6.046",
    ),
]

TE_3_ROWS = [
    Row(
        "Annex 7",
        "Reactance of the cable's loop at 50 and 16.7 Hz",
        "0.628 0.210",
        "Ω/km",
        lambda: [2 * math.pi * hz * LOOP_H_PER_KM for hz in (50, 16.7)],
    ),
]
