"""`gridreview assess` on one transformer, where starting takes longer than calculating. It takes 45 s.

The checkout and the earlier release take turns, so that a busy moment of the machine hits both.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from benchmarks.baseline import CURRENT, RELEASE, released
from tests.support.cases import figure_4_1

RUNS = 9
GREATEST_SHARE = 0.5  # of the release's time
KNOWN_GRID = {"short_circuit_mva": 250}
FAILING = figure_4_1(7, grid=KNOWN_GRID)
JUDGED = "failing, with remedies"
CASES = {
    JUDGED: (FAILING, "en"),
    "passing": (figure_4_1(14, grid=KNOWN_GRID), "en"),
    "failing, in German": (FAILING, "de"),
}
# What no change to the engine can save: starting Python, importing numpy and pydantic, and one model.
LIBRARIES_ALONE = [
    sys.executable,
    "-c",
    "from config.commands.single_run import tune_for_a_single_run; tune_for_a_single_run(); "
    "import argparse, numpy, pydantic; pydantic.create_model('One', value=(float, 0))()",
]


def seconds_for(command):
    started = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True)
    return time.perf_counter() - started


def medians(*commands):
    """The median wall time of each command. The first round only fills the system's file cache."""
    rounds = [[seconds_for(command) for command in commands] for _ in range(1 + RUNS)]
    return [statistics.median(times) for times in zip(*rounds[1:], strict=True)]


def main():
    CURRENT.output_of("-m", "compileall", "-q", "config", "engine")  # as pip does with a package
    shares = {}
    with released() as release, tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.json")
        for name, (document, language) in CASES.items():
            path.write_text(json.dumps(document))
            arguments = ["assess", path, "--language", language]
            before, now, libraries = medians(
                [release.command, *arguments], [CURRENT.command, *arguments], LIBRARIES_ALONE
            )
            shares[name] = now / before
            target = f" (target: at most {GREATEST_SHARE})" if name == JUDGED else ""
            print(f"{name:24} {now:.3f} s, {RELEASE} {before:.3f} s: {shares[name]:.2f} of it{target}")
            print(f"{'':24} {libraries:.3f} s for the libraries alone: {libraries / before:.2f} of it")
    return shares[JUDGED] <= GREATEST_SHARE


if __name__ == "__main__":
    sys.exit(0 if main() else f"The target was missed: half the time of {RELEASE}.")
