"""All 4096 states of 12 unequal steps at 1000 frequencies, beside ngspice on the same circuits.

A resistance that grows with frequency would slow ngspice down, so only the load has losses here.
"""

import math
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from benchmarks.baseline import RELEASE, released
from engine.circuit.envelope import envelope
from engine.circuit.switching import settings_of
from engine.circuit.tree import admittance_table, state_at
from tests.engine.plants import circuit_of
from tests.support.cases import bank, load, transformer

# No two subsets give the same output, so no states merge.
STEPS_KVAR = [round(10 + 4 * step + 2**step / 10_000, 4) for step in range(12)]
DETUNING_PCT, LOAD_KW, KVA, UK_PCT = 7, 300, 1000, 6
FREQUENCIES = np.linspace(50, 2500, 1000)
OMEGA, VOLTS = 2 * math.pi * 50, 400
OFF_FARAD = 1e-20
LEAST_TIMES_NGSPICE = 500
# The release has this benchmark too, but no function that times its own side alone.
IN_THE_RELEASE = """
from benchmarks.sweep import *
import timeit
plant = {plant!r}
print(statistics.median(timeit.repeat(lambda: envelope(circuit_of(plant), FREQUENCIES), number=1, repeat=9)))
"""


def netlist(states, output):
    """On the 400 V side, fed with 1 A. A step is switched off by shrinking its capacitor."""
    leakage = UK_PCT / 100 * VOLTS**2 / (KVA * 1000)
    lines = [
        "sweep",
        "I1 0 top AC 1",
        f"LT top bus {leakage / OMEGA}",
        f"R1 bus 0 {VOLTS**2 / LOAD_KW / 1000}",
    ]
    farad = {}
    for step, kvar in enumerate(STEPS_KVAR, start=1):
        capacitor = VOLTS**2 / (kvar * 1000 * (1 - DETUNING_PCT / 100))
        farad[step] = 1 / (OMEGA * capacitor)
        lines += [
            f"L{step} bus n{step} {capacitor * DETUNING_PCT / 100 / OMEGA}",
            f"C{step} n{step} 0 {OFF_FARAD}",
        ]
    lines += [".options noopac", ".save v(top)", ".control", "set filetype=binary", "set appendwrite"]
    before = set()
    for on in states:
        lines += [f"alter C{step} = {farad[step] if step in on else OFF_FARAD}" for step in before ^ on]
        lines += ["ac lin 1000 50 2500", f"write {output} v(top)", "destroy all"]
        before = on
    return "\n".join([*lines, "quit", ".endc", ".end", ""])


def run_ngspice(states):
    """Seconds, and the impedance per unit as frequencies × states."""
    with tempfile.TemporaryDirectory() as folder:
        deck, output = Path(folder, "sweep.cir"), Path(folder, "sweep.raw")
        deck.write_text(netlist(states, output))
        started = time.perf_counter()
        subprocess.run(["ngspice", "-b", str(deck)], check=True, capture_output=True)
        seconds = time.perf_counter() - started
        ohm = np.empty((len(FREQUENCIES), len(states)), dtype=complex)
        with output.open("rb") as raw:
            for column in range(len(states)):
                while raw.readline() not in (b"Binary:\n", b""):
                    pass
                ohm[:, column] = np.frombuffer(raw.read(32 * len(FREQUENCIES)), dtype=complex)[1::2]
    ohm /= (VOLTS / 1000) ** 2
    return seconds, ohm


def main():
    steps = bank(STEPS_KVAR, DETUNING_PCT, quality_factor=1e9)
    plant = [transformer(steps, load(LOAD_KW, min_power_kw=LOAD_KW), kva=KVA, uk=UK_PCT, r_over_x=0)]
    times = []
    for _ in range(9):
        started = time.perf_counter()
        circuit = circuit_of(plant)
        curves = envelope(circuit, FREQUENCIES)
        times.append(time.perf_counter() - started)
    seconds = statistics.median(times)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024

    with released() as release:
        before = float(release.output_of("-c", IN_THE_RELEASE.format(plant=plant)))

    states = [
        set(settings_of(state_at(circuit, column))[0].steps_on) for column in range(circuit.state_count)
    ]
    spice_seconds, spice = run_ngspice(states)
    difference = max(
        np.abs(admittance_table(circuit, FREQUENCIES[rows]) * spice[rows] - 1).max()
        for rows in np.array_split(np.arange(len(FREQUENCIES)), 20)
    )
    for ours, theirs in (
        (curves.least, np.abs(spice).min(axis=1)),
        (curves.greatest, np.abs(spice).max(axis=1)),
    ):
        difference = max(difference, np.abs(ours / theirs - 1).max())

    print(f"{len(states)} states × {len(FREQUENCIES)} frequencies")
    print(f"gridreview  {seconds * 1000:.1f} ms (median of {len(times)}), {megabytes:.0f} MB at most")
    print(f"ngspice     {spice_seconds:.2f} s")
    print(f"{RELEASE}     {before * 1000:.1f} ms, {spice_seconds / before:.0f} times as fast as ngspice")
    print(f"{spice_seconds / seconds:.0f} times as fast; greatest relative difference {difference:.1e}")
    is_fast = spice_seconds / seconds >= LEAST_TIMES_NGSPICE
    return len(states) == 4096 and is_fast and megabytes < 500 and difference < 1e-4


if __name__ == "__main__":
    sys.exit(0 if main() else "A target was missed: 500 times as fast, under 500 MB, equal within 1e-4.")
