"""Against receivers that the tests start on loopback."""

import socket
import ssl
import threading
from contextlib import suppress
from datetime import timedelta
from ipaddress import ip_network
from itertools import pairwise

import pytest
from django.db import transaction
from django.utils import timezone
from standardwebhooks import Webhook

from apps.jobs.services import sweep
from apps.webhooks import sending
from apps.webhooks.addresses import Destination
from apps.webhooks.models import KINDS, Delivery, Target
from tests.support.certificates import pem_file
from tests.support.receiver import receiving

pytestmark = pytest.mark.usefixtures("without_typesetting")


@pytest.fixture(autouse=True)
def _loopback_is_listed(settings):
    settings.WEBHOOK_NETWORKS = [ip_network("127.0.0.1/32")]


def target(world, url, kinds=KINDS):
    page = world.client(world.administrator).post(
        "/webhooks/new/", {"url": url, "kinds": kinds, "is_active": "on"}
    )
    return Target.objects.latest("pk") if page.status_code == 302 else page.context["form"].errors


def test_a_cases_events_arrive_signed_and_without_personal_data(world):
    with receiving() as crm:
        secret = target(world, crm.url + "/hooks?a=1").secret
        application = world.assessed(customer="Demo Private")
        world.step(world.engineer, application, "request_information", text="Dear Private")
        world.step(world.installer, application, "answer", text="Yes")
        world.decide(application, reason="Private is known")
        world.work()
    payloads = [Webhook(secret).verify(each.body, each.headers) for each in crm.requests]
    kinds = ["submitted", "assessed", "information_requested", "answered", "decided", "letter_issued"]
    assert sorted(each["type"] for each in payloads) == sorted(f"application.{kind}" for kind in kinds)
    assert {each["data"]["reference"] for each in payloads} == {application.reference}
    assert {each.path for each in crm.requests} == {"/hooks?a=1"}
    assert not any(b"Private" in each.body for each in crm.requests)


def test_the_outbox_shares_the_transaction(world):
    Target.objects.create(url="http://127.0.0.1:1/", kinds=["submitted"])
    with transaction.atomic():
        world.submit()
        assert Delivery.objects.count() == 1
        transaction.set_rollback(True)
    assert Delivery.objects.count() == 0
    assert world.messages == []


def test_it_is_tried_with_growing_pauses_for_three_days_and_can_be_sent_again(world, monkeypatch):
    status, began = [500], timezone.now()
    with receiving(lambda request: (status[0], {}, b"")) as crm:
        target(world, crm.url, ["submitted"])
        world.assessed()
        delivery = Delivery.objects.get()
        with monkeypatch.context() as patch:
            while delivery.pending:
                patch.setattr(timezone, "now", lambda due=delivery.due_at: due)
                sweep(now=timezone.now())
                world.work()
                delivery.refresh_from_db()
        times = [each.at for each in delivery.log.all()]
        half_minutes = [round((after - before).total_seconds() / 30) for before, after in pairwise(times[:9])]
        assert half_minutes == [1, 2, 4, 8, 16, 32, 64, 120]
        assert timedelta(hours=72) <= times[-1] - began < timedelta(hours=73, minutes=1)
        status[0] = 200
        administrator = world.client(world.administrator)
        assert "HTTP 500" in administrator.get("/webhooks/?undelivered").text
        administrator.post(f"/webhooks/deliveries/{delivery.pk}/again/")
        world.work()
    assert [each.state for each in Delivery.objects.order_by("pk")] == ["failed", "done"]
    assert len({each.headers["webhook-id"] for each in crm.requests}) == 1


def test_a_redirect_is_not_followed(world):
    with receiving() as elsewhere, receiving(lambda request: (307, {"Location": elsewhere.url}, b"")) as crm:
        target(world, crm.url, ["submitted"])
        world.assessed()
    assert Delivery.objects.get().error == "HTTP 307"
    assert elsewhere.requests == []


def test_the_guard_holds_in_the_form_and_again_at_each_delivery(world, settings):
    with receiving() as crm:
        target(world, crm.url, ["submitted"])
        settings.WEBHOOK_NETWORKS = []
        assert "internal address" in target(world, crm.url)["url"][0]
        world.assessed()
    assert "internal address" in Delivery.objects.get().error
    assert crm.requests == []


def test_an_answer_that_never_ends_is_cut_off(monkeypatch):
    def drip():
        with suppress(OSError), server.accept()[0] as connection:
            connection.sendall(b"HTTP/1.1 200")
            while not done.wait(0.05):
                connection.sendall(b" ")

    monkeypatch.setattr(sending, "TIMEOUT_SECONDS", 0.4)
    done = threading.Event()
    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=drip, daemon=True).start()
        with pytest.raises(TimeoutError):
            sending.post(Destination("crm", server.getsockname()[1], "/", False, ["127.0.0.1"]), b"{}", {})
    done.set()


def test_tls_goes_to_the_checked_address_and_checks_the_name(tmp_path, monkeypatch):
    tls, pem = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER), pem_file(tmp_path, "crm.demo.example")
    tls.load_cert_chain(pem)
    monkeypatch.setenv("SSL_CERT_FILE", pem)
    with receiving(tls=tls) as crm:
        destination = Destination("crm.demo.example", crm.port, "/", True, ["127.0.0.1"])
        assert sending.post(destination, b"{}", {}).status == 204
        with pytest.raises(ssl.SSLCertVerificationError):
            sending.post(Destination("other.demo.example", crm.port, "/", True, ["127.0.0.1"]), b"{}", {})
    assert [each.headers["Host"] for each in crm.requests] == [f"crm.demo.example:{crm.port}"]
