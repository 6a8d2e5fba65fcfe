"""`gridreview worker` with stopwatches: `python -m benchmarks.timed_worker FILE ARGUMENTS…`.

For each job, the file gets a line of JSON with the seconds in the database, in the engine and in all.
"""

import json
import sys
import threading
import time
from collections import Counter
from functools import wraps
from pathlib import Path

from config.cli import main, use_own_settings

_of_thread = threading.local()


def timed(part, function):
    """Wrap the function so that its time counts towards this part of the running job."""

    @wraps(function)
    def timed_function(*arguments, **options):
        began = time.perf_counter()
        try:
            return function(*arguments, **options)
        finally:
            getattr(_of_thread, "seconds", Counter())[part] += time.perf_counter() - began

    return timed_function


def add_stopwatches(log):
    import django
    import psycopg
    from celery import signals

    django.setup()
    from apps.assessments import services

    psycopg.Connection.wait = timed("database", psycopg.Connection.wait)  # every statement and every commit
    services.assess = timed("engine", services.assess)
    services.parse_case = timed("engine", services.parse_case)

    def start(**_):
        _of_thread.seconds = Counter(all=-time.perf_counter())

    def stop(task, kwargs, **_):
        _of_thread.seconds.update(all=time.perf_counter())
        with log.open("a") as file:
            file.write(json.dumps({"task": task.name, **kwargs, **_of_thread.seconds}) + "\n")

    signals.task_prerun.connect(start, weak=False)
    signals.task_postrun.connect(stop, weak=False)


if __name__ == "__main__":
    use_own_settings()
    add_stopwatches(Path(sys.argv.pop(1)))
    sys.exit(main())
