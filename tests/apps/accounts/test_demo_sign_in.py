"""The buttons on the demo's sign-in page."""

import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.test import Client

from apps.accounts.models import Role, User

BUTTON = "/demo/sign-in/"


@pytest.fixture
def demo(world, settings):
    settings.DEMO = True
    return world


def is_signed_in(client):
    return client.get("/account/").status_code == 200


def test_each_role_has_a_button_that_signs_in(demo):
    for role in Role.values:
        client = Client()
        assert f'name="role" value="{role}"' in client.get("/sign-in/").text
        client.post(BUTTON, {"role": role})
        assert client.get("/account/").context["user"].email == f"{role}@demo.example"


def test_it_leads_on_only_within_the_site(demo):
    assert Client().post(BUTTON, {"role": "engineer", "next": "/areas/"})["Location"] == "/areas/"
    assert Client().post(BUTTON, {"role": "engineer", "next": "https://other.example/"})["Location"] == "/"


@pytest.mark.parametrize("setting", [{"DEMO": False}, {"PRODUCTION": True}])
def test_there_are_no_buttons_outside_a_demo(demo, settings, setting):
    for name, value in setting.items():
        setattr(settings, name, value)
    assert BUTTON not in Client().get("/sign-in/").text
    assert Client().post(BUTTON, {"role": "engineer"}).status_code == 404


def test_it_needs_a_post_with_its_token_and_one_of_the_roles(demo):
    assert Client().get(BUTTON, {"role": "engineer"}).status_code == 405
    assert Client(enforce_csrf_checks=True).post(BUTTON, {"role": "engineer"}).status_code == 403
    assert Client().post(BUTTON, {"role": "second"}).status_code == 404


@pytest.mark.parametrize("change", [{"is_active": False}, {"email": "real@operator.example"}])
def test_a_login_that_was_blocked_or_given_to_somebody_stays_shut(demo, change):
    User.objects.filter(pk=demo.engineer.pk).update(**change)
    client = Client()
    assert "changed or blocked" in client.post(BUTTON, {"role": "engineer"}, follow=True).text
    assert not is_signed_in(client)


def test_a_second_factor_is_still_asked_for(demo):
    TOTP.activate(demo.engineer, generate_totp_secret())
    client = Client()
    assert client.post(BUTTON, {"role": "engineer"})["Location"] == "/sign-in/code/"
    assert not is_signed_in(client)
