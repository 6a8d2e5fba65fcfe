import re
from datetime import timedelta

import pytest
from django.core.management import execute_from_command_line
from django.db import OperationalError

from apps.accounts.models import Company, Policy, User
from apps.api.models import Token
from tests.apps.support import Caller

GOOD = ["--name", "Demo CRM", "--scopes", "read,write"]


def run(*arguments):
    execute_from_command_line(["gridreview manage", "token", "--skip-checks", *arguments])


def refusal(capsys, *arguments):
    with pytest.raises(SystemExit) as stop:
        run(*arguments)
    printed = capsys.readouterr()
    assert stop.value.code != 0
    assert printed.out == ""
    return printed.err


@pytest.mark.parametrize(("more", "days"), [([], 365), (["--days", "7"], 7)])
def test_it_prints_a_working_token_and_nothing_else(world, capsys, more, days):
    run("Engineer@demo.example", "--name", "Demo CRM", "--scopes", "write, read,read", *more)
    printed, token = capsys.readouterr(), Token.objects.get()
    assert re.fullmatch(r"grv_[\w-]+\n", printed.out)
    assert printed.err == ""
    assert Caller(printed.out.strip()).get("customers/").status_code == 200
    assert token.scopes == ["read", "write"]
    assert token.expires_at - token.created_at == timedelta(days=days)


@pytest.mark.parametrize(
    ("who", "more", "message"),
    [
        ("nobody", [], "No user has the address 'nobody@demo.example'"),
        ("administrator", [], "can have no token"),
        ("installer", ["--scopes", "decide"], "can have read, write, calculate, but not 'decide'"),
        ("engineer", ["--scopes", "read,wirte"], "but not 'wirte'"),
        ("engineer", ["--scopes", ""], "but not ''"),
        ("engineer", ["--days", "0"], "--days: Ensure this value is greater than or equal to 1"),
        ("engineer", ["--days", "731"], "--days: Ensure this value is less than or equal to 730"),
        ("engineer", ["--days", "soon"], "--days: invalid int value"),
        ("engineer", ["--name", " "], "--name: This field is required"),
        ("engineer", ["--name", "x" * 101], "--name: Ensure this value has at most 100"),
        ("engineer", ["--name", "two\nlines"], "--name: "),
        ("\udcff", [], "UTF-8"),
    ],
)
def test_bad_input_is_named_and_makes_no_token(world, capsys, who, more, message):
    assert message in refusal(capsys, f"{who}@demo.example", *GOOD, *more)
    assert not Token.objects.exists()


def test_whoever_is_shut_out_gets_none(world, capsys):
    Policy.objects.create(staff_need_two_factors=True)
    assert "must set up two-factor" in refusal(capsys, world.engineer.email, *GOOD, "--scopes", "decide")
    Company.objects.update(admitted=False)
    assert "admitted companies" in refusal(capsys, world.installer.email, *GOOD)
    User.objects.update(is_active=False)
    assert "is blocked" in refusal(capsys, world.engineer.email, *GOOD)


def test_a_missing_database_is_said_in_a_sentence(world, capsys, monkeypatch):
    def away(*arguments):
        raise OperationalError("no such table")

    with monkeypatch.context() as patch:
        patch.setattr("django.db.backends.utils.CursorWrapper.execute", away)
        assert "The database cannot be used: no such table" in refusal(capsys, world.engineer.email, *GOOD)
