import sqlite3

import pytest
from django.db import connection

from apps.assessments.models import ConditionText
from apps.core.many_rows import insert_rows


def assert_all_are_stored(count):
    rows = [(f"Demo {n}", f"100 %s of {n}") for n in range(count)]
    insert_rows(ConditionText, ("title", "text"), rows, language="cs")
    stored = ConditionText.objects.filter(language="cs", title__startswith="Demo ")
    assert list(stored.order_by("pk").values_list("title", "text")) == rows


@pytest.mark.django_db
def test_more_rows_than_one_statement_takes_are_all_stored():
    assert_all_are_stored(10_001)


@pytest.mark.django_db
@pytest.mark.skipif(connection.vendor != "sqlite", reason="The limit is SQLite's.")
def test_an_sqlite_that_takes_few_parameters_gets_short_statements():
    connection.ensure_connection()
    usual = connection.connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, 999)
    try:
        assert_all_are_stored(1000)
    finally:
        connection.connection.setlimit(sqlite3.SQLITE_LIMIT_VARIABLE_NUMBER, usual)
