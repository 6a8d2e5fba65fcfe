"""How much one user's large jobs delay another's small application, from its submission to its result.

`python -m benchmarks.fairness` uses SQLite and queues of files, or the servers in DATABASE_URL and REDIS_URL.
It takes about a minute. An engineer makes each load, and an installer submits beside it until it is done.
"""

import argparse
import json
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import cycle

from django.db import connection, transaction
from django.utils import timezone

from benchmarks.interference import document as long_routes
from benchmarks.pipelines import as_pipeline
from benchmarks.serving import Program, application, served, set_up_django
from tests.live.instance import wait_for
from tests.live.visitor import Crm, Visitor
from tests.support.cases import case, figure_4_1, six_transformers
from tests.support.networks import as_csv, random_tables

MOST_DELAY_SECONDS = 1
_PAUSE_SECONDS = 0.25  # between two small applications
_RUNS_ALONE = 9
_SIGNAL = {"ripple_hz": [216.67], "transmitter": {"level_pct": 2}, "operate_level_pct": 1}


class Engineer:
    """The user with the large jobs. Each public method queues one kind, and does not wait for it."""

    def __init__(self, instance):
        from apps.accounts.models import User

        key = Visitor(instance, "engineer").token()
        self._program, self._crm = Program(instance, key), Crm(instance.url, key)
        self._user = User.objects.get(role="engineer")
        # A third of these buses have a station below them.
        self._files = {size: as_csv(random_tables(1, size=size)).encode() for size in (600, 75_000)}
        self._mapped_area = self._add_area("Demo mapped", size=600)
        self._submitted = []

    def network_import(self):
        """the import of 100,000 buses, and their survey"""
        self._add_area("Demo large", size=75_000)

    def hosting_map(self):
        """a hosting map of 800 buses"""
        from apps.studies.capacity.hosting.services import queue_map
        from apps.studies.capacity.services import turn_on

        turn_on(self._mapped_area, grid={}, user=self._user, now=timezone.now())
        queue_map(self._mapped_area, now=timezone.now())

    def large_site(self):
        """a site of 480 elements"""
        self._post_all("applications/", application(case(*six_transformers() * 20, kva=104_720), 1), 1)

    def slow_cases(self):
        """four pipelines of 450 km, which count as small"""
        self._post_all("calculations/", json.dumps(as_pipeline(long_routes(450, "integral"), 1000)), 4)

    def flood(self):
        """100 failing plants from 20 clients"""
        self._submitted = self._post_all("applications/", application(figure_4_1(7), 1), 100, clients=20)

    def letters(self):
        """eight letters"""
        for each in self._submitted[:8] or self._post_all("applications/", application(figure_4_1(7), 1), 8):
            path = f"applications/{each['id']}/"
            wait_for(lambda path=path: self._crm(path)["verdict"])
            self._crm(path + "decide/", {"assessment_id": each["assessment_id"], "outcome": "rejected"})

    def _post_all(self, path, body, count, clients=1):
        with ThreadPoolExecutor(clients) as pool:
            return list(pool.map(lambda _: self._program.post(path, body), range(count)))

    def _add_area(self, name, size):
        from apps.grid.models import SupplyArea

        area = SupplyArea.objects.create(name=name, rulebook="tor-d3", grid=_SIGNAL)
        upload = {"data": {"supply_area_id": area.pk}, "files": {"file": ("demo.csv", self._files[size])}}
        version = self._crm.session.post(self._crm.url + "networks/", **upload).json()["id"]
        wait_for(lambda: state_of("networks_networkversion", version) == "done", seconds=600, pause=0.2)
        self._crm(f"networks/{version}/use/", {"transmitter_bus": "0"})
        area.refresh_from_db()
        return area


LOADS = ["network_import", "hosting_map", "large_site", "slow_cases", "flood", "letters"]


def state_of(table, job_id):
    with connection.cursor() as cursor:
        cursor.execute(f"SELECT state FROM {table} WHERE id = %s", [job_id])
        (state,) = cursor.fetchone()
    assert state != "failed"
    return state


def has_unfinished_jobs():
    from apps.jobs.models import Turn

    return Turn.objects.exists()


def small_applications():
    """The body of a small plant at a typed point, and of the same at a bus of a network."""
    from apps.demo.grid import add_grid
    from apps.grid.models import ConnectionPoint

    with transaction.atomic():  # or a worker would take its jobs
        add_grid(timezone.now())
    at_a_bus = ConnectionPoint.objects.get(name="Dairy")
    return [application(figure_4_1(14), point_id) for point_id in (1, at_a_bus.pk)]


def seconds_to_result(installer, body):
    began = time.perf_counter()
    job_id = installer.post("applications/", body)["assessment_id"]
    wait_for(lambda: state_of("assessments_assessment", job_id) == "done", seconds=600, pause=0.01)
    return time.perf_counter() - began


def delays_beside(load, installer, seconds_alone):
    """How much longer than alone each small application takes, until the load's last job has ended."""
    delays = []
    with ThreadPoolExecutor(1) as engineer:
        queueing = engineer.submit(load)
        for body, alone in cycle(seconds_alone.items()):
            time.sleep(_PAUSE_SECONDS)
            delays.append(seconds_to_result(installer, body) - alone)
            if queueing.done() and not has_unfinished_jobs():
                break
    queueing.result()
    return delays


def check_all_is_done():
    from apps.jobs.services import job_models

    for model in job_models():
        assert not model.objects.filter(state="failed").exists(), model


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--load", action="append", choices=LOADS, help="default: all")
    names = parser.parse_args().load or LOADS
    greatest = 0
    with served() as instance:
        set_up_django(instance.environment)
        bodies, engineer = small_applications(), Engineer(instance)
        installer = Program(instance, Visitor(instance, "installer").token())
        wait_for(lambda: not has_unfinished_jobs())
        alone = {
            body: statistics.median(seconds_to_result(installer, body) for _ in range(_RUNS_ALONE))
            for body in bodies
        }
        typed, in_a_network = alone.values()
        print(f"{connection.display_name}: alone {typed:.2f} s, and in a network {in_a_network:.2f} s")
        print(f"The delay (target: at most {MOST_DELAY_SECONDS} s) beside")
        for name in names:
            load, began = getattr(engineer, name), time.perf_counter()
            delays = delays_beside(load, installer, alone)
            greatest = max(greatest, *delays)
            print(
                f"  {load.__doc__:<48}median {statistics.median(delays):5.2f} s,",
                f"greatest {max(delays):5.2f} s",
                f"({len(delays)} applications in {time.perf_counter() - began:.0f} s)",
                flush=True,
            )
        check_all_is_done()
    return 0 if greatest <= MOST_DELAY_SECONDS else "The target was missed."


if __name__ == "__main__":
    sys.exit(main())
