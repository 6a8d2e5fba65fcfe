import os
import re
import runpy
import subprocess
from pathlib import Path

import pytest
from django.core.exceptions import ImproperlyConfigured

from tests.live.instance import COMMAND

ROOT = Path(__file__).parents[2]


def test_the_docs_list_every_setting():
    names = set(
        re.findall(
            r'"GRIDREVIEW_(\w+)"', "".join(each.read_text() for each in (ROOT / "config").glob("*.py"))
        )
    )
    table = (ROOT / "docs/operation.md").read_text().split("## Settings")[1].split("##")[0]
    listed = {
        name for row in table.splitlines() for name in re.findall(r"`(\w+)`", "".join(row.split("|")[1:2]))
    }
    assert listed == names | {"DATABASE_URL", "REDIS_URL"}


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"PRODUCTION": "true"}, "GRIDREVIEW_SECRET_KEY"),
        ({"PRODUCTION": "true", "SECRET_KEY": "abcdef" * 9}, "starts with https"),
        ({"WEBHOOK_NETWORKS": "crm"}, "must look like"),
    ],
)
def test_a_faulty_setting_stops_the_start_with_one_sentence(values, message):
    environment = os.environ | {f"GRIDREVIEW_{name}": value for name, value in values.items()}
    result = subprocess.run(
        [COMMAND, "scheduler"], env=environment, capture_output=True, text=True, timeout=60
    )
    assert result.returncode == 1
    assert message in result.stderr
    assert result.stderr.count("\n") == 1


@pytest.mark.parametrize(
    "command", ["serve --port 0", "web", "worker", "backup -", "manage check", "manage migrate"]
)
def test_every_command_explains_a_faulty_setting(command):
    environment = os.environ | {"GRIDREVIEW_WORKERS": "two"}
    result = subprocess.run(
        [COMMAND, *command.split()], env=environment, capture_output=True, text=True, timeout=60
    )
    assert result.stderr == "GRIDREVIEW_WORKERS must be a whole number from 0 to 1000000000.\n"
    assert result.returncode == 1


@pytest.fixture
def load(monkeypatch):
    def settings_with(**environment):
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        return runpy.run_path(str(ROOT / "config/settings.py"))

    return settings_with


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "hunter2"),
        ("DATABASE_URL", "//user:hunter2@host/database"),
        ("DATABASE_URL", "mysql://user:hunter2@host/database"),
        ("DATABASE_URL", "postgres://user:hunter2/x@host/database"),
        ("DATABASE_URL", "postgres://user:12/hunter2@host/database"),
        ("DATABASE_URL", "postgres://user:hunter2@host/"),
        ("DATABASE_URL", "postgres://user@host/database?hunter2=1"),
        ("DATABASE_URL", "postgres://user@host/database?connect_timeout=hunter2"),
        ("REDIS_URL", "hunter2@host"),
        ("REDIS_URL", "redis://:hunter2#x@host/0"),
        ("REDIS_URL", "redis://user:12?hunter2@host/0"),
        ("REDIS_URL", "redis://:hunter2@[host/0"),
        ("REDIS_URL", "redis://:hunter2@host/first"),
        ("REDIS_URL", "rediss://:hunter2@host/0?ssl_cert_reqs=requierd"),
        ("REDIS_URL", "rediss://:hunter2@host/0?ssl_ca_cert=ca.pem"),
        ("REDIS_URL", "rediss://:hunter2@host/0?ssl_ca_certs=missing.pem"),
        ("GRIDREVIEW_EMAIL_URL", "smtp://user:hunter2/x@host"),
        ("GRIDREVIEW_EMAIL_URL", "smtp://user:12/hunter2@host"),
        ("GRIDREVIEW_EMAIL_URL", "smtp://user:hunter2@"),
        ("GRIDREVIEW_EMAIL_URL", "imap://user:hunter2@host"),
        ("GRIDREVIEW_EMAIL_FROM", "a@demo.example, b@demo.example"),
        ("GRIDREVIEW_EMAIL_FROM", "grid@"),
        ("GRIDREVIEW_BASE_URL", "https://[demo.example"),
        ("GRIDREVIEW_BASE_URL", "https://demo.example:hunter2"),
        ("GRIDREVIEW_BASE_URL", "https://demo.example?a"),
        ("GRIDREVIEW_DATA_DIR", "~nobody-of-this-name/data"),
        ("GRIDREVIEW_DATA_DIR", f"{__file__}/data"),
        ("GRIDREVIEW_OIDC_ISSUER", "login.demo.example"),
        ("GRIDREVIEW_PRODUCTION", "ture"),
        ("GRIDREVIEW_PROXIES", "-1"),
        ("GRIDREVIEW_WEB_PROCESSES", "0"),
        ("GRIDREVIEW_JOB_MEMORY_MB", "4 GB"),
        ("GRIDREVIEW_JOB_LEASE_SECONDS", "0"),
        ("GRIDREVIEW_JOB_LEASE_SECONDS", "nan"),
        ("GRIDREVIEW_LANGUAGE", "fr"),
        ("GRIDREVIEW_SIGNING_PASSPHRASE", "hunter2\udcff"),
        ("GRIDREVIEW_TIME_ZONE", "Europe"),
        ("GRIDREVIEW_TIME_ZONE", "Europe/Wien"),
        ("GRIDREVIEW_WEBHOOK_NETWORKS", "hunter2"),
    ],
    ids=ascii,
)
def test_a_refusal_names_the_setting_and_keeps_its_secret(load, recwarn, name, value):
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        load(**{name: value})
    assert "hunter2" not in "".join(map(str, [refusal.value, *recwarn]))


