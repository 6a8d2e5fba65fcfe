from datetime import timedelta

from django.db import OperationalError
from django.utils import timezone

from apps.jobs.services import record_heartbeat


def test_readiness_names_the_process_that_has_gone_silent(world, settings):
    settings.REDIS_URL = ""
    for name in ("quick", "long", "outgoing", "scheduler"):
        record_heartbeat(name, now=timezone.now())
    assert world.client(None).get("/readyz").status_code == 200
    record_heartbeat("long", now=timezone.now() - timedelta(seconds=21))
    readiness = world.client(None).get("/readyz").json()
    assert [name for name, up in readiness.items() if not up] == ["worker_long"]


def test_without_the_database_it_is_alive_but_not_ready_and_pages_say_so(world, monkeypatch):
    def away(*arguments, **options):
        raise OperationalError

    monkeypatch.setattr("django.db.backends.utils.CursorWrapper.execute", away)
    client = world.client(None)
    assert client.get("/healthz").status_code == 200
    assert client.get("/readyz").json()["database"] is False
    page = client.get("/verify/abc/")
    assert page.status_code == 503
    assert "database does not answer" in page.text
    client.cookies["sessionid"] = "a" * 32
    assert client.get("/").status_code == 503
    assert client.get("/healthz").status_code == 200
    monkeypatch.undo()


def test_metrics_need_their_token(world, settings):
    def ask_with(token):
        return world.client(None).get("/metrics", headers={"Authorization": f"Bearer {token}"})

    settings.METRICS_TOKEN = "right"
    assert ask_with("").status_code == 401
    assert ask_with("right").status_code == 200


def test_a_request_id_is_passed_on_only_if_it_is_plain(world):
    def echoed(given):
        return world.client(None).get("/healthz", headers={"X-Request-ID": given})["X-Request-ID"] == given

    assert echoed("abc-12345")
    assert not echoed('abc"} {12345')
