"""The real server and worker, without a browser."""

import http.cookiejar
import os
import re
import signal
import socket
import urllib.parse
import urllib.request

import pytest

from tests.live.instance import running, wait_for

pytestmark = pytest.mark.live


class Visitor:
    def __init__(self, instance, role):
        self.url, self.cookies = instance.url, http.cookiejar.CookieJar()
        handlers = urllib.request.ProxyHandler({}), urllib.request.HTTPCookieProcessor(self.cookies)
        self.opener = urllib.request.build_opener(*handlers)
        self.get("/sign-in/")
        self.post("/sign-in/", dict(zip(("login", "password"), instance.logins[role], strict=True)))

    def get(self, path):
        return self.opener.open(self.url + path).read()

    def post(self, path, fields):
        token = next(cookie.value for cookie in self.cookies if cookie.name == "csrftoken")
        body = urllib.parse.urlencode({**fields, "csrfmiddlewaretoken": token}, doseq=True).encode()
        return self.opener.open(self.url + path, body).read()

    def apply(self, transformers):
        """Many transformers with many states keep a worker busy for a while."""
        point = re.search(rb'value="(\d+)">Industrial', self.get("/applications/new/"))[1]
        fields = {
            "token": "t",
            "subject": "ripple",
            "point": point,
            "installation-contracted_kva": 400 * transformers,
            "node": [],
        }
        fields |= {
            f"{part}-{name}": "Demo"
            for part in ("customer", "site")
            for name in ("name", "street", "postcode", "city")
        }
        for n in range(transformers):
            fields["node"] += [f"t{n}:transformer:equipment", f"l{n}:load:t{n}", f"c{n}:capacitor_bank:t{n}"]
            fields |= {
                f"t{n}-rated_kva": 630,
                f"t{n}-uk_pct": 6,
                f"t{n}-secondary_kv": 0.4,
                f"l{n}-power_kw": 300,
            }
            fields |= {f"c{n}-steps_kvar": "1; 2; 4; 8; 16; 32; 64", f"c{n}-detuning_pct": 14}
        self.post("/applications/new/", fields)


def test_a_job_lost_with_a_killed_worker_is_run_again(tmp_path):
    with running(tmp_path, GRIDREVIEW_JOB_LEASE_SECONDS="2") as instance:
        worker, installer = instance.child("worker"), Visitor(instance, "installer")
        installer.apply(transformers=20)
        wait_for(lambda: instance.query("SELECT 1 FROM assessments_assessment WHERE state = 'running'"))
        os.killpg(worker, signal.SIGKILL)
        done = wait_for(
            lambda: instance.query("SELECT verdict, losses FROM assessments_assessment WHERE state = 'done'")
        )
        assert done == [("pass", 1)]

        Visitor(instance, "engineer").post(
            "/applications/1/decide/", {"assessment_id": 1, "outcome": "approved"}
        )
        wait_for(instance.mails)
        assert installer.get("/letters/1/").startswith(b"%PDF")
        assert installer.get("/static/vendor/plotly/plotly.css")
        assert instance.stop() == 0


def test_a_killed_server_leaves_nothing_running_and_keeps_its_data(tmp_path):
    def port_is_free(port):
        try:
            socket.create_server(("127.0.0.1", port)).close()
        except OSError:
            return False
        return True

    with running(tmp_path, GRIDREVIEW_JOB_LEASE_SECONDS="2") as instance:
        logins = instance.logins
        Visitor(instance, "installer").apply(transformers=1)
        instance.process.kill()
        wait_for(lambda: port_is_free(urllib.parse.urlsplit(instance.url).port))
        instance.start()
        assert instance.logins == logins
        assert wait_for(
            lambda: instance.query("SELECT verdict FROM assessments_assessment WHERE state = 'done'")
        ) == [("pass",)]
