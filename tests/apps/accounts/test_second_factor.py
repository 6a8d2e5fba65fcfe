import base64
import hmac
import time

from allauth.mfa.models import Authenticator

from apps.accounts.models import Policy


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
