"""Each page and API route with data at the stated limits: `python -m benchmarks.large_pages`.

The requests run in this process, through Django's test client, on SQLite. Each is sent twice and undone, and
the quicker time counts, so that importing a module is left out. Neither run finds anything in a cache.
"""

import argparse
import gc
import json
import os
import sys
import tempfile
import time
from pathlib import Path

import django

TARGET_SECONDS = 1
LISTED_FROM_SECONDS = 0.3


def start(folder):
    """Open the instance in this folder, and return its `World` and the ids of what is large in it."""
    for name in ("DATABASE_URL", "REDIS_URL"):
        os.environ.pop(name, None)
    os.environ.update(GRIDREVIEW_DATA_DIR=folder, DJANGO_SETTINGS_MODULE="config.settings")
    django.setup()
    from django.core.management import call_command

    from benchmarks.large_data import fill, world_in_this_process

    call_command("migrate", verbosity=0)
    world, ids = world_in_this_process(), Path(folder, "subjects.json")
    if not ids.exists():
        ids.write_text(json.dumps(fill(world)))
    return world, json.loads(ids.read_text())


def seconds_for(request):
    """The time until the whole answer is there, and its status. What the request has stored is undone."""
    from django.db import transaction

    from apps.networks.buses import _place_for_the_list

    _place_for_the_list.cache_clear()
    with transaction.atomic():
        began = time.perf_counter()
        response = request.send()
        response.getvalue()
        seconds = time.perf_counter() - began
        transaction.set_rollback(True)
    return seconds, response.status_code


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--keep", metavar="FOLDER", help="keep the data there, for the next run")
    parser.add_argument(
        "--only", default="", metavar="TEXT", help="send only the requests with this in their name"
    )
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        world, ids = start(options.keep or folder)
        from benchmarks.large_requests import all_requests
        from config.commands.web import _OBJECTS_BETWEEN_COLLECTIONS

        requests = [each for each in all_requests(world, ids) if options.only in each.name]
        gc.freeze()  # both as in a web process
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        missed = 0
        for request in requests:
            seconds, status = min(seconds_for(request), seconds_for(request))
            is_missed = seconds >= TARGET_SECONDS or status not in request.statuses
            missed += is_missed
            if is_missed or seconds >= LISTED_FROM_SECONDS or options.only:
                mark = "MISSED" if is_missed else ""
                print(
                    f"{seconds:6.2f} s, target {TARGET_SECONDS} s  {status}  {request.name}  {mark}",
                    flush=True,
                )
    print(
        f"Of {len(requests)} requests, {missed} missed. Those not listed took under {LISTED_FROM_SECONDS} s."
    )
    return not missed


if __name__ == "__main__":
    sys.exit(
        0 if main() else "A target was missed: each request under 1 s, with the status that is expected."
    )
