"""Every benchmark that has a target, one after another. A miss does not keep the later ones from running."""

import os
import subprocess
import sys
import time

ON_SQLITE = {"DATABASE_URL": "", "REDIS_URL": ""}
# Each benchmark, with the variables that it gets beside the caller's.
BENCHMARKS = [
    ("sweep", {}),
    ("reports", {}),
    ("start_up", {}),
    ("interference", {}),
    ("pipelines", {}),
    ("network", {}),
    ("capacity", {}),
    ("properties", {}),
    ("uploads", {}),
    ("large_pages", {}),
    ("hung_redis", {}),
    ("fairness", ON_SQLITE),
    ("fairness", {}),
    ("load", {}),
    ("burst", {}),
    ("scale_out", {}),
]


def main():
    failed = []
    for name, variables in BENCHMARKS:
        title = f"{name} on SQLite" if variables is ON_SQLITE else name
        print(f"\n== {title}", flush=True)
        began = time.monotonic()
        run = subprocess.run([sys.executable, "-m", f"benchmarks.{name}"], env=os.environ | variables)
        print(f"It took {time.monotonic() - began:.0f} s.", flush=True)
        if run.returncode:
            failed.append(title)
    return f"These missed a target, or could not run: {', '.join(failed)}." if failed else 0


if __name__ == "__main__":
    sys.exit(main())
