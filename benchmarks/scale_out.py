"""The same jobs on 1, 2 and 4 workers that share nothing but PostgreSQL and Redis.

`DATABASE_URL=postgres://… REDIS_URL=redis://… python -m benchmarks.scale_out` takes about 90 s.
Each worker is a `gridreview worker` with a data folder of its own and one place. No scheduler runs, so a job
whose message got lost would stay undone. The last table is the one in docs/operation.md.
"""

import argparse
import json
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
import uuid
from collections import defaultdict
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from django.core.management import call_command
from django.db import connection, transaction
from django.utils import timezone

from benchmarks.interference import document as long_routes
from benchmarks.pipelines import as_pipeline
from benchmarks.processor_time import seconds_of_group, seconds_of_program
from benchmarks.serving import NEEDS_SERVERS, has_servers, set_up_django
from tests.live.instance import own_database, wait_for
from tests.support.cases import figure_4_1

WORKER_COUNTS = (1, 2, 4)
LEAST_GAIN_OF_A_SECOND_WORKER = 1.3  # on two cores, which also run PostgreSQL, Redis and the mails
_ADDRESS = {"street": "1 Demo Street", "postcode": "1000", "city": "Demo Town"}
_ROUTE_KM = 10
_LETTERS_OF_A_KIND = 2
_TABLE_HEAD = "| Job | In the database | In the engine | The rest | Stored |\n|---|---|---|---|---|"
_TABLE_BYTES = """SELECT sum(pg_total_relation_size(oid)) FROM pg_class
    WHERE relkind = 'r' AND relnamespace = 'public'::regnamespace"""


def prepare():
    """Make the demo's operator and areas. Return the point and the parts of each kind of application."""
    call_command("migrate", verbosity=0)
    from apps.demo import device_types, plants
    from apps.demo.data import set_up_demo
    from apps.demo.grid import add_meadow
    from apps.grid.models import ConnectionPoint

    set_up_demo()
    device_types.add_device_types(now=timezone.now())
    with transaction.atomic():
        add_meadow(timezone.now())
    typed, at_a_bus = (ConnectionPoint.objects.get(name=name) for name in ("Industrial estate", "Green 4"))
    cable = long_routes(_ROUTE_KM, "te1")
    return {
        "A plant that passes": (typed, {"description": figure_4_1(14)["installation"]}),
        "A plant that fails, with remedies": (typed, {"description": figure_4_1(7)["installation"]}),
        "A house in a network, with its capacity": (
            at_a_bus,
            plants.house(device_types.INVERTER, device_types.WALLBOX)(),
        ),
        f"A cable of {_ROUTE_KM} km": (None, {"interference": cable}),
        f"A pipeline of {_ROUTE_KM} km": (None, {"interference": as_pipeline(cable, 3000)}),
    }


@contextmanager
def worker(folder, log):
    """Start a worker with one place, which sends mails too, as the one in Docker Compose does."""
    environment = os.environ | {
        "GRIDREVIEW_DATA_DIR": str(folder),
        "GRIDREVIEW_WORKERS": "1",
        "GRIDREVIEW_QUICK_JOB_SECONDS": "600",  # on a busy machine too, no job moves to the long queue
    }
    command = [sys.executable, "-m", "benchmarks.timed_worker", str(log), "worker"]
    queues = ["--queue", "quick", "--queue", "outgoing"]
    with (folder.parent / "output.txt").open("a") as output:
        process = subprocess.Popen([*command, *queues], env=environment, stderr=output, process_group=0)
    try:
        yield process
    finally:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def wait_for_workers(count):
    from apps.jobs.models import Pool

    wait_for(lambda: Pool.objects.count() == count, seconds=120, pause=0.2)
    wait_until_all_is_done()


def wait_until_all_is_done():
    from apps.jobs.services import job_models

    unfinished = (f"SELECT 1 FROM {each._meta.db_table} WHERE due_at IS NOT NULL" for each in job_models())
    query = " UNION ALL ".join(unfinished) + " LIMIT 1"
    wait_for(lambda: value_of(query) is None, seconds=600, pause=0.05)


