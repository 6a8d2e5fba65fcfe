from datetime import timedelta

from django.db import OperationalError
from django.utils import timezone

from apps.jobs.services import beat


def test_readiness_names_the_process_that_has_gone_silent(world, settings):
    settings.REDIS_URL = ""
    for name in ("quick", "long", "outgoing", "scheduler"):
        beat(name, now=timezone.now())
    assert world.client(None).get("/readyz").status_code == 200
    beat("long", now=timezone.now() - timedelta(seconds=21))
    assert [name for name, up in world.client(None).get("/readyz").json().items() if not up] == [
        "worker_long"
    ]


def test_without_the_database_it_is_alive_but_not_ready_and_pages_say_so(world, monkeypatch):
    def away(*arguments, **options):
        raise OperationalError

    monkeypatch.setattr("django.db.backends.utils.CursorWrapper.execute", away)
    client = world.client(None)
    assert (client.get("/healthz").status_code, client.get("/readyz").json()["database"]) == (200, False)
    page = client.get("/verify/abc/")
    assert (page.status_code, "database does not answer" in page.text) == (503, True)
    client.cookies["sessionid"] = "a" * 32
    assert (client.get("/").status_code, client.get("/healthz").status_code) == (503, 200)
    monkeypatch.undo()


def test_metrics_need_their_token(world, settings):
    settings.METRICS_TOKEN = "right"
    answers = [
        world.client(None).get("/metrics", headers={"Authorization": f"Bearer {t}"}) for t in ("", "right")
    ]
    assert [each.status_code for each in answers] == [401, 200]


def test_a_request_id_is_passed_on_only_if_it_is_plain(world):
    def echoed(given):
        return world.client(None).get("/healthz", headers={"X-Request-ID": given})["X-Request-ID"] == given

    assert (echoed("abc-12345"), echoed('abc"} {12345')) == (True, False)
