"""A prepared query must give what Django's own gives."""

import gc
import tracemalloc
from datetime import timedelta
from typing import NamedTuple

import pytest
from django.db import connection, transaction
from django.db.models import F
from django.utils import timezone

from apps.accounts.models import Role, User
from apps.applications.models import Application
from apps.core.prepared import planned_each_time, prepared, reading_once


class Wanted(NamedTuple):
    role: Role
    company_id: int | None
    words: tuple[str, ...] = ()


def users(wanted, ids=None, *, order="pk"):
    found = User.objects.filter(role=wanted.role, company=wanted.company_id).exclude(name__contains="100%")
    for word in wanted.words:
        found = found.filter(name__contains=word)
    return (found if ids is None else found.filter(pk__in=ids)).order_by(order)


@pytest.mark.parametrize("decorate", [prepared, planned_each_time])
def test_each_call_has_its_own_values(world, decorate):
    query = decorate(users)
    ours, theirs = (Wanted(Role.INSTALLER, each.company_id) for each in (world.installer, world.rival))
    assert query(ours) == [world.installer, world.colleague]
    assert query(theirs) == [world.rival]
    assert query(ours, order="name") == [world.colleague, world.installer]
    assert query(Wanted(Role.ENGINEER, None)) == [world.engineer, world.second]
    assert query(Wanted(Role.ADMINISTRATOR, None)) == [world.administrator]
    assert query(ours, [world.colleague.pk, world.rival.pk]) == [world.colleague]
    assert query(ours, []) == []
    assert query(ours._replace(words=("Demo", "coll"))) == [world.colleague]
    assert query.first(theirs, [world.installer.pk]) is None
    assert query.count(ours) == 2
    assert query.count(ours, []) == 0


@pytest.mark.parametrize("word", ["%", "_", "\\", "'", "%s", "') OR ('1' = '1"])
def test_a_text_stays_a_text(world, word):
    query, engineers = prepared(users), Wanted(Role.ENGINEER, None, (word,))
    assert query(engineers) == []
    User.objects.filter(pk=world.second.pk).update(name=f"Demo {word}")
    assert query(engineers) == [world.second]


def test_a_number_that_no_column_can_hold_matches_nothing(world):
    assert world.client(world.engineer).get(f"/applications/{10**30}/").status_code == 404


def test_objects_are_those_that_django_makes(world, django_assert_num_queries):
    def applications(since, names):
        found = Application.objects.filter(submitted_at__gt=since, point__name__in=names).defer("search_text")
        return found.select_related("point__area", "assignee").annotate(site=F("installation__name"))

    def fields_of(row):
        return {name: value for name, value in vars(row).items() if name != "_state"}

    world.submit()
    arguments = (timezone.now() - timedelta(minutes=1), ["Demo Point", "Žďár"])
    (expected,) = applications(*arguments)
    (found,) = prepared(applications)(*arguments)
    with django_assert_num_queries(0):
        assert fields_of(found) == fields_of(expected)
        assert fields_of(found.point.area) == fields_of(expected.point.area)
        assert found.assignee is None
    assert found.search_text == expected.search_text
    found.version = 7
    found.save()
    assert Application.objects.get().version == 7
    assert prepared(applications)(timezone.now(), ["Demo Point"]) == []


def test_rows_are_read_afresh_except_while_reading_once(world, django_assert_num_queries):
    names = prepared(lambda number: User.objects.filter(pk=number).values_list("name", flat=True))
    with reading_once(), django_assert_num_queries(2):
        assert names(world.second.pk) == names(world.second.pk) == ["Demo second"]
        assert names(world.rival.pk) == ["Demo rival"]
    User.objects.filter(pk=world.second.pk).update(name="Demo Renamed")
    assert names(world.second.pk) == ["Demo Renamed"]


@pytest.mark.parametrize("build", [User.objects.values, lambda: User.objects.prefetch_related("tokens")])
def test_a_query_that_it_could_not_read_rightly_is_refused(world, build):
    with pytest.raises(TypeError, match="A prepared query"):
        prepared(build)()


@pytest.mark.skipif(connection.vendor != "postgresql", reason="Only PostgreSQL keeps plans.")
@pytest.mark.parametrize("is_direct", [True, False])
def test_a_plan_is_kept_unless_the_connection_goes_through_a_pooler(world, monkeypatch, is_direct):
    monkeypatch.setattr(connection, "kept_plans", None, raising=False)
    if not is_direct:
        monkeypatch.setattr("psycopg.ConnectionInfo.backend_pid", -1)
    mark = f"kept: {is_direct}"
    others = prepared(lambda number: User.objects.filter(pk=number).exclude(name=mark))
    assert others(world.rival.pk) == [world.rival]
    assert others(world.second.pk) == [world.second]
    with connection.cursor() as cursor:
        cursor.execute("SELECT statement FROM pg_prepared_statements")
        assert any(mark in statement for (statement,) in cursor.fetchall()) == is_direct


@pytest.mark.skipif(connection.vendor != "postgresql", reason="Only PostgreSQL keeps plans.")
def test_a_connection_with_kept_plans_holds_on_to_no_file_that_was_written(world):
    prepared(lambda number: User.objects.filter(pk=number))(world.rival.pk)
    tracemalloc.start()
    for letter in "abcde":
        User.objects.filter(name=letter * 1_000_000).update(name="Demo")
    gc.collect()
    held_bytes, _peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held_bytes < 2_000_000


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite locks no single rows.")
@pytest.mark.django_db(transaction=True)
def test_a_lock_outside_a_transaction_is_refused_each_time():
    locked = prepared(lambda number: User.objects.select_for_update().filter(pk=number))
    with transaction.atomic():
        assert locked(1) == []
    with pytest.raises(transaction.TransactionManagementError):
        locked(1)
