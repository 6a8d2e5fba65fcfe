"""Registering, inviting, resetting a password, and the throttle."""

from datetime import timedelta

import pytest
from django.utils import timezone

from apps.accounts.models import Company, Invitation, Policy, User
from apps.accounts.services import delete_unconfirmed
from apps.applications.models import Application
from apps.mails.models import Mail
from tests.apps.accounts.entering import link, sign_in
from tests.apps.support import posted

NEW = {
    "company": "Demo New Ltd",
    "name": "Demo Founder",
    "email": "New@demo.example",
    "password1": "long enough 17",
}


def test_a_company_registers_confirms_and_is_admitted_before_it_submits(world, mailoutbox):
    client = world.client(None)
    client.post("/register/", NEW, headers={"Accept-Language": "de"})
    assert sign_in(client, NEW["email"], NEW["password1"])["Location"] == "/register/sent/"
    assert "waits to be admitted" not in world.client(world.administrator).get("/users/").text

    client.post(link(world, mailoutbox))
    user = User.objects.get(email="new@demo.example")
    assert user.role == "installer"
    assert user.language == "de"
    assert not user.company.admitted
    assert link(world, mailoutbox) == "/users/"
    assert mailoutbox[-1].to == [world.administrator.email]
    for button in ({}, {"precheck": ""}):
        assert client.post("/applications/new/", posted(world, **button)).context["problems"]
    assert Application.objects.count() == 0
    assert world.messages == []
    assert client.post("/team/", {"email": "other@demo.example"}).status_code == 403

    world.client(world.administrator).post(f"/companies/{user.company_id}/admit/")
    assert link(world, mailoutbox) == "/"
    assert mailoutbox[-1].to == ["new@demo.example"]
    client.post("/applications/new/", posted(world))
    assert Application.objects.get().company == user.company
    world.work()
    assert set(Mail.objects.values_list("body", flat=True)) == {""}


def test_registering_a_known_address_tells_only_its_owner(world, mailoutbox):
    response = world.client(None).post("/register/", NEW | {"email": world.engineer.email})
    assert response["Location"] == "/register/sent/"
    assert link(world, mailoutbox) == "/password/reset/"
    assert not Company.objects.filter(admitted=False).exists()


@pytest.mark.parametrize("change", [{"company": "demo OURS"}, {"password1": "short"}, {"name": "a\nBcc: b"}])
def test_a_faulty_registration_is_refused_at_its_field(world, change):
    assert list(world.client(None).post("/register/", NEW | change).context["form"].errors) == list(change)


def test_the_operator_can_close_registration(world):
    Policy.objects.create(registration_open=False)
    world.client(None).post("/register/", NEW)
    assert Company.objects.count() == 2


def test_a_registration_that_is_never_confirmed_frees_its_name(world):
    world.client(None).post("/register/", NEW)
    for days, companies in ((13, 3), (15, 2)):
        delete_unconfirmed(now=timezone.now() + timedelta(days=days))
        assert Company.objects.count() == companies


def test_a_password_is_reset_once_by_a_link_to_the_configured_address(world, mailoutbox):
    client = world.client(None)
    client.post("/password/reset/", {"email": "nobody@demo.example"})
    client.post("/password/reset/", {"email": world.installer.email}, headers={"Host": "localhost"})
    path = link(world, mailoutbox)
    assert len(mailoutbox) == 1
    client.post(client.get(path)["Location"], {"password1": "another one 18"})
    assert sign_in(client, world.installer.email, "another one 18")["Location"] == "/"
    assert world.client(None).get(path, follow=True).context["token_fail"]


def test_a_password_changes_only_with_the_old_one_and_to_a_good_one(world):
    def change(old, new):
        return world.client(world.installer).post("/password/", {"oldpassword": old, "password1": new})

    assert change("y", "another one 18").status_code == 200
    assert change("x", "short").status_code == 200
    assert change("x", "another one 18").status_code == 302


def test_a_colleague_joins_by_invitation_once(world, mailoutbox):
    world.client(world.installer).post("/team/", {"email": "Guest@demo.example"})
    path, client = link(world, mailoutbox), world.client(None)
    assert path.split("/")[2] not in repr(list(Invitation.objects.values()))
    assert client.post(path, {"name": "Demo Guest", "password": "long enough 17"})["Location"] == "/"
    assert client.get("/").context["user"].company == world.installer.company
    assert world.client(None).get(path).status_code == 404


@pytest.mark.parametrize("cause", ["expired", "cancelled", "has an account"])
def test_an_invitation_that_no_longer_holds_makes_no_user(world, mailoutbox, cause):
    client, count = world.client(world.installer), User.objects.count()
    client.post("/team/", {"email": world.rival.email if cause == "has an account" else "guest@demo.example"})
    if cause == "expired":
        Invitation.objects.update(expires_at=timezone.now())
    if cause == "cancelled":
        client.post(f"/team/invitations/{Invitation.objects.get().pk}/cancel/")
    answer = world.client(None).post(link(world, mailoutbox), {"name": "Demo", "password": "long enough 17"})
    assert answer.status_code == 404
    assert User.objects.count() == count


def test_five_wrong_passwords_stop_even_the_right_one(world):
    for _ in range(5):
        sign_in(world.client(None), world.engineer.email, "wrong")
    assert "Too many attempts" in sign_in(world.client(None), world.engineer.email, "x").text
    assert sign_in(world.client(None), world.installer.email, "x")["Location"] == "/"


@pytest.mark.parametrize("host", ["localhost:443", "localhost:0443", "LOCALHOST", "localhost.", "127.0.0.1"])
def test_the_throttle_holds_however_the_host_and_the_address_are_spelt(world, host):
    for _ in range(5):
        sign_in(world.client(None), world.engineer.email, "wrong", headers={"Host": "localhost"})
    page = sign_in(world.client(None), " Engineer@DEMO.example", "x", headers={"Host": host})
    assert "Too many attempts" in page.text


def test_the_chosen_language_follows_the_user_to_another_browser(world):
    world.client(world.engineer).post("/language/", {"language": "cs"})
    assert '<html lang="cs"' in world.client(world.engineer).get("/").text
    assert '<html lang="en-gb"' in world.client(world.installer).get("/").text
