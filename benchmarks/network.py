"""All levels of a 20 kV network at 200 frequencies, beside OpenDSS on the same single-phase circuit."""

import math
import resource
import statistics
import sys
import time

import numpy as np
from dss import dss

from engine.propagation.equations import Equations
from engine.propagation.sweeps import signal
from engine.propagation.topology import Topology
from tests.support.networks import LINE, LOAD, network_of, rows

HZ = np.linspace(110, 2100, 200)
FEEDER = 100  # buses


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


def ours(tables, runs):
    network, times = network_of(**tables), []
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


def main():
    holds, small = True, {}
    for shape, target in (("bushy", 20), ("chained", 10)):
        tables = tables_of(10_000, shape)
        (small[shape], ratio), (seconds, theirs) = ours(tables, 5), opendss(tables)
        difference = (np.abs(ratio - theirs) / theirs.max(axis=0)).max()
        print(
            f"{shape}, 10,000 buses: {small[shape]:.3f} s; OpenDSS {seconds:.1f} s; "
            f"{seconds / small[shape]:.0f} times as fast; greatest difference {difference:.1e}"
        )
        holds &= seconds / small[shape] >= target and difference < 2e-3
    for shape, before in small.items():
        seconds = ours(tables_of(100_000, shape), 3)[0]
        print(f"{shape}, 100,000 buses: {seconds:.2f} s, {seconds / before:.1f} times as long")
        holds &= seconds / before < 13
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"{megabytes:.0f} MB at most")
    return holds and megabytes < 4000


if __name__ == "__main__":
    sys.exit(0 if main() else "A target was missed: 20 and 10 times OpenDSS, about 12 times as long, 4 GB.")
