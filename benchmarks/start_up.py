"""`gridreview assess` on one transformer, where starting takes longer than calculating. It takes 40 s.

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


def seconds_for(tree, arguments):
    started = time.perf_counter()
    subprocess.run([tree.command, *arguments], check=True, capture_output=True)
    return time.perf_counter() - started


def medians(trees, document, language):
    """The median wall time of each tree. The first round only fills the system's file cache."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.json")
        path.write_text(json.dumps(document))
        arguments = ["assess", path, "--language", language]
        rounds = [[seconds_for(tree, arguments) for tree in trees] for _ in range(1 + RUNS)]
    return [statistics.median(times) for times in zip(*rounds[1:], strict=True)]


def main():
    CURRENT.output_of("-m", "compileall", "-q", "config", "engine")  # as pip does with a package
    shares = {}
    with released() as release:
        for name, (document, language) in CASES.items():
            before, now = medians([release, CURRENT], document, language)
            shares[name] = now / before
            target = f" (target: at most {GREATEST_SHARE})" if name == JUDGED else ""
            print(f"{name:24} {now:.3f} s, {RELEASE} {before:.3f} s: {shares[name]:.2f} of it{target}")
    return shares[JUDGED] <= GREATEST_SHARE


if __name__ == "__main__":
    sys.exit(0 if main() else f"The target was missed: half the time of {RELEASE}.")
