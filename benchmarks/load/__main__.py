"""Pages under load, beside the release: `DATABASE_URL=postgres://… python -m benchmarks.load`.

It makes databases of its own on that server and drops them afterwards. With REDIS_URL it uses that broker.
"""

import argparse
import random
import sys
import time
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from benchmarks.baseline import CURRENT, RELEASE, released
from benchmarks.load.servers import has_postgresql, plant, server_of, submit
from benchmarks.load.users import PAGES, USERS, browse
from tests.live.instance import wait_for

TIMES_THE_RELEASE = 3
WITHOUT_PAUSES_MS, WITH_PAUSES_MS, RESULT_MS = 300, 100, 1000
_TURNS = 3  # that the two servers take, so that a slow spell of the machine meets both
_WARMING_SECONDS = 3
_NEEDS = (
    "The load benchmark was not run. It needs PostgreSQL on this machine, with a user who may create "
    "databases:\n  DATABASE_URL=postgres://user@127.0.0.1/postgres make benchmark"
)


def report(name, seconds, target_ms=None):
    """Prints the times of one kind of request, and gives whether they meet the target."""
    median, slow = np.percentile(seconds, [50, 95]) * 1000
    is_met = target_ms is None or slow < target_ms
    target = f"   target {target_ms} ms{'' if is_met else ', MISSED'}" if target_ms else ""
    print(
        f"  {name:<24}{len(seconds):>5} times   median {median:4.0f} ms   95 % {slow:5.0f} ms{target}",
        flush=True,
    )
    return is_met


def without_pauses(server, earlier, seconds):
    times = {each: defaultdict(list) for each in (earlier, server)}
    spent = dict.fromkeys(times, 0)
    for _ in range(_TURNS):
        for each in times:
            found, taken = browse(each, pause=0, seconds=seconds / _TURNS)
            spent[each] += taken
            for page in PAGES:
                times[each][page] += found[page]
    met, rates = [], {}
    for each, name, target_ms in ((earlier, RELEASE, None), (server, "This checkout", WITHOUT_PAUSES_MS)):
        rates[each] = sum(map(len, times[each].values())) / spent[each]
        print(f"{name}, {each.applications:,} applications, {len(USERS)} users without pauses")
        met += [report(page, times[each][page], target_ms) for page in PAGES]
        print(f"  {rates[each]:.0f} pages a second")
    ratio = rates[server] / rates[earlier]
    missed = "" if ratio >= TIMES_THE_RELEASE else ", MISSED"
    print(f"  {ratio:.2f} times as many as {RELEASE}   target {TIMES_THE_RELEASE}{missed}")
    return [*met, not missed]


def with_pauses(server, seconds):
    print(f"{server.applications:,} applications, {len(USERS)} users who pause for a second on average")
    times, _spent = browse(server, pause=1, seconds=seconds)
    return [report(page, times[page], WITH_PAUSES_MS) for page in PAGES]


def submitting(server, seconds):
    print("From submission to result, while those users pause and browse")
    crm, times = server.crm("engineer"), defaultdict(list)
    with ThreadPoolExecutor(1) as pool:
        beside = pool.submit(browse, server, pause=1, seconds=seconds)
        while not beside.done():
            for name, detuning_pct in (("passing", 14), ("failing, with remedies", 7)):
                times[name].append(_seconds_to_result(crm, plant(detuning_pct)))
        beside.result()
    return [report(name, each, RESULT_MS) for name, each in times.items()]


def _seconds_to_result(crm, parts):
    began = time.perf_counter()
    number = submit(crm, **parts)
    wait_for(lambda: crm(f"applications/{number}/")["verdict"])
    return time.perf_counter() - began


def _fill(server, count):
    """Adds the applications, and lets each process load its templates."""
    server.grow_to(count, random.Random(0))
    browse(server, pause=0, seconds=_WARMING_SECONDS)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--applications", type=int, default=100_000)
    parser.add_argument("--most", type=int, default=1_000_000, help="for the last part; 0 leaves it out")
    parser.add_argument("--seconds", type=float, default=30, help="of browsing with pauses, in each part")
    options = parser.parse_args()
    if not has_postgresql():
        return _NEEDS
    with server_of(CURRENT) as server:
        with released() as tree, server_of(tree) as earlier:
            for each in (earlier, server):
                _fill(each, options.applications)
            met = without_pauses(server, earlier, options.seconds * 0.7)
        met += with_pauses(server, options.seconds)
        met += submitting(server, options.seconds * 0.7)
        if options.most > options.applications:
            _fill(server, options.most)
            met += with_pauses(server, options.seconds)
    return 0 if all(met) else "A target was missed."


if __name__ == "__main__":
    sys.exit(main())
