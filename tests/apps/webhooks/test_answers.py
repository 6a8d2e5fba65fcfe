"""What a receiver can ask for, and what it gets while the secret changes."""

from datetime import UTC, datetime, timedelta
from ipaddress import ip_network

import pytest
from django.utils import timezone
from standardwebhooks import Webhook

from apps.jobs.services import sweep
from apps.webhooks.models import Delivery, Target
from apps.webhooks.pauses import wait_of
from tests.support.receiver import receiving


@pytest.fixture(autouse=True)
def _loopback_is_listed(settings):
    settings.WEBHOOK_NETWORKS = [ip_network("127.0.0.1/32")]


def save(world, target, **changes):
    fields = {"url": target.url, "kinds": target.kinds, "is_active": "on", **changes}
    assert world.client(world.administrator).post(f"/webhooks/{target.pk}/", fields).status_code == 302
    target.refresh_from_db()


def go_forward(world, monkeypatch, **span):
    later = timezone.now() + timedelta(**span)
    monkeypatch.setattr(timezone, "now", lambda: later)
    sweep(now=later)
    world.work()


def is_signed_with(secret, request):
    sent_at = datetime.fromtimestamp(int(request.headers["webhook-timestamp"]), UTC)
    signature = Webhook(secret).sign(request.headers["webhook-id"], sent_at, request.body.decode())
    return signature in request.headers["webhook-signature"].split()


def test_410_switches_the_target_off_until_an_administrator_switches_it_on(world, monkeypatch):
    administrator = world.client(world.administrator)
    with receiving(lambda request: (410, {}, b"")) as crm:
        target = Target.objects.create(url=crm.url, kinds=["submitted"])
        world.assessed()
        world.assessed(token="second")
        go_forward(world, monkeypatch, hours=2)
    assert len(crm.requests) == 1
    assert Delivery.objects.get().state == "failed"
    assert "this address is gone" in administrator.get("/webhooks/").text
    save(world, target)
    assert target.is_active
    assert "this address is gone" not in administrator.get("/webhooks/").text


@pytest.mark.parametrize("status", [429, 503])
def test_a_receiver_that_asks_for_a_pause_gets_no_message_during_it(world, monkeypatch, status):
    answers = [(status, {"Retry-After": "7200"}, b"")]
    with receiving(lambda request: answers.pop() if answers else (204, {}, b"")) as crm:
        Target.objects.create(url=crm.url, kinds=["submitted", "assessed"])
        world.assessed()
        go_forward(world, monkeypatch, minutes=119)
        assert len(crm.requests) == 1
        go_forward(world, monkeypatch, minutes=2)
    assert [each.state for each in Delivery.objects.all()] == ["done", "done"]


def test_retry_after_with_another_status_holds_back_only_its_message(world, monkeypatch):
    answers = [(500, {"Retry-After": "7200"}, b"")]
    with receiving(lambda request: answers.pop() if answers else (204, {}, b"")) as crm:
        Target.objects.create(url=crm.url, kinds=["submitted", "assessed"])
        world.assessed()
        go_forward(world, monkeypatch, minutes=119)
    assert [each.state for each in Delivery.objects.order_by("pk")] == ["queued", "done"]


def test_an_administrator_can_send_a_message_during_a_pause(world):
    answers = [(429, {"Retry-After": "7200"}, b"")]
    with receiving(lambda request: answers.pop() if answers else (204, {}, b"")) as crm:
        Target.objects.create(url=crm.url, kinds=["submitted"])
        world.assessed()
        world.client(world.administrator).post(f"/webhooks/deliveries/{Delivery.objects.get().pk}/again/")
        world.work()
    assert Delivery.objects.get().state == "done"


@pytest.mark.parametrize(
    ("header", "seconds"),
    [
        (" 120 ", 120),
        ("Mon, 02 Mar 2026 09:10:00 GMT", 600),
        ("Mon Mar  2 09:10:00 2026", 600),
        ("Mon, 02 Mar 2026 08:00:00 GMT", 0),
        ("Fri, 31 Dec 9999 23:59:59 GMT", 86_400),
        pytest.param("9" * 5000, 86_400, id="huge"),
        ("-5", 0),
        ("²", 0),
        ("soon", 0),
        ("", 0),
    ],
)
def test_retry_after_is_read_as_seconds_or_as_a_date(header, seconds):
    assert wait_of(header, now=datetime(2026, 3, 2, 9, tzinfo=UTC)) == timedelta(seconds=seconds)


def test_each_old_secret_signs_too_for_a_day_after_its_renewal(world, monkeypatch):
    with receiving() as crm:
        target = Target.objects.create(url=crm.url, kinds=["submitted"])
        secrets = [target.secret]
        for _ in range(2):
            save(world, target, renew_secret="on")
            secrets.append(target.secret)
        world.assessed()
        assert Webhook(secrets[0]).verify(crm.requests[0].body, crm.requests[0].headers)
        go_forward(world, monkeypatch, hours=23)
        world.assessed(token="second")
        go_forward(world, monkeypatch, hours=2)
        world.assessed(token="third")
    assert [is_signed_with(each, crm.requests[1]) for each in secrets] == [True, True, True]
    assert [is_signed_with(each, crm.requests[2]) for each in secrets] == [False, False, True]
