"""Each request with a file or a large body, at its stated limit: `python -m benchmarks.uploads [NAME…]`.

The requests run in this process, on a new SQLite database. The times of the jobs that they queue are shown
too. For a job, the target applies to its longest write, during which SQLite keeps every other writer waiting.
"""

import gc
import os
import sys
import tempfile
import time
from contextlib import contextmanager

import django
from django.core.management import call_command
from django.db import connection

TARGET_SECONDS = 1
LONGEST_WRITE_SECONDS = 1


class Stopwatch:
    """Times requests and jobs, prints each figure beside its target, and keeps the misses."""

    def __init__(self, world, *, is_silent):
        self.world = world
        self.is_silent = is_silent
        self.misses = []

    def request(self, name, send, status):
        """Returns the answer of `send`, which must have this status."""
        gc.collect()
        began = time.perf_counter()
        response = send()
        seconds = time.perf_counter() - began
        assert response.status_code == status, (name, response.status_code, response.content[:2000])
        self._note(name, seconds, TARGET_SECONDS)
        return response

    def jobs(self, name):
        """Does the jobs that are queued, as a worker would."""
        began = time.perf_counter()
        with _timed_transactions() as transactions:
            self.world.work()
        seconds = time.perf_counter() - began
        self._note(
            f"worker: {name} in {seconds:.1f} s; longest write", max(transactions), LONGEST_WRITE_SECONDS
        )

    def _note(self, name, seconds, target):
        if self.is_silent:
            return
        print(
            f"  {seconds:5.2f} s  (target {target} s)  {name}{'' if seconds < target else '  MISSED'}",
            flush=True,
        )
        if seconds >= target:
            self.misses.append(name)


@contextmanager
def _timed_transactions():
    """Gives a list, which gets the seconds of each transaction in the block."""
    seconds = []

    def watch(execute, sql, *others):
        began = time.perf_counter()
        if sql.startswith("BEGIN"):
            connection.run_on_commit.append(
                (set(), lambda: seconds.append(time.perf_counter() - began), False)
            )
        return execute(sql, *others)

    with connection.execute_wrapper(watch):
        yield seconds


def main(names):
    django.setup()
    call_command("migrate", verbosity=0)
    from benchmarks import upload_requests  # it imports models, which need the set-up above

    world = upload_requests.new_world()
    chosen = [each for each in upload_requests.ALL if not names or each.__name__ in names]
    # A web process that has served anybody has loaded the modules and templates.
    for requests in chosen:
        requests(world, Stopwatch(world, is_silent=True), at_limit=False)
    gc.freeze()
    watch = Stopwatch(world, is_silent=False)
    for requests in chosen:
        print(f"{requests.__name__}: {requests.__doc__}")
        requests(world, watch, at_limit=True)
    return watch.misses


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("DATABASE_URL", None)
        os.environ |= {"GRIDREVIEW_DATA_DIR": folder, "DJANGO_SETTINGS_MODULE": "config.settings"}
        missed = main(sys.argv[1:])
    sys.exit(f"Missed: {'; '.join(missed)}." if missed else 0)
