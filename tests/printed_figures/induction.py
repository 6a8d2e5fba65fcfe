"""SfB TE 1 (2024) and TE 3 (2005)."""

import math
from functools import cache

import numpy as np
from scipy.optimize import brentq

from engine.interference.coupling import mean_v_per_ka_km
from engine.interference.remedies.main_cable import LOOP_H_PER_KM
from engine.interference.three_phase import three_phase_v_per_ka_km
from tests.printed_figures.row import Row
from tests.printed_figures.te_1_tables import A4_1, A4_2, A4_3, DISTANCES_M, SPACINGS_CM
from tests.support.cases import report_of
from tests.support.studies import table_3_1


@cache
def worked():
    return report_of(table_3_1()).curves.sources[0].table


def coupling(table, hz, soil_ohm_m):
    ends = [(near, far) for far, cells in table.items() for near in DISTANCES_M[: len(cells.split())]]
    return mean_v_per_ka_km(*np.array(ends, dtype=float).T, 1, hz, soil_ohm_m)


def flat_cable_v():
    """At 100 A, with the target in the plane of the cores."""

    def volts(metres, apart):
        cores = [[-apart, 0], [0, 0], [apart, 0]]
        place = np.array([float(metres)])
        return 0.1 * abs(three_phase_v_per_ka_km(place, place, 0, cores, [], 50, 50)[0])

    return [volts(m, cm / 100) for m, cells in A4_3.items() for cm in SPACINGS_CM[: len(cells.split())]]


def equivalent_m(near, far):
    def mean(start, end):
        return mean_v_per_ka_km(np.array([start]), np.array([end]), 1, 50, 50)[0]

    return brentq(lambda metres: mean(metres, metres) - mean(near, far), near, far)


def cells_of(table):
    return " ".join(table.values())


WORKED, COUPLING = "Table 3-1", "V/(kA·km)"
FIRST_FACTOR = "The first is rounded up"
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
