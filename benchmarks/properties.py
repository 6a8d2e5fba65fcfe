"""The properties of `tests/properties`, on many more random cases than the tests take."""

import argparse
import sys
import time
from multiprocessing import Pool

from tests.properties import capacity, networks, plants, routes

KINDS = {"plants": plants, "networks": networks, "routes": routes, "capacity": capacity}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kinds", nargs="*", default=list(KINDS), help=f"any of {', '.join(KINDS)}")
    parser.add_argument("--cases", type=int, default=2000, help="of each kind")
    options = parser.parse_args()
    all_hold = True
    for kind in options.kinds:
        started = time.perf_counter()
        with Pool() as pool:
            broken = [each for each in pool.imap(KINDS[kind].violations, range(options.cases), 10) if each]
        for violations in broken:
            print(*violations, sep="\n")
        seconds = time.perf_counter() - started
        print(
            f"{kind}: {len(broken)} of {options.cases} cases break a property ({seconds:.0f} s)", flush=True
        )
        all_hold = all_hold and not broken
    return all_hold


if __name__ == "__main__":
    sys.exit(0 if main() else "A property is broken.")
