"""The commands of docker-compose.yml, run as plain processes. Only addresses and /data are replaced."""

import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from contextlib import ExitStack
from pathlib import Path
from urllib.parse import urlsplit

import psycopg
import pytest
import yaml
from prometheus_client.parser import text_string_to_metric_families

from apps.core.keys import hashed
from tests.live.instance import free_port, own_database, wait_for
from tests.live.test_backup import STORED
from tests.live.visitor import Crm, session
from tests.support import needs

pytestmark = pytest.mark.live

ROOT = Path(__file__).parents[2]
SECRETS = {
    name: os.urandom(32).hex() for name in ("GRIDREVIEW_SECRET_KEY", "POSTGRES_PASSWORD", "REDIS_PASSWORD")
}
PROXIED = {"Host": "grid.demo.example", "X-Forwarded-Proto": "https"}


def resolved(folder, **values):
    for name in ("docker-compose.yml", "Dockerfile"):
        shutil.copy(ROOT / name, folder)
    values = {
        "GRIDREVIEW_BASE_URL": "https://grid.demo.example",
        "GRIDREVIEW_EMAIL_URL": f"smtp://127.0.0.1:{free_port()}",
        "GRIDREVIEW_EMAIL_FROM": "grid@demo.example",
        **values,
    }
    lines = "".join(f"{name}={value}\n" for name, value in values.items())
    (folder / ".env").write_text((ROOT / ".env.example").read_text() + lines)
    command, bare = [needs.program("docker-compose"), "config"], {"PATH": os.environ["PATH"]}
    return subprocess.run(command, cwd=folder, env=bare, capture_output=True, text=True)


@pytest.mark.parametrize("missing", SECRETS)
def test_no_secret_has_a_default(tmp_path, missing):
    result = resolved(tmp_path, **{name: value for name, value in SECRETS.items() if name != missing})
    assert result.returncode == 1
    assert missing in result.stderr


def test_the_workers_can_read_the_certificate_that_the_example_names(tmp_path):
    example = re.search(r"GRIDREVIEW_SIGNING_CERTIFICATE=(.+)", (ROOT / ".env.example").read_text())[1]
    services = yaml.safe_load(resolved(tmp_path, **SECRETS).stdout)["services"]
    for name in ("worker", "long-worker"):
        assert services[name]["volumes"] == [f"{tmp_path / 'certificates'}:{Path(example).parent}:ro"]


def test_a_quoted_secret_keeps_its_dollar(tmp_path):
    secrets = SECRETS | {"GRIDREVIEW_SECRET_KEY": "'$key'", "GRIDREVIEW_SIGNING_PASSPHRASE": "'$phrase'"}
    environment = yaml.safe_load(resolved(tmp_path, **secrets).stdout)["services"]["worker"]["environment"]
    # Compose prints a literal dollar twice.
    assert environment["GRIDREVIEW_SECRET_KEY"] == "$$key"
    assert environment["GRIDREVIEW_SIGNING_PASSPHRASE"] == "$$phrase"


def test_the_image_gets_all_that_the_wheel_holds_and_does_not_run_as_root():
    wheel = tomllib.loads((ROOT / "pyproject.toml").read_text())["tool"]["hatch"]["build"]["targets"]["wheel"]
    kept = set(re.findall(r"^!(.+)$", (ROOT / ".dockerignore").read_text(), re.M))
    assert {*wheel["packages"], *wheel["force-include"]} <= kept
    assert re.findall(r"^USER (.+)$", (ROOT / "Dockerfile").read_text(), re.M) == ["10001"]


