"""A pipe's voltage to soil beside the same study of a cable, with every fault position from both ends."""

import resource
import sys

from benchmarks.interference import document, seconds_for, whole_report
from engine import assess, parse_case
from tests.support.studies import pipeline

MOST_TIMES_THE_CABLE = 3
MOST_GROWTH = 15
MOST_MEGABYTES = 1000
# The pipe has about 4000 V in a fault. The limit decides how much work the remedies take.
FAULT_LIMITS_V = {"keeps its limit": 10_000, "fails": 3000, "fails by far": 1000}


def as_pipeline(of_cable, fault_limit_v):
    limits = {"fault_limit_v": fault_limit_v, "normal_limit_v": 1000, "corrosion_limit_v": None}
    return of_cable | {"target": pipeline(target={"route": of_cable["target"]["route"], **limits})}


def main():
    ratios, growths = [], []
    for method in ("te1", "integral"):
        short, long = document(100, method), document(1000, method)
        cable_s = seconds_for(whole_report, short, runs=5)
        print(f"{method}: a cable of 100 km takes {cable_s:.2f} s")
        for name, limit_v in FAULT_LIMITS_V.items():
            short_s = seconds_for(whole_report, as_pipeline(short, limit_v), runs=5)
            long_s = seconds_for(whole_report, as_pipeline(long, limit_v))
            remedies = [each.kind for each in assess(parse_case(as_pipeline(short, limit_v))).remedies]
            ratios.append(short_s / cable_s)
            growths.append(long_s / short_s)
            print(
                f"  a pipe that {name}:",
                f"{short_s:.2f} s, {ratios[-1]:.1f} × the cable;",
                f"1000 km {long_s:.1f} s, × {growths[-1]:.1f}; remedies: {', '.join(remedies) or 'none'}",
            )
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"Memory: {megabytes:.0f} MB")
    return max(ratios) <= MOST_TIMES_THE_CABLE and max(growths) <= MOST_GROWTH and megabytes < MOST_MEGABYTES


if __name__ == "__main__":
    sys.exit(
        0 if main() else "A target was missed: 3 times the cable, 15 times for ten times the length, 1 GB."
    )
