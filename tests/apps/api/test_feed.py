import threading
import time

import pytest
from django.db import connection, transaction
from django.utils import timezone

from apps.applications import correspondence
from apps.applications.models import Event
from tests.apps.support import at_once


def reader(world):
    crm, cursor = world.api(world.engineer), "0"

    def read(limit=50):
        nonlocal cursor
        page = crm.get("events/", {"cursor": cursor, "kind": "note", "limit": limit}).json()
        cursor = page["cursor"]
        return [each["text"] for each in page["results"]]

    return read


def note(world, application, text):
    correspondence.add_note(application, text=text, user=world.engineer, now=timezone.now())


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")
def test_an_event_that_commits_after_a_later_one_is_not_missed(world):
    first, second, read = world.submit(), world.submit(token="other"), reader(world)
    written, was_read = threading.Event(), threading.Event()

    def slow():
        with transaction.atomic():
            note(world, first, "slow")
            written.set()
            was_read.wait(20)

    def quick():
        written.wait(20)
        note(world, second, "quick")
        try:
            return read()
        finally:
            was_read.set()

    assert at_once(slow, quick) == [None, ["quick"]]
    assert read() == ["slow"]
    assert read() == []
    assert [each.text for each in Event.objects.filter(kind="note")] == ["slow", "quick"]


def test_readers_beside_writers_get_every_event_once(world):
    def writer(application):
        for number in range(15):
            with transaction.atomic():
                note(world, application, f"{application.pk}.{number}")
                time.sleep(0.003 * (number * application.pk % 5))

    def follow(read):
        texts, deadline = [], time.monotonic() + 60
        while len(texts) < 45 and time.monotonic() < deadline:
            texts += read(limit=4)
            time.sleep(0.01)
        return texts + read()

    writers = [lambda made=world.submit(token=str(n)): writer(made) for n in range(3)]  # noqa: B008
    *_, one, other = at_once(*writers, *[lambda read=reader(world): follow(read) for _ in range(2)])  # noqa: B008
    assert one == other
    assert sorted(one) == sorted(Event.objects.filter(kind="note").values_list("text", flat=True))


@pytest.mark.parametrize("query", [{"include": "customers"}, {"kind": "customer_changed,note"}])
def test_a_changed_customer_is_in_the_feed_only_for_those_who_ask_and_may_see_it(world, query):
    customer = world.approved().installation.customer
    crm = world.api(world.installer)
    crm.patch(f"customers/{customer.pk}/", {"phone": "1"}, If_Match="*")
    assert None not in [each["application_id"] for each in crm.get("events/").json()["results"]]
    event = crm.get("events/", query).json()["results"][-1]
    assert event["kind"] == "customer_changed"
    assert event["data"] == {"customer": customer.pk, "installation": None, "fields": ["phone"]}
    assert world.api(world.rival).get("events/", query).json()["results"] == []
