"""Whole reports, remedies included, through `gridreview assess` and with its start-up."""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.support.cases import case, figure_4_1, line, power_station, six_transformers

COMMAND = Path(sys.executable).with_name("gridreview")
KNOWN_GRID = {"short_circuit_mva": 250}
SITES = {
    "one transformer, failing": figure_4_1(7, grid=KNOWN_GRID),
    "power station, failing": power_station(km=20),
    "six transformers": case(*six_transformers(), kva=5236, hz=216.67),
    "the same behind a cable, with the grid known": case(
        line(*six_transformers(), km=3, c_nf_per_km=400), kva=5236, hz=216.67, grid=KNOWN_GRID
    ),
    "120 transformers, 480 elements": case(*six_transformers() * 20, kva=104_720, hz=216.67, grid=KNOWN_GRID),
}


def seconds_for(document, runs=5):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "case.json")
        path.write_text(json.dumps(document))
        times = []
        for _ in range(runs):
            started = time.perf_counter()
            subprocess.run([COMMAND, "assess", path, "--json"], check=True, capture_output=True)
            times.append(time.perf_counter() - started)
    return statistics.median(times)


def main():
    seconds = {name: seconds_for(document) for name, document in SITES.items()}
    for name, taken in seconds.items():
        print(f"{taken:6.2f} s  {name}")
    return seconds["six transformers"] < 1 and seconds["one transformer, failing"] < 2


if __name__ == "__main__":
    sys.exit(0 if main() else "A target was missed: six transformers under 1 s, one under 2 s.")
