"""The whole server under load, on loopback: `DATABASE_URL=postgres://… python -m benchmarks.load`.

It makes a database of its own on that server and drops it afterwards. With REDIS_URL it uses that broker.
"""

import argparse
import hashlib
import os
import random
import sys
import tempfile
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

from benchmarks.load.seed import FIRST, WITH_REPORT, WORDS, multiply
from tests.apps.api.bodies import ADDRESS
from tests.live.instance import running, wait_for
from tests.live.visitor import Crm, Visitor, session
from tests.support import cases

USERS = 20
PAGE_TARGET_MS, RESULT_TARGET_MS = 200, 1000
VIEWS = ["", "show=open&order=due", "show=overdue", "show=decided&page=40", "status=rejected&verdict=pass"]


def report(name, seconds, target=None):
    median, slow = np.percentile(seconds, [50, 95]) * 1000
    print(f"  {name:<22}{len(seconds):>6} calls   median {median:6.0f} ms   95th percentile {slow:6.0f} ms")
    return target is None or slow < target


def browse(instance, key, count, *, pause, seconds):
    """Each user asks for one of four things, waits for the answer, and pauses for up to twice `pause`."""
    cookies, times, end = (
        Visitor(instance, "engineer").session.cookies,
        defaultdict(list),
        time.monotonic() + seconds,
    )

    def user(seed):
        chance, browser, crm = random.Random(seed), session(), Crm(instance.url, key).session
        browser.cookies.update(cookies)
        while time.monotonic() < end:
            time.sleep(chance.uniform(0, 2 * pause))
            number = chance.randrange(FIRST, FIRST + count, WITH_REPORT)
            words = [
                chance.choice(WORDS),
                hashlib.md5(str(number).encode()).hexdigest()[:6],
                f"2020-{number}",
            ]
            paths = {
                "queue": "/?" + chance.choice(VIEWS),
                "search": "/?q=" + chance.choice(words),
                "detail page": f"/applications/{number}/",
                "API list": f"/api/v1/applications/?cursor={number}"
                + chance.choice(["", "&status=approved"]),
            }
            name, began = chance.choice(list(paths)), time.perf_counter()
            client = crm if name == "API list" else browser
            assert client.get(instance.url + paths[name], allow_redirects=False).status_code == 200
            times[name].append(time.perf_counter() - began)

    with ThreadPoolExecutor(USERS) as pool:
        list(pool.map(user, range(USERS)))
    return dict(sorted(times.items()))


def submit(crm, detuning=14):
    description = cases.figure_4_1(detuning)["installation"]
    body = {
        "customer": ADDRESS,
        "installation": ADDRESS,
        "connection_point_id": 1,
        "description": description,
    }
    return crm("applications/", body)["id"]


def time_to_result(crm, detuning):
    began, number = time.perf_counter(), submit(crm, detuning)
    wait_for(lambda: crm(f"applications/{number}/")["verdict"])
    return time.perf_counter() - began


def burst(instance, key, count):
    """Seconds to accept them, and seconds until each has its one result."""
    began = time.perf_counter()
    with ThreadPoolExecutor(USERS) as pool:
        numbers = list(pool.map(lambda _: submit(Crm(instance.url, key)), range(count)))
    accepted = time.perf_counter() - began
    while instance.query("SELECT 1 FROM assessments_assessment WHERE due_at IS NOT NULL LIMIT 1"):
        assert time.perf_counter() - began < 900
        time.sleep(0.5)
    results = instance.query(
        f"SELECT application_id FROM applications_event WHERE kind = 'assessed' AND application_id >= "
        f"{min(numbers)}"
    )
    assert sorted(number for (number,) in results) == sorted(set(numbers))
    assert len(results) == count
    return accepted, time.perf_counter() - began


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--applications", type=int, default=100_000)
    parser.add_argument("--burst", type=int, default=1000)
    options, met = parser.parse_args(), []
    if not os.environ.get("DATABASE_URL"):
        return "Set DATABASE_URL to a PostgreSQL server on this machine."
    with (
        tempfile.TemporaryDirectory() as folder,
        running(Path(folder), GRIDREVIEW_API_CALLS_PER_MINUTE="1000000") as instance,
    ):
        key = Visitor(instance, "installer").token()
        time_to_result(Crm(instance.url, key), 14)
        multiply(instance.database_url, options.applications)
        key = Visitor(instance, "engineer").token()
        crm = Crm(instance.url, key)
        browse(
            instance, key, options.applications, pause=0, seconds=3
        )  # so that each process has its templates

        print(f"{options.applications} applications, {USERS} users who pause for a second on average")
        for name, seconds in browse(instance, key, options.applications, pause=1, seconds=45).items():
            met.append(report(name, seconds, PAGE_TARGET_MS))
        print("The same without any pause")
        times = browse(instance, key, options.applications, pause=0, seconds=20)
        for name, seconds in times.items():
            report(name, seconds)
        print(f"  {sum(map(len, times.values())) / 20:.0f} requests a second")

        print("From submission to result, while those users pause and browse")
        with ThreadPoolExecutor(1) as pool:
            beside = pool.submit(browse, instance, key, options.applications, pause=1, seconds=40)
            results = defaultdict(list)
            while not beside.done():
                for name, detuning in (("passing", 14), ("failing, with remedies", 7)):
                    results[name].append(time_to_result(crm, detuning))
        met += [report(name, seconds, RESULT_TARGET_MS) for name, seconds in results.items()]

        for workers in (1, 2) if options.burst else ():
            instance.stop()
            instance.environment["GRIDREVIEW_WORKERS"] = str(workers)
            instance.start()
            accepted, done = burst(instance, key, options.burst)
            print(
                f"Burst of {options.burst}, {workers} worker(s): accepted in {accepted:.0f} s, none "
                f"lost, all assessed in {done:.0f} s ({options.burst / done:.1f} a second)"
            )
    return 0 if all(met) else "A target was missed."


if __name__ == "__main__":
    sys.exit(main())
