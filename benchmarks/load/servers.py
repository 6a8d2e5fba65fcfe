"""A running `gridreview serve` of this checkout or of the release, with applications to open."""

import os
import re
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

from benchmarks.baseline import CURRENT
from benchmarks.load.seed import multiply
from tests.apps.api.bodies import ADDRESS
from tests.live.instance import Instance, own_database, wait_for
from tests.live.visitor import Crm, Visitor
from tests.support import cases, studies

ROLES = ("engineer", "installer")


class Server(Instance):
    """The server of one tree, with a database of its own."""

    def __init__(self, tree, folder, database_url):
        settings = {"GRIDREVIEW_API_CALLS_PER_MINUTE": "1000000", **tree.environment}
        if tree is not CURRENT:  # or each server's workers would take the other's messages
            settings["REDIS_URL"] = ""
        super().__init__(folder, database_url, **settings)
        self.tree = tree
        self.applications = 0
        self.unopened = {role: [] for role in ROLES}  # ids of whole applications, which each role may see

    def start(self, *options):
        with self.log.open("w") as log:
            command = [self.tree.command, "serve", "--port", "0", *options]
            self.process = subprocess.Popen(
                command, cwd=self.folder, env=self.environment, stdout=log, stderr=log
            )
        wait_for(lambda: "Ctrl+C" in self.log.read_text() or self.process.poll() is not None, seconds=180)
        assert self.process.poll() is None, self.log.read_text()
        self.url = re.search(r"http://127\.0\.0\.1:\d+", self.log.read_text())[0]

    def sign_in(self):
        """Notes the headers with which each role's browser and program are let in."""
        logins = re.findall(r"^  (\w+) +(\S+@\S+) +(\w+)$", self.log.read_text(), re.M)
        self.logins = {role: login for role, *login in logins}
        self.cookies, self.keys = {}, {}
        for role in ROLES:
            visitor = Visitor(self, role)
            self.keys[role] = visitor.token()
            self.cookies[role] = "; ".join(map("=".join, visitor.session.cookies.items()))

    def crm(self, role):
        return Crm(self.url, self.keys[role])

    def grow_to(self, count, chance):
        """Adds copies of the originals, until there are so many."""
        ((own_company,),) = self.query("SELECT company_id FROM accounts_user WHERE email LIKE 'installer@%'")
        whole = multiply(self.database_url, count - self.applications)
        self.applications = count
        chance.shuffle(whole)
        self.unopened["installer"] = [number for number, company in whole if company == own_company]
        self.unopened["engineer"] = [number for number, company in whole if company != own_company]


@contextmanager
def server_of(tree):
    """Gives a running server with the originals from which `grow_to` makes its copies."""
    with tempfile.TemporaryDirectory() as folder, own_database() as database_url:
        server = Server(tree, Path(folder), database_url)
        try:
            server.start("--demo")
            server.sign_in()
            if tree is CURRENT:
                wait_for(lambda: "The demo is filled" in server.log.read_text(), seconds=600, pause=0.5)
            else:
                _submit_originals(server)
            server.stop()
            server.start()  # as an operator runs it, without the demo's extras
            yield server
        finally:
            if hasattr(server, "process"):
                server.kill()


def submit(crm, **parts):
    return crm("applications/", {"customer": ADDRESS, "installation": ADDRESS, **parts})["id"]


def plant(detuning_pct):
    """A transformer with a detuned bank. It passes with 14 %, and fails with 7 %."""
    return {"connection_point_id": 1, "description": cases.figure_4_1(detuning_pct)["installation"]}


def _submit_originals(server):
    """The release's demo has no applications. It gets plants and a cable, both in review and decided."""
    installer, engineer = map(server.crm, ("installer", "engineer"))
    cable = {"interference": studies.study(studies.overhead(studies.section(500), fault=studies.fault(0.1)))}
    for parts in (plant(14), plant(7), cable):
        number = submit(installer, **parts)
        wait_for(lambda number=number: engineer(f"applications/{number}/")["verdict"])
    for parts, outcome in ((plant(14), "approved"), (cable, "approved"), (plant(7), "rejected")):
        _decide(engineer, submit(installer, **parts), outcome)
    closed = _decide(engineer, submit(installer, **plant(14)), "approved")
    closing = {"commissioned_on": engineer(f"applications/{closed}/")["decided_on"], "text": "Demo"}
    Visitor(server, "engineer").post(f"/applications/{closed}/close/", closing)  # its API lacks this step
    assert engineer(f"applications/{closed}/")["status"] == "closed"


def _decide(engineer, number, outcome):
    address = f"applications/{number}/"
    seen = wait_for(lambda: (found := engineer(address))["verdict"] and found)
    engineer(
        f"{address}decide/", {"assessment_id": seen["assessment_id"], "outcome": outcome, "reason": "Demo"}
    )
    engineer.letter(number)
    return number


def has_postgresql():
    return os.environ.get("DATABASE_URL", "").startswith("postgres")
