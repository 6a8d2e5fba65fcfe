"""The check figures of A. Goldstein, Bulletin SEV 45 (1954), no. 9."""

import math
from typing import NamedTuple

import numpy as np
import pytest

from engine.propagation.equations import Equations
from engine.propagation.sweeps import signal
from engine.propagation.topology import Topology
from tests.support.networks import LINE, LOAD, TRANSFORMER, network_of, rows

MAINS_OMEGA = 100 * math.pi


class Solved(NamedTuple):
    levels: dict[str, float]
    ohm: float | None  # None where the transmitter sits on a short circuit


def solved(hz, kv, lines=(), **tables):
    """The levels by bus, and the impedance in ohms that a transmitter at A sees.

    `kv` is the voltage of the two buses A and B, or a dict that gives each its own.
    """
    kv_of = kv if isinstance(kv, dict) else {"A": kv, "B": kv}
    network = network_of(buses=rows(("bus", "kv"), *kv_of.items()), lines=lines, **tables)
    found = signal(Equations(Topology.of(network), 0, "parallel"), np.array([float(hz)]))
    levels = dict(zip(kv_of, found.ratio[:, 0], strict=True))
    if found.admittance is None:
        return Solved(levels, ohm=None)
    return Solved(levels, ohm=kv_of["A"] ** 2 / found.admittance[0])


def mv_cable(km, **more):
    return [rows(LINE, (1, "A", "B", km, 0, MAINS_OMEGA * 0.25e-3, 310))[0] | more]


@pytest.mark.parametrize(("hz", "ratio", "measured"), [(2400, 0.925, 0.92), (4800, 0.771, 0.75)])
def test_an_evenly_loaded_feeder(hz, ratio, measured):
    feeder = rows((*LINE, "load_kw"), (1, "A", "B", 0.45, 0, MAINS_OMEGA * 0.33e-3, 0, 1000 * 0.45 * 0.38**2))
    levels, ohm = solved(hz, 0.38, feeder)
    g = np.sqrt(1j) * 0.45 * math.sqrt(2 * math.pi * hz * 0.33e-3)
    assert levels["B"] == pytest.approx(ratio, abs=0.001)
    assert levels["B"] == pytest.approx(measured, rel=0.03)
    assert ohm == pytest.approx(abs(g / np.tanh(g)) / 0.45)


def test_at_the_highest_useful_frequency_the_ratio_is_0_926():
    feeder = rows((*LINE, "load_kw"), (1, "A", "B", 1, 0, 0.1, 0, 160))
    assert solved(500, 0.4, feeder).levels["B"] == pytest.approx(0.926, abs=0.001)


def test_a_loaded_transformer():
    tables = {
        "transformers": rows((*TRANSFORMER, "r_over_x"), (1, "A", "B", 400, 5, 0)),
        "loads": rows(LOAD, ("B", 200)),
    }
    assert solved(2400, {"A": 6, "B": 0.4}, **tables).levels["B"] == pytest.approx(0.64, abs=0.001)


def test_the_upper_side_of_the_supply_transformer_counts_as_shorted():
    supply = rows((*TRANSFORMER, "r_over_x"), (1, "B", "A", 10_000, 10, 0))
    levels, ohm = solved(1000, {"A": 50, "B": 150}, transformers=supply)
    assert levels["B"] == 0
    assert ohm == pytest.approx(500)


def test_an_mv_cable_has_its_surge_impedance_and_wavelength():
    wavelength = 1 / (2400 * math.sqrt(0.25e-3 * 0.31e-6))
    levels, ohm = solved(2400, 6, mv_cable(wavelength / 8))
    assert wavelength == pytest.approx(47, rel=0.01)
    assert 2 * math.pi / wavelength == pytest.approx(0.133, rel=0.01)
    assert ohm == pytest.approx(28.4, rel=1e-3)
    assert levels["B"] == pytest.approx(math.sqrt(2), rel=1e-3)


@pytest.mark.parametrize("km", [0.1, 3, 11, 20, 40])
def test_an_unloaded_cable_raises_the_level(km):
    angle = 2 * math.pi * 2400 * km * math.sqrt(0.25e-3 * 0.31e-6)
    assert solved(2400, 6, mv_cable(km)).levels["B"] == pytest.approx(1 / abs(math.cos(angle)))


def test_stations_a_to_b():
    kw = 36_000 / 12
    kvar = 36_000 / 17.3 * 2400 / 50
    station = rows(LOAD, ("B", kw, kw / math.hypot(kw, kvar)))
    levels, ohm = solved(2400, 6, mv_cable(0.6, count=3), loads=station)
    assert levels["B"] == pytest.approx(0.959, rel=1e-3)
    assert ohm == pytest.approx(abs(8.93 + 6.05j), rel=1e-3)


def test_cable_constants_from_geometry():
    shape = {"conductor_mm": 11.3, "spacing_mm": 15.4, "sheath_mm": 34, "permittivity": 3.5}
    cable = rows(LINE[:5], (1, "A", "B", 1, 0.16))[0] | shape
    branches = network_of(buses=rows(("bus", "kv"), ("A", 1), ("B", 1)), lines=[cable]).branches
    r = 15.4 / math.sqrt(3)  # from the cable's axis to a conductor's
    sheath = 34 / 2
    farad = 3.5e-6 / 9 / math.log(12 * r**2 * (sheath**2 - r**2) ** 3 / (11.3**2 * (sheath**6 - r**6)))
    assert branches.x[0] / MAINS_OMEGA == pytest.approx(0.25e-3, rel=0.005)
    assert branches.b[0] / MAINS_OMEGA == pytest.approx(farad)


@pytest.mark.parametrize(("hz", "ohm"), [(2400, 0.38), (200, 0.16)])
def test_the_skin_effect_gives_table_2_and_never_less_than_direct_current(hz, ohm):
    wire = rows((*LINE, "conductor_mm"), (1, "A", "B", 1, 0.16, 0, 0, 11.3))
    load_ohm = 1  # 10 kW at 100 V
    assert solved(hz, 0.1, wire, loads=rows(LOAD, ("B", 10))).ohm - load_ohm == pytest.approx(ohm, rel=0.02)