def test_single_sign_on_names_what_it_lacks(load):
    with pytest.raises(ImproperlyConfigured, match="GRIDREVIEW_OIDC_CLIENT_SECRET"):
        load(GRIDREVIEW_OIDC_ISSUER="https://login.demo.example", GRIDREVIEW_OIDC_CLIENT_ID="demo")


@pytest.mark.parametrize("secret", ["$hunter2", "$$hunter2", "$PATH"])
@pytest.mark.parametrize("name", ["SECRET_KEY", "SIGNING_PASSPHRASE", "METRICS_TOKEN"])
def test_a_secret_may_begin_with_a_dollar(load, name, secret):
    assert load(**{f"GRIDREVIEW_{name}": secret})[name] == secret


def test_the_passwords_of_other_servers_may_begin_with_a_dollar(load):
    settings = load(
        DATABASE_URL="postgres://user:$a@host/database?sslmode=require",
        GRIDREVIEW_EMAIL_URL="smtp+tls://user@demo.example:$b@host:587",
        GRIDREVIEW_OIDC_ISSUER="https://login.demo.example",
        GRIDREVIEW_OIDC_CLIENT_ID="demo",
        GRIDREVIEW_OIDC_CLIENT_SECRET="$c",
    )
    assert settings["DATABASES"]["default"]["PASSWORD"] == "$a"
    assert settings["EMAIL_HOST_PASSWORD"] == "$b"
    assert settings["SOCIALACCOUNT_PROVIDERS"]["openid_connect"]["APPS"][0]["secret"] == "$c"


@pytest.mark.parametrize(
    ("name", "value", "meant"),
    [
        ("JSON_LOGS", "On", True),
        ("JSON_LOGS", "0", False),
        ("JOB_LEASE_SECONDS", "2,5", 2.5),
        ("WORKERS", "", 2),
    ],
)
def test_a_value_has_several_spellings(load, name, value, meant):
    assert load(**{f"GRIDREVIEW_{name}": value})[name] == meant


@pytest.mark.parametrize("url", ["redis://", "redis:///0", "redis://:6380/0"])
def test_a_redis_on_this_machine_needs_no_host(load, url):
    assert load(REDIS_URL=url)["REDIS_URL"] == url


def test_a_time_limit_of_nought_is_accepted(load):
    assert load(GRIDREVIEW_JOB_SECONDS="0")["JOB_TIME_LIMIT_SECONDS"] == 0