class Stack(ExitStack):
    def __init__(self, folder):
        super().__init__()
        self.folder, self.database = folder, self.enter_context(own_database())
        self.services = yaml.safe_load(resolved(folder, **SECRETS, GRIDREVIEW_METRICS_TOKEN="m").stdout)[
            "services"
        ]
        self.web, self.redis = free_port(), free_port()

    def call(self, service, command):
        data, server = self.folder / service, urlsplit(self.database)
        data.mkdir(exist_ok=True)
        places = {
            r"postgres://.*": self.database,
            r"(0\.0\.0\.0|127\.0\.0\.1):8000": f"127.0.0.1:{self.web}",
            "redis:6379": f"127.0.0.1:{self.redis}",
            r"\b6379\b": str(self.redis),
            "^5432$": str(server.port or 5432),
            "/data/": f"{data}/",
        }

        def local(text):
            for pattern, replacement in places.items():
                text = re.sub(pattern, replacement, text)
            return text

        environment = {name: local(value) for name, value in self.services[service]["environment"].items()}
        environment |= {
            "GRIDREVIEW_DATA_DIR": str(data),
            "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}",
        }
        return {"args": list(map(local, command)), "env": environment, "cwd": data}

    def run(self, service, *command, **options):
        call = self.call(service, command or self.services[service]["command"])
        return subprocess.run(**call, capture_output=True, **options)

    def up(self, *names):
        for name in names:
            log = self.enter_context((self.folder / f"{name}.log").open("w"))
            command = self.services[name]["command"] + ["--bind", "127.0.0.1"] * (name == "redis")
            process = self.enter_context(subprocess.Popen(**self.call(name, command), stdout=log, stderr=log))
            self.callback(process.terminate)
        for name in names:
            # Each check starts a process, which takes a core from the services that are starting.
            wait_for(lambda name=name: self.is_healthy(name), pause=0.5)

    def is_healthy(self, name):
        kind, *command = self.services[name]["healthcheck"]["test"]
        return self.run(name, *(["sh", "-c"] if kind == "CMD-SHELL" else []), *command).returncode == 0

    def get(self, path, **headers):
        return session().get(f"http://127.0.0.1:{self.web}{path}", headers=headers, allow_redirects=False)


@pytest.mark.skipif(not os.environ.get("DATABASE_URL"), reason="needs PostgreSQL in DATABASE_URL")
def test_the_services_run_an_application_through_in_production(tmp_path):
    with Stack(tmp_path) as stack:
        assert stack.is_healthy("database")
        assert not any(map(stack.is_healthy, ("redis", "web", "worker", "long-worker", "scheduler")))
        stack.run("migrate", check=True)
        stack.run("migrate", "gridreview", "restore", "-", input=STORED[0].read_bytes(), check=True)
        checked = stack.run("web", "gridreview", "manage", "check", "--deploy", "--fail-level", "DEBUG")
        assert b"no issues (0 silenced)" in checked.stdout
        assert b"no demo logins" in stack.run("web", "gridreview", "serve", "--demo", "--port", "0").stderr
        with psycopg.connect(stack.database, autocommit=True) as database:
            database.execute(
                "UPDATE accounts_user SET email = 'real@operator.example' WHERE email LIKE 'engineer@%'"
            )
            database.execute(
                "INSERT INTO api_token (user_id, name, key_hash, hint, scopes, created_at, "
                "expires_at, minute, calls) "
                """SELECT id, 'Demo', %s, '', '["read", "write", "decide"]', now(), '2999-01-01', 0, 0 """
                "FROM accounts_user WHERE email = 'real@operator.example'",
                [hashed("key")],
            )
            stack.up("redis", "web", "worker", "scheduler")
            assert database.execute("SELECT email FROM accounts_user WHERE is_active").fetchall() == [
                ("real@operator.example",)
            ]
        assert stack.get("/sign-in/").headers["Location"] == "https://grid.demo.example/sign-in/"
        assert "max-age" in stack.get("/sign-in/", **PROXIED).headers["Strict-Transport-Security"]

        # With no worker for long calculations, small cases and letters go past the one that waits.
        crm = Crm(f"http://127.0.0.1:{stack.web}", "key", **PROXIED, **{"X-Request-ID": "demo-request"})
        large, small = crm.apply(14), crm.apply()
        crm.decide(small)
        assert crm.letter(small).startswith(b"%PDF")
        readiness = stack.get("/readyz")
        assert readiness.status_code == 503
        assert [name for name, up in readiness.json().items() if not up] == ["worker_long"]
        families = text_string_to_metric_families(stack.get("/metrics", Authorization="Bearer m").text)
        samples = {
            (each.name, *each.labels.values()): each.value for family in families for each in family.samples
        }
        assert samples["gridreview_queue_depth", "long", "queued"] == 1
        assert samples["gridreview_job_seconds_count", "done", "assessments.assess"] == 1
        assert samples["gridreview_job_seconds_sum", "done", "assessments.assess"] > 0
        stack.up("long-worker")
        wait_for(lambda: crm(f"applications/{large}/")["verdict"])
        assert stack.get("/readyz").status_code == 200
        assert stack.run("web", "gridreview", "backup", "-", check=True).stdout.startswith(b"PK")

    for name, message in (("web", "request"), ("worker", "letters.render")):
        lines = [
            json.loads(line)
            for line in (tmp_path / f"{name}.log").read_text().splitlines()
            if line.strip() and not line.startswith("worker:")
        ]
        assert any(
            each["request_id"] == "demo-request" and each["message"].startswith(message) for each in lines
        )