def value_of(query):
    with connection.cursor() as cursor:
        cursor.execute(query)
        row = cursor.fetchone() if cursor.description else None
    return row and row[0]


@transaction.atomic
def submit(kinds, count_of_each):
    """One installer's applications, which the workers learn of all at once. Returns them by their kind."""
    from apps.applications.services import Submission
    from apps.demo.cast import INSTALLER, person
    from apps.reviews import services

    submitted, installer = defaultdict(list), person(INSTALLER)
    for _ in range(count_of_each):
        for kind, (point, parts) in kinds.items():
            token = uuid.uuid4().hex
            party = {"name": f"Demo {token[:12]}", **_ADDRESS}
            submission = Submission(token, party, party, point, parts)
            submitted[kind].append(services.submit(submission, user=installer, now=timezone.now()))
    return submitted


def reject(applications):
    """A rejection has a letter as an approval does, and makes no other application stale."""
    from apps.assessments.selectors import latest_assessment
    from apps.demo.cast import ENGINEER, person
    from apps.reviews.services import decide

    for each in applications:
        terms = {"outcome": "rejected", "reason": "Demo", "assessment_id": latest_assessment(each).pk}
        decide(each, **terms, user=person(ENGINEER), now=timezone.now())


class Phase:
    """Some jobs from their start until all is done: the time, each job's stopwatches and who has done it."""

    def __init__(self, workers):
        self._workers = workers  # each one's process, by its log
        for log in workers:
            log.write_text("")
        self._processor_before = self._processor_seconds()
        self._began = time.perf_counter()

    def finish(self):
        wait_until_all_is_done()
        self.seconds = time.perf_counter() - self._began
        time.sleep(0.2)  # a job's line follows its result
        self.worker_seconds, self.database_seconds = (
            after - before
            for before, after in zip(self._processor_before, self._processor_seconds(), strict=True)
        )
        self.runs_by_worker = [list(map(json.loads, log.read_text().splitlines())) for log in self._workers]
        return self

    def runs_of(self, task):
        return [run for runs in self.runs_by_worker for run in runs if run["task"] == task]

    def _processor_seconds(self):
        of_workers = sum(seconds_of_group(each.pid) for each in self._workers.values())
        return of_workers, seconds_of_program("postgres") + seconds_of_program("redis-server")


def milliseconds_of(runs):
    """The mean time of these runs in the database, in the engine, and in all the rest."""
    database, engine, whole = (
        1000 * statistics.mean(run.get(part, 0) for run in runs) for part in ("database", "engine", "all")
    )
    return database, engine, whole - database - engine


def check_each_was_done_once(submitted, phase):
    """Return the id of each application's assessment."""
    from apps.assessments.models import Assessment

    applications = [each for of_a_kind in submitted.values() for each in of_a_kind]
    done = Assessment.objects.filter(revision__application__in=applications, state="done", attempts=1)
    job_ids = dict(done.values_list("revision__application", "pk"))
    assert len(job_ids) == len(applications)
    assert sorted(run["job_id"] for run in phase.runs_of(Assessment.task_name)) == sorted(job_ids.values())
    assert all(each.events.filter(kind="assessed").count() == 1 for each in applications)
    return job_ids


def stored_bytes():
    """The size of all tables with their indexes, without the room of rows that were replaced."""
    value_of("VACUUM FULL")
    return int(value_of(_TABLE_BYTES))


def document_bytes(applications):
    """The mean stored size of an application's own description, cases and reports."""
    ids = ", ".join(str(each.pk) for each in applications)
    return value_of(
        "SELECT avg(pg_column_size(parts) + pg_column_size(cases) + pg_column_size(reports)) "
        "FROM assessments_assessment JOIN applications_revision revision ON revision.id = revision_id "
        f"WHERE application_id IN ({ids})"
    )


def print_row(name, runs, stored):
    times = " | ".join(f"{each:.0f} ms" for each in milliseconds_of(runs))
    print(f"| {name} | {times} | {stored / 1000:.0f} kB |")


