"""Whole reports, remedies included, through `gridreview assess` and with its start-up. It takes two minutes.

The verdict's time is that of a worker, which has started already: from the case's document to the verdict.
"""

import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.baseline import CURRENT, RELEASE, released
from engine import assess, parse_case
from engine.progress import listening
from tests.support import cases
from tests.support.cases import case, figure_4_1, line, power_station, six_transformers

RUNS = 5
MOST_SECONDS_TO_THE_VERDICT = 0.5
KNOWN_GRID = {"short_circuit_mva": 250}


def different_substations():
    """Twenty times the six transformers, with other loads, motors, steps and impedances in each."""
    chance = random.Random(1)
    for number, usual in enumerate(six_transformers() * 20):
        kva, step = usual["rated_kva"], 25 + number % 7
        yield cases.transformer(
            cases.load(round(chance.uniform(0.5, 0.8) * kva), cos_phi=round(chance.uniform(0.8, 0.95), 2)),
            cases.motor(round(chance.uniform(0.08, 0.12) * kva), count=3),
            cases.bank([step, 2 * step, 4 * step, 4 * step, 8 * step], usual["equipment"][2]["detuning_pct"]),
            kva=kva,
            uk=round(chance.uniform(5.5, 6.5), 2),
        )


# Each site, with the seconds that its whole report may take.
SITES = {
    "one transformer": (figure_4_1(7, grid=KNOWN_GRID), 2),
    "power station": (power_station(km=20), None),
    "six transformers": (case(*six_transformers(), kva=5236, hz=216.67), 1),
    "the same behind a cable": (
        case(line(*six_transformers(), km=3, c_nf_per_km=400), kva=5236, hz=216.67, grid=KNOWN_GRID),
        None,
    ),
    "480 elements, 6 kinds of branch": (
        case(*six_transformers() * 20, kva=104_720, hz=216.67, grid=KNOWN_GRID),
        3,
    ),
    "480 elements, 120 different branches": (
        case(*different_substations(), kva=104_720, hz=216.67, grid=KNOWN_GRID),
        3,
    ),
}


class VerdictIsKnownError(Exception):
    """Ends an assessment at its verdict."""


class UntilTheVerdict:
    def on_step(self, step):
        pass

    def on_verdict(self, verdict):
        raise VerdictIsKnownError


def seconds_to_the_verdict(document):
    started = time.perf_counter()
    try:
        with listening(UntilTheVerdict()):
            assess(parse_case(document))
    except VerdictIsKnownError:
        return time.perf_counter() - started
    raise AssertionError("No verdict was announced.")


def seconds_for_the_report(tree, path):
    started = time.perf_counter()
    subprocess.run([tree.command, "assess", path, "--json"], check=True, capture_output=True)
    return time.perf_counter() - started


def main():
    CURRENT.output_of("-m", "compileall", "-q", "config", "engine")  # as pip does with a package
    met = True
    with released() as release, tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.json")
        for name, (document, most_seconds) in SITES.items():
            path.write_text(json.dumps(document))
            verdict = statistics.median(seconds_to_the_verdict(document) for _ in range(RUNS))
            whole = statistics.median(seconds_for_the_report(CURRENT, path) for _ in range(RUNS))
            before = seconds_for_the_report(release, path)
            print(
                f"{name:38} verdict {verdict:.2f} s (target {MOST_SECONDS_TO_THE_VERDICT}), "
                f"whole {whole:.2f} s (target {most_seconds or 'none'}), "
                f"{RELEASE} {before:.2f} s: {before / whole:.1f} times as fast"
            )
            met &= verdict <= MOST_SECONDS_TO_THE_VERDICT and whole <= (most_seconds or whole)
    return met


if __name__ == "__main__":
    sys.exit(0 if main() else "A target was missed.")
