"""How long people wait while Redis accepts connections and never answers. Needs `redis-server`."""

import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.live.instance import free_port, running, wait_for
from tests.live.visitor import Crm, Visitor, session

RUNS = 20
TARGET_SECONDS = 1
WEBHOOKS = 3


def slowest(action):
    times = []
    for _ in range(RUNS):
        started = time.perf_counter()
        action()
        times.append(time.perf_counter() - started)
    return max(times)


def add_webhooks(instance):
    """So that each submission queues several jobs. They call the instance itself."""
    administrator = Visitor(instance, "administrator")
    for number in range(WEBHOOKS):
        target = {"url": f"{instance.url}/healthz?{number}", "kinds": "submitted", "is_active": "on"}
        administrator.post("/webhooks/new/", target)
    assert instance.query("SELECT count(*) FROM webhooks_target") == [(WEBHOOKS,)]


def measure(instance, redis):
    add_webhooks(instance)
    crm = Crm(instance.url, Visitor(instance, "engineer").token())
    crm.decide(crm.apply())
    redis.send_signal(signal.SIGSTOP)
    seconds = {
        "submission": slowest(crm.apply),
        "health check": slowest(lambda: session().get(instance.url + "/readyz")),
    }
    redis.send_signal(signal.SIGCONT)
    wait_for(lambda: not instance.query("SELECT 1 FROM assessments_assessment WHERE state != 'done'"), 120)
    return seconds


def main():
    port = free_port()
    settings = {"REDIS_URL": f"redis://127.0.0.1:{port}/0", "GRIDREVIEW_WEBHOOK_NETWORKS": "127.0.0.1"}
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch, "instance")
        folder.mkdir()
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(port), "--save", "", "--dir", scratch]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as redis:
            try:
                with running(folder, **settings) as instance:
                    seconds = measure(instance, redis)
            finally:
                redis.kill()
    for name, taken in seconds.items():
        print(f"{name}: {taken:.2f} s, the slowest of {RUNS}")
    return int(max(seconds.values()) > TARGET_SECONDS)


if __name__ == "__main__":
    sys.exit(main())
