import base64
import hmac
import time

import pytest
from allauth.mfa.models import Authenticator
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret

from apps.accounts.models import Policy, User
from tests.apps.accounts.entering import link, reset_page, sign_in


def code(secret, steps_ahead=0):
    """RFC 6238."""
    counter = (int(time.time()) // 30 + steps_ahead).to_bytes(8)
    digest = hmac.digest(base64.b32decode(secret), counter, "sha1")
    return f"{(int.from_bytes(digest[digest[-1] & 15 :][:4]) & 0x7FFFFFFF) % 10**6:06}"


def signed_in(world, user):
    client = world.client(None)
    return client, client.post("/sign-in/", {"login": user.email, "password": "x"})["Location"]


def set_up(client):
    client.post(client.get("/two-factor/on/")["Location"], {"password": "x"})
    secret = client.get("/two-factor/on/").context["form"].secret
    assert client.post("/two-factor/on/", {"code": code(secret)}, follow=True).context["unused_codes"]
    return secret


def test_staff_reach_nothing_until_they_have_set_it_up_and_then_need_the_code(world):
    Policy.objects.create(staff_need_two_factors=True)
    page = world.submit().get_absolute_url()
    assert world.client(world.installer).get(page).status_code == 200
    assert world.client(world.administrator).get("/rules/")["Location"] == "/two-factor/on/"
    client, _ = signed_in(world, world.engineer)
    assert client.get(page)["Location"] == client.post(page + "note/")["Location"] == "/two-factor/on/"
    secret = set_up(client)
    assert client.get(page).status_code == 200
    client.post("/two-factor/off/")
    assert Authenticator.objects.filter(type="totp").exists()

    client, target = signed_in(world, world.engineer)
    assert target == "/sign-in/code/"
    client.post(target, {"code": code(secret, 5)})
    assert client.get(page)["Location"].startswith("/sign-in/")
    client.post(target, {"code": code(secret, 1)})
    assert client.get(page).status_code == 200


def test_someone_without_a_password_confirms_by_a_mailed_code(world, mailoutbox):
    world.engineer.set_unusable_password()
    world.engineer.save()
    client = world.client(world.engineer)
    target = client.get("/two-factor/on/")["Location"]
    target = client.post(target, {"recipient": world.engineer.email, "next": "/two-factor/on/"})["Location"]
    world.work()
    assert (
        client.post(target, {"code": mailoutbox[0].body.splitlines()[2]}, follow=True).context["form"].secret
    )


def test_an_administrator_resets_it(world):
    set_up(signed_in(world, world.engineer)[0])
    details = {"name": "Demo", "email": world.engineer.email, "role": "engineer", "is_active": "on"}
    world.client(world.administrator).post(
        f"/users/{world.engineer.pk}/", details | {"reset_second_factor": "on"}
    )
    assert signed_in(world, world.engineer)[1] == "/"


def is_signed_out(client):
    return client.get("/account/").get("Location", "").startswith("/sign-in/?next=")


@pytest.mark.parametrize("required", ["from the start", "later", "never"])
def test_a_session_made_with_the_password_alone_ends_when_the_user_sets_it_up_elsewhere(world, required):
    Policy.objects.create(staff_need_two_factors=required == "from the start")
    elsewhere, own = signed_in(world, world.engineer)[0], signed_in(world, world.engineer)[0]
    set_up(own)
    Policy.objects.update(staff_need_two_factors=required != "never")
    page = elsewhere.get("/account/", follow=True)
    assert not page.context["user"].is_authenticated
    assert "Your account uses two-factor login. Sign in again." in page.text
    assert own.get("/account/").status_code == 200


@pytest.mark.parametrize(
    "path",
    ["/two-factor/codes/", "/two-factor/codes.txt", "/two-factor/on/", "/account/confirm/", "/tokens/"],
)
def test_such_a_session_reaches_no_page_that_would_give_it_a_way_in(world, path):
    elsewhere = signed_in(world, world.engineer)[0]
    elsewhere.post("/account/confirm/", {"password": "x"})
    set_up(signed_in(world, world.engineer)[0])
    assert elsewhere.get(path)["Location"] == f"/sign-in/?next={path}"


def test_a_session_without_any_record_of_its_sign_in_counts_as_one_without_a_code(world):
    unknown = world.client(world.installer)
    set_up(signed_in(world, world.installer)[0])
    assert is_signed_out(unknown)


def test_a_copy_of_the_cookie_from_before_setting_up_gains_nothing(world):
    own, copy = signed_in(world, world.engineer)[0], world.client(None)
    copy.cookies["sessionid"] = own.cookies["sessionid"].value
    set_up(own)
    assert is_signed_out(copy)


def test_a_code_from_a_lost_device_does_not_count_for_the_new_one(world):
    first = signed_in(world, world.engineer)[0]
    secret = set_up(first)
    lost, target = signed_in(world, world.engineer)
    lost.post(target, {"code": code(secret, 1)})
    assert not is_signed_out(lost)
    Authenticator.objects.all().delete()
    set_up(signed_in(world, world.engineer)[0])
    assert is_signed_out(lost)
    assert is_signed_out(first)


def test_a_sign_in_with_a_recovery_code_outlasts_new_codes(world):
    set_up(signed_in(world, world.engineer)[0])
    spare = Authenticator.objects.get(type="recovery_codes")
    client, target = signed_in(world, world.engineer)
    client.post(target, {"code": spare.wrap().get_unused_codes()[0]})
    client.post("/account/confirm/", {"password": "x"})
    client.post("/two-factor/codes/new/")
    assert Authenticator.objects.get(type="recovery_codes") != spare
    assert not is_signed_out(client)


def test_a_password_reset_does_not_get_round_it(world, mailoutbox):
    set_up(signed_in(world, world.engineer)[0])
    client = world.client(None)
    client.post(reset_page(world, client, world.engineer, mailoutbox), {"password1": "another one 18"})
    assert is_signed_out(client)
    assert sign_in(client, world.engineer.email, "another one 18")["Location"] == "/sign-in/code/"


def test_the_session_from_an_invitation_does_not_get_round_it(world, mailoutbox):
    world.client(world.installer).post("/team/", {"email": "guest@demo.example"})
    invited = world.client(None)
    invited.post(link(world, mailoutbox), {"name": "Demo Guest", "password": "long enough 17"})
    assert not is_signed_out(invited)
    TOTP.activate(User.objects.get(email="guest@demo.example"), generate_totp_secret())
    assert is_signed_out(invited)


def test_the_page_for_setting_up_is_never_put_into_a_half_filled_form(world):
    Policy.objects.create(staff_need_two_factors=True)
    assert world.client(world.engineer).get("/", headers={"HX-Request": "true"}).status_code == 401