def measure(scratch, count_of_each):
    """Return the assessments a second for each number of workers, and print the tables."""
    kinds, workers, rates = prepare(), {}, {}
    count = count_of_each * len(kinds)
    print(f"{count} applications of one installer, on {os.cpu_count()} cores. None is lost or done twice.")
    with ExitStack() as running:
        for worker_count in WORKER_COUNTS:
            for number in range(len(workers), worker_count):
                log = scratch / f"worker-{number}.jsonl"
                workers[log] = running.enter_context(worker(scratch / f"worker-{number}", log))
            wait_for_workers(worker_count)
            submit(kinds, 2 * worker_count)  # not timed, so that each process has loaded what it needs
            wait_until_all_is_done()
            bytes_before = stored_bytes() if worker_count == 1 else 0
            with transaction.atomic():
                submitted = submit(kinds, count_of_each)
                phase = Phase(workers)
            job_ids = check_each_was_done_once(submitted, phase.finish())
            rates[worker_count] = count / phase.seconds
            report_round(phase, count)
            if worker_count == 1:  # where no job waits for a core
                table = costs(workers, submitted, job_ids, phase, stored_bytes() - bytes_before)
    print("With one worker:\n", _TABLE_HEAD, sep="\n")
    for row in table:
        print_row(*row)
    return rates


def report_round(phase, count):
    shares = [sum(run["task"] == "assessments.assess" for run in runs) for runs in phase.runs_by_worker]
    database, engine, rest = milliseconds_of(phase.runs_of("assessments.assess"))
    connections = value_of("SELECT count(*) - 1 FROM pg_stat_activity WHERE datname = current_database()")
    print(
        f"{len(shares)} worker(s): {count / phase.seconds:.1f} a second, shared as {shares}",
        f"  Each job: database {database:.0f} ms, engine {engine:.0f} ms, the rest {rest:.0f} ms",
        f"  Connections to the database: {connections}",
        f"  Processor time for each application: workers {1000 * phase.worker_seconds / count:.0f} ms, "
        f"PostgreSQL and Redis {1000 * phase.database_seconds / count:.0f} ms",
        sep="\n",
        flush=True,
    )


def costs(workers, submitted, job_ids, phase, all_bytes):
    """Return the name, the runs and the stored bytes of each kind of job. This has the letters written."""
    runs = {run["job_id"]: run for run in phase.runs_of("assessments.assess")}
    of_documents = {kind: float(document_bytes(each)) for kind, each in submitted.items()}
    # The customer, the timeline, the mails and the indexes are alike for all kinds.
    of_the_rest = all_bytes / len(runs) - statistics.mean(of_documents.values())
    rows = [
        (kind, [runs[job_ids[each.pk]] for each in applications], of_documents[kind] + of_the_rest)
        for kind, applications in submitted.items()
    ]
    rows.append(("The mean of these five", list(runs.values()), all_bytes / len(runs)))
    letters = Phase(workers)
    reject([each for applications in submitted.values() for each in applications[:_LETTERS_OF_A_KIND]])
    letters.finish()
    pdf_bytes = float(value_of("SELECT avg(pg_column_size(pdf)) FROM letters_letter"))
    return [
        *rows,
        ("A letter", letters.runs_of("letters.render"), pdf_bytes),
        ("A mail", phase.runs_of("mails.send"), 0),
    ]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--each", type=int, default=20, help="applications of each kind in a round")
    count_of_each = parser.parse_args().each
    if not has_servers():
        return NEEDS_SERVERS
    with tempfile.TemporaryDirectory() as scratch, own_database() as database_url:
        set_up_django({"DATABASE_URL": database_url, "GRIDREVIEW_DATA_DIR": str(Path(scratch, "client"))})
        try:
            rates = measure(Path(scratch), count_of_each)
        except Exception:
            with suppress(OSError):
                print(Path(scratch, "output.txt").read_text())
            raise
    gain = rates[2] / rates[1]
    print(f"\nTwo workers do {gain:.2f} × as much as one (target: {LEAST_GAIN_OF_A_SECOND_WORKER} ×)")
    return 0 if gain >= LEAST_GAIN_OF_A_SECOND_WORKER else "The target was missed."


if __name__ == "__main__":
    sys.exit(main())
