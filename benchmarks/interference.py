"""Two long routes in degrees, with every fault position."""

import resource
import statistics
import sys
import time

import numpy as np

from engine import assess, parse_case
from engine.interference.exposure import exposures_of
from engine.interference.findings import emf_findings
from engine.interference.induction import Induction
from tests.support.studies import MAST, diagram, fault, overhead, study, winding

DEGREES_PER_METRE = 1 / 74_500, 1 / 111_200  # at 48° north


def document(km, method):
    """20 vertices a km. The routes cross about twice in each km, which is the costly case."""
    source, target = (
        (np.array(winding(km, 20 * km, seed)) * DEGREES_PER_METRE + (5, 48)).tolist() for seed in (1, 2)
    )
    end = 1.2 * km
    fed = fault(None, from_start=diagram((0, 12), (end, 2)), from_end=diagram((0, 3), (end, 20)))
    line = overhead(route=source, fault=fed, normal={"current_ka": 1, "phases_m": MAST})
    return study(line, target={"route": target}, crs="EPSG:4326", method=method)


def one_method(given):
    case = parse_case(given)
    emf_findings(Induction(case, exposures_of(case), case.method))


def whole_report(given):
    assess(parse_case(given)).to_document()


def seconds_for(work, given, runs=3):
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        work(given)
        times.append(time.perf_counter() - started)
    return statistics.median(times)


def main():
    seconds, megabytes = {}, {}
    for km in (100, 1000):
        seconds[km] = {
            method: seconds_for(one_method, document(km, method)) for method in ("te1", "integral")
        }
        seconds[km]["whole report"] = seconds_for(whole_report, document(km, "te1"))
        megabytes[km] = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
        print(
            f"{km:5} km",
            *(f"{name} {s:.2f} s," for name, s in seconds[km].items()),
            f"{megabytes[km]:.0f} MB",
        )
    growth = {name: seconds[1000][name] / taken for name, taken in seconds[100].items()}
    print("Ten times the length:", *(f"{name} × {times:.1f}" for name, times in growth.items()))
    fast = seconds[100]["te1"] < 1 and seconds[100]["integral"] < 10
    return fast and megabytes[100] < 1000 and max(growth.values()) < 13


if __name__ == "__main__":
    sys.exit(0 if main() else "A target was missed: te1 under 1 s, integral under 10 s, 1 GB, linear growth.")
