"""All levels of a 20 kV network at 200 frequencies, beside OpenDSS on the same single-phase circuit.

The machine's speed drifts, so the programs take turns, and each figure is the median over those rounds. It
takes under two minutes.
"""

import math
import resource
import statistics
import sys
import time

import numpy as np
from dss import dss

from benchmarks.baseline import RELEASE, released
from engine.propagation.equations import Equations
from engine.propagation.sweeps import signal
from engine.propagation.topology import Topology
from tests.support.networks import LINE, LOAD, network_of, rows

HZ = np.linspace(110, 2100, 200)
FEEDER = 100  # buses
ROUNDS = 3
LEAST_TIMES_OPENDSS = 40
MOST_GROWTH = 12  # of the time, for ten times the buses
MOST_DIFFERENCE = 2e-3  # of the highest level, since OpenDSS lumps each line
MOST_MEGABYTES = 4000
# The release has this benchmark too, with the same networks and the same timed work.
IN_THE_RELEASE = "from benchmarks.network import *; print(ours(tables_of(10_000, {shape!r}), 5)[0])"


def tables_of(size, shape):
    """A bus hangs on any earlier one of its feeder, or if chained on the last. Ties join the feeders."""
    rng = np.random.default_rng(size)
    pairs = []
    for bus in range(1, size):
        first = bus - (bus - 1) % FEEDER
        parent = bus - 1 if shape == "chained" else int(rng.integers(first, max(bus, first + 1)))
        # Ten feeders leave each station, and the stations hang on the transmitter's busbar.
        station = first - (first - 1) % (10 * FEEDER)
        pairs.append((parent if bus > first else station if first > station else 0, bus))
        if bus > FEEDER and bus % FEEDER == 0:
            pairs.append((bus - FEEDER, bus))
    lengths = rng.uniform(0.05, 0.3, len(pairs)).round(4).tolist()
    return {
        "buses": rows(("bus", "kv"), *((bus, 20) for bus in range(size))),
        "lines": rows(LINE, *((n, *pair, lengths[n], 0.2, 0.12, 280) for n, pair in enumerate(pairs))),
        "loads": rows(LOAD, *((bus, int(rng.integers(5, 40)), 0.95) for bus in range(1, size))),
    }


def ours(network, runs):
    """The median seconds from the network's tables to all levels, and those levels."""
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        ratio = signal(Equations(Topology.of(network), 0, "parallel"), HZ).ratio
        times.append(time.perf_counter() - started)
    return statistics.median(times), ratio


def opendss(tables):
    """The transmitter is a current into a tiny impedance, and levels are taken over that of its bus."""
    script = [
        "clear",
        "set defaultbasefrequency=50",
        "new circuit.c phases=1 bus1=b0 basekv=11.547 z1=[1e-6,1e-6] z0=[1e-6,1e-6]",
    ]
    for line in tables["lines"]:
        script.append(
            "new line.l{line} phases=1 bus1=b{from_bus} bus2=b{to_bus} length={length_km} "
            "rmatrix=[{r_ohm_per_km}] "
            "xmatrix=[{x_ohm_per_km}] cmatrix=[{c_nf_per_km}] rg=0 xg=0".format(**line)
        )
    for load in tables["loads"]:
        ohm = 400_000 / load["power_kw"]
        reactance = ohm / math.tan(math.acos(load["cos_phi"]))
        script.append(f"new reactor.r{load['bus']} phases=1 bus1=b{load['bus']} r=0 x={reactance} rp={ohm}")
    dss.Text.Commands([*script, "new isource.i phases=1 bus1=b0 amps=1e6", "set mode=direct", "solve"])
    circuit, volts, seconds = dss.ActiveCircuit, [], 0.0
    for hz in HZ:
        started = time.perf_counter()
        dss.Text.Commands([f"isource.i.frequency={hz}", f"set frequency={hz}", "solve"])
        volts.append(circuit.AllBusVmag)
        seconds += time.perf_counter() - started
    ordered = np.array(volts).T[np.argsort([int(name[1:]) for name in circuit.AllBusNames])]
    return seconds, ordered / ordered[0]


def beside_opendss(shape, release):
    """Print how 10,000 buses compare with OpenDSS and with the release. Returns whether the targets hold."""
    tables = tables_of(10_000, shape)
    network = network_of(**tables)
    rounds = []
    for _ in range(ROUNDS):
        before, _levels = ours(network, 5)
        of_opendss, theirs = opendss(tables)
        after, levels = ours(network, 5)
        of_release = float(release.output_of("-c", IN_THE_RELEASE.format(shape=shape)))
        seconds = (before + after) / 2
        rounds.append((seconds, of_opendss, of_opendss / seconds, of_release, of_opendss / of_release))
    seconds, of_opendss, times, of_release, release_times = np.median(rounds, axis=0)
    difference = (np.abs(levels - theirs) / theirs.max(axis=0)).max()
    print(
        f"{shape}, 10,000 buses: {seconds:.3f} s; OpenDSS {of_opendss:.1f} s; "
        f"{times:.1f} times as fast (target {LEAST_TIMES_OPENDSS}); "
        f"{RELEASE} {of_release:.3f} s, {release_times:.1f} times as fast; "
        f"greatest difference {difference:.1e} (at most {MOST_DIFFERENCE})"
    )
    return times >= LEAST_TIMES_OPENDSS and difference < MOST_DIFFERENCE


def at_ten_times_the_size(shape):
    """Print how the time grows from 10,000 to 100,000 buses. Returns whether the target holds."""
    small, large = (network_of(**tables_of(size, shape)) for size in (10_000, 100_000))
    rounds = [(ours(small, 5)[0], ours(large, 1)[0]) for _ in range(3 * ROUNDS)]
    seconds = statistics.median(of_large for _of_small, of_large in rounds)
    growth = statistics.median(of_large / of_small for of_small, of_large in rounds)
    print(f"{shape}, 100,000 buses: {seconds:.2f} s, {growth:.1f} times as long (at most {MOST_GROWTH})")
    return growth <= MOST_GROWTH


def main():
    shapes = "bushy", "chained"
    with released() as release:
        holds = [beside_opendss(shape, release) for shape in shapes]
    holds += [at_ten_times_the_size(shape) for shape in shapes]
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{megabytes:.0f} MB at most (target {MOST_MEGABYTES})")
    return all(holds) and megabytes < MOST_MEGABYTES


if __name__ == "__main__":
    sys.exit(0 if main() else "A target was missed.")
