"""The calculation in symmetrical components, against ngspice on the three-phase circuit."""

import cmath
import math
import re
import subprocess

import numpy as np
import pytest

from engine.circuit.tree import admittance_in, fully_on
from engine.circuit.unbalanced import one_phase
from tests.engine.plants import circuit_of
from tests.support import needs
from tests.support.cases import PNE, bank, case, finding, line, load, report_of, six_transformers, transformer

HZ = 216.67
KV = 20
LOW_KV = 0.69
N = HZ / 50
OMEGA = 2 * math.pi * HZ
FEED = {"km": 12, "r": 0.3, "x": 0.4}


def furnace(kw=600, **fields):
    """A load between two phases, with the Steinmetz circuit that balances it at full power."""
    balancing = {"capacitor_kvar": kw / math.sqrt(3), "reactor_kvar": kw / math.sqrt(3)}
    return {"type": "phase_load", "power_kw": kw, **balancing, **fields}


def impedance(name, a, b, r, x):
    """The lines of a netlist for r + jx ohms between the nodes a and b."""
    if not x:
        return [f"R{name} {a} {b} {r}"]
    reactive = f"L{name} m{name} {b} {x / OMEGA}" if x > 0 else f"C{name} m{name} {b} {-1 / (x * OMEGA)}"
    return [f"R{name} {a} m{name} {max(r, 1e-8)}", reactive]


def ngspice(folder, clock, kw, balanced, feed_ohm=0j):
    """Each phase's voltage at the connection point and its current, for a symmetrical signal of 1 V.

    The transformer is three ideal windings, Yy0 or Dy, behind its leakage. Below it hang the furnace between
    L1 and L2, a second phase-to-phase load between L2 and L3, and a bank in star.
    """
    deck = ["furnace"]
    square = LOW_KV**2 * 1000  # over kW or kvar, it gives ohms
    for k in range(3):
        deck += [
            f"V{k} s{k} 0 AC 1 {-120 * k}",
            *impedance(f"f{k}", f"s{k}", f"p{k}", feed_ohm.real or 1e-6, feed_ohm.imag),
        ]
        leakage = N * 0.06 * KV**2
        deck += impedance(f"t{k}", f"p{k}", f"h{k}", 0.1 * leakage, leakage)
        # Dy1 takes L1 from L1−L3, and Dy11 from L1−L2.
        other = {0: "0", 1: f"h{(k + 2) % 3}", 11: f"h{(k + 1) % 3}"}[clock]
        ratio = LOW_KV / KV / (math.sqrt(3) if clock else 1)
        deck += [
            f"E{k} e{k} 0 h{k} {other} {ratio}",
            f"Vw{k} e{k} b{k} 0",
            f"F{k} h{k} {other} Vw{k} {ratio}",
        ]
        x_c = square / (150 * 0.93)
        deck += impedance(f"c{k}", f"b{k}", "star", N * 0.07 * x_c / 30, N * 0.07 * x_c - x_c / N)
    deck += [
        "Rstar star 0 1e9",
        *impedance("a", "b0", "b1", square / kw, 0),
        *impedance("o", "b1", "b2", square / 90, 0),
    ]
    if balanced:
        x = square / (600 / math.sqrt(3))
        deck += impedance("bc", "b1", "b2", 0, -x / N) + impedance("ca", "b2", "b0", N * x / 30, N * x)
    vectors = " ".join(f"v(p{k}) i(V{k})" for k in range(3))
    deck += [
        ".options noopac",
        ".control",
        "set numdgt=10",
        f"ac lin 1 {HZ} {HZ}",
        f"print {vectors}",
        "quit",
        ".endc",
        ".end",
        "",
    ]
    (folder / "deck.cir").write_text("\n".join(deck))
    output = subprocess.run(
        [needs.program("ngspice"), "-b", "deck.cir"], cwd=folder, capture_output=True, text=True
    ).stdout
    values = np.array(
        [complex(float(a), float(b)) for a, b in re.findall(r"^[vi]\(\w+\) = (\S+),(\S+)$", output, re.M)]
    )
    return values[0::2], -values[1::2]


def plant(clock, **fields):
    other = {"type": "phase_load", "power_kw": 90, "min_power_kw": 90, "phases": "L2-L3"}
    return transformer(
        furnace(**fields),
        other,
        bank([150], switching="fixed"),
        kva=1000,
        uk=6,
        kv=LOW_KV,
        clock_number=clock,
    )


@pytest.mark.parametrize("clock", [0, 1, 11])
def test_each_phase_agrees_with_ngspice(tmp_path, clock):
    volts, amperes = ngspice(tmp_path, clock, 600, balanced=True)
    for phase in range(3):
        circuit = one_phase(circuit_of([plant(clock)]), phase)
        ours = admittance_in(circuit, [fully_on(circuit)], np.array([HZ]))[0, 0] / KV**2
        assert ours == pytest.approx(amperes[phase] / volts[phase], rel=1e-5)


def test_the_findings_take_the_worst_phase_and_state_that_ngspice_finds(tmp_path):
    states = [(kw, balanced) for kw in np.linspace(150, 600, 5) for balanced in (False, True)]
    feed_ohm = FEED["km"] * complex(FEED["r"], FEED["x"] * N)
    direct = np.array([ngspice(tmp_path, 11, *state) for state in states])
    fed = np.array([ngspice(tmp_path, 11, *state, feed_ohm) for state in states])
    grid = {
        "feed": [line(**FEED)],
        "measured_level_pct": 2,
        "operate_level_pct": 0.8,
        "transmitter": {"level_pct": 2},
    }
    report = report_of(case(plant(11), kva=1000, hz=HZ, rulebook=PNE, grid=grid))

    factors = abs(direct[:, 0] / direct[:, 1]) / KV**2
    factor = finding(report, "impedance_factor")
    assert factor.value == pytest.approx(factors.min(), rel=1e-5)
    assert f"Phase L{factors.min(axis=0).argmin() + 1} decides" in factor.message
    assert finding(report, "lowest_level").value == pytest.approx(2 * abs(fed[:, 0]).min(), rel=1e-5)
    assert finding(report, "highest_level").value == pytest.approx(2 * abs(fed[:, 0]).max(), rel=1e-5)
    signal_volts = 0.02 * KV * 1000 / math.sqrt(3)
    assert finding(report, "transmitter_load").value == pytest.approx(
        signal_volts * abs(fed[:, 1]).max(), rel=1e-5
    )


@pytest.mark.parametrize("phases", ["L1-L2", "L2-L3", "L3-L1"])
def test_a_steinmetz_circuit_is_a_symmetrical_resistance_at_50_hz(phases):
    for phase in range(3):
        circuit = one_phase(circuit_of([furnace(phases=phases, quality_factor=1e9)]), phase)
        admittance = admittance_in(circuit, [fully_on(circuit)], np.array([50.0]))[0, 0]
        assert cmath.isclose(admittance, 0.6, abs_tol=1e-6)


def test_a_missing_clock_number_is_asked_for():
    factor = finding(report_of(case(transformer(furnace()))), "impedance_factor")
    assert factor.status == "review"
    assert factor.missing == ["installation.equipment[0].clock_number"]


def test_a_furnace_beside_a_large_site_is_exact_but_within_it_is_for_the_engineer():
    beside = finding(report_of(case(plant(1), *six_transformers(), kva=60_000, hz=HZ)), "impedance_factor")
    within = finding(
        report_of(case(line(plant(1), *six_transformers(), load(1)), kva=60_000, hz=HZ)), "impedance_factor"
    )
    assert beside.status == "pass"
    assert not beside.bound
    assert within.status == "review"
