"""A burst of submissions through the API, beside the same burst on the released commit.

`DATABASE_URL=postgres://… REDIS_URL=redis://… python -m benchmarks.burst` takes about three minutes. It makes
databases of its own on that server, and drops them afterwards. The release has less to do, since it mails
no notice of a submission.
"""

import argparse
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import psycopg

from benchmarks.baseline import CURRENT, RELEASE, released
from benchmarks.processor_time import seconds_of_group, seconds_of_program
from benchmarks.serving import NEEDS_SERVERS, Program, application, has_servers, served
from tests.live.instance import wait_for
from tests.live.visitor import Visitor
from tests.support.cases import figure_4_1

CLIENTS = 20
LEAST_TIMES_THE_RELEASE = 3
_WARMING_UP = 20  # submissions that are not timed, so that each process has loaded what it needs
_UNFINISHED = """SELECT 1 FROM assessments_assessment WHERE due_at IS NOT NULL
    UNION ALL SELECT 1 FROM mails_mail WHERE due_at IS NOT NULL LIMIT 1"""


def submit_and_wait(program, database, count):
    """Return the new applications' ids, and the seconds until all were accepted and until all was done."""
    body = application(figure_4_1(14), point_id=1)
    began = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as clients:
        numbers = list(clients.map(lambda _: program.post("applications/", body)["id"], range(count)))
    accepted = time.perf_counter() - began
    wait_for(lambda: not database.execute(_UNFINISHED).fetchone(), seconds=900, pause=0.1)
    return numbers, accepted, time.perf_counter() - began


def check_none_is_lost(database, numbers, *, with_notices):
    """Each application has one result in its timeline, and the engineer has one notice of it by mail."""
    assessed = database.execute("SELECT application_id FROM applications_event WHERE kind = 'assessed'")
    assert sorted(number for (number,) in assessed) == sorted(numbers)
    assert len(set(numbers)) == len(numbers)
    for table in ["assessments_assessment", *(["mails_mail"] if with_notices else [])]:
        done_once = database.execute(f"SELECT count(*) FROM {table} WHERE state = 'done' AND attempts = 1")
        assert done_once.fetchone() == (len(numbers),), table


def processor_seconds(instance):
    return {
        "web server": seconds_of_group(instance.child("web")),
        "workers": seconds_of_group(instance.child("worker")),
        "PostgreSQL": seconds_of_program("postgres"),
        "Redis": seconds_of_program("redis-server"),
        "client": time.process_time(),
    }


def assessed_a_second(name, tree, count):
    with served(tree) as instance, psycopg.connect(instance.database_url, autocommit=True) as database:
        program = Program(instance, Visitor(instance, "engineer").token())
        earlier, *_times = submit_and_wait(program, database, _WARMING_UP)
        before = processor_seconds(instance)
        numbers, accepted, done = submit_and_wait(program, database, count)
        after = processor_seconds(instance)
        check_none_is_lost(database, earlier + numbers, with_notices=tree is CURRENT)
    print(
        f"{name}: {count / done:.1f} a second, none lost (accepted in {accepted:.0f} s, done in {done:.0f} s)"
    )
    shares = (f"{part} {1000 * (after[part] - before[part]) / count:.1f}" for part in before)
    print("  Processor time for each, in ms:", ", ".join(shares), flush=True)
    return count / done


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--submissions", type=int, default=1000)
    count = parser.parse_args().submissions
    if not has_servers():
        return NEEDS_SERVERS
    print(f"{count} submissions from {CLIENTS} clients")
    with released() as tree:
        before = assessed_a_second(RELEASE, tree, count)
    times = assessed_a_second("This checkout", CURRENT, count) / before
    print(f"{times:.1f} × as many a second (target: {LEAST_TIMES_THE_RELEASE} ×)")
    return 0 if times >= LEAST_TIMES_THE_RELEASE else "The target was missed."


if __name__ == "__main__":
    sys.exit(main())
