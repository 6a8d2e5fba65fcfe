"""Against an OpenID provider that the test runs on loopback."""

import json
import time
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from urllib.parse import parse_qsl, urlsplit

import jwt
import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from allauth.socialaccount.models import SocialAccount
from django.db.migrations.loader import MigrationLoader

from apps.accounts.models import Policy, User
from tests.support.receiver import receiving


@pytest.fixture
def providing(world, settings, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    return partial(provider_for, world, settings)


@pytest.fixture
def sign_on(providing):
    with providing() as attempt:
        yield attempt


@contextmanager
def provider_for(world, settings):
    """Starts a provider, makes it the issuer, and gives a function that signs on with some claims."""
    claims = {}

    def answer(request):
        token = {"iss": provider.url, "aud": "client", "exp": time.time() + 60, "sub": "1", **claims}
        documents = {
            "/.well-known/openid-configuration": {
                "issuer": provider.url,
                "jwks_uri": provider.url + "/keys",
                **{
                    f"{name}_endpoint": f"{provider.url}/{name}"
                    for name in ("authorization", "token", "userinfo")
                },
            },
            "/token": {"access_token": "access", "id_token": jwt.encode(token, "k" * 32)},
            "/userinfo": token,
        }
        return 200, {"Content-Type": "application/json"}, json.dumps(documents[request.path]).encode()

    def attempt(state=None, **given):
        claims.update(given)
        client = world.client(None)
        assert "/sign-in/staff/" in client.get("/sign-in/").text
        asked = dict(parse_qsl(urlsplit(client.get("/sign-in/staff/")["Location"]).query))
        assert asked["code_challenge_method"] == "S256"
        return client.get(asked["redirect_uri"], {"code": "c", "state": state or asked["state"]}, follow=True)

    with receiving(answer) as provider:
        details = {"server_url": provider.url, "oauth_pkce_enabled": True}
        client = {"provider_id": "staff", "client_id": "client", "secret": "s", "settings": details}
        settings.OIDC_ISSUER, settings.SOCIALACCOUNT_PROVIDERS = (
            provider.url,
            {"openid_connect": {"APPS": [client]}},
        )
        yield attempt


def test_an_engineer_signs_on(world, sign_on):
    assert sign_on(email="Engineer@demo.example", email_verified=True).context["user"] == world.engineer


@pytest.mark.parametrize(
    "claims",
    [
        {"email": "stranger@demo.example"},
        {"email": "installer@demo.example"},
        {"email_verified": False},
        {"email_verified": None},
        {"aud": "another client"},
        {"exp": 1},
        {"state": "not ours"},
    ],
)
def test_anyone_else_is_refused_and_gets_no_account(world, sign_on, claims):
    count = User.objects.count()
    page = sign_on(**{"email": world.engineer.email, "email_verified": True, **claims})
    assert not page.context["user"].is_authenticated
    assert User.objects.count() == count
    assert 'class="notice fail"' in page.text


def test_a_provider_that_confirms_no_address_must_be_trusted_by_setting(world, sign_on, settings):
    assert not sign_on(email=world.engineer.email).context["user"].is_authenticated
    settings.OIDC_TRUST_EMAIL = True
    assert sign_on().context["user"] == world.engineer


def test_it_passes_neither_a_block_nor_the_second_factor(world, sign_on):
    Policy.objects.create(staff_need_two_factors=True)
    assert "/two-factor/on/" in dict(sign_on(email=world.engineer.email, email_verified=True).redirect_chain)
    User.objects.update(is_active=False)
    assert not sign_on().context["user"].is_authenticated


def test_an_account_that_gets_another_address_is_closed_to_its_earlier_holder(world, sign_on):
    assert sign_on(email=world.engineer.email, email_verified=True).context["user"] == world.engineer
    details = {"name": "Demo", "email": "successor@demo.example", "role": "engineer", "is_active": "on"}
    world.client(world.administrator).post(f"/users/{world.engineer.pk}/", details)
    assert not sign_on().context["user"].is_authenticated


def test_its_session_ends_when_the_user_sets_up_a_second_factor_elsewhere(world, sign_on):
    client = sign_on(email=world.engineer.email, email_verified=True).client
    TOTP.activate(world.engineer, generate_totp_secret())
    assert client.get("/")["Location"].startswith("/sign-in/")
    assert sign_on().request["PATH_INFO"] == "/sign-in/code/"


def test_a_link_holds_when_the_provider_changes_the_address(world, sign_on):
    sign_on(email=world.engineer.email, email_verified=True)
    assert sign_on(email="renamed@demo.example").context["user"] == world.engineer


def test_a_link_does_not_hold_for_another_issuer(world, sign_on, providing):
    sign_on(email=world.engineer.email, email_verified=True)
    with providing() as at_the_new_one:
        stranger = at_the_new_one(email="stranger@demo.example", email_verified=True)
        assert not stranger.context["user"].is_authenticated
        assert at_the_new_one(email=world.second.email).context["user"] == world.second
        assert at_the_new_one(email=world.engineer.email, sub="2").context["user"] == world.engineer


def upgrade_link(user, claims):
    """Stores a link as the first release did, and migrates it."""
    before = [("accounts", "0002_desk"), ("socialaccount", "0006_alter_socialaccount_extra_data")]
    SocialAccount.objects.create(user=user, provider="staff", uid="1", extra_data=claims)
    migration = import_module("apps.accounts.migrations.0003_tie_links_to_issuer")
    migration.tie_links(MigrationLoader(None).project_state(before).apps, None)


@pytest.mark.parametrize(
    ("stored", "holds"),
    [
        ({}, True),
        ({"iss": "https://earlier.demo.example"}, False),
        ({"iss": None}, False),
        ({"email": "stranger@demo.example"}, False),
        ({"email_verified": False}, False),
    ],
)
def test_a_stored_link_holds_only_if_it_shows_this_issuer_and_its_user(
    world, sign_on, settings, stored, holds
):
    claims = {"iss": settings.OIDC_ISSUER, "email": world.engineer.email, "email_verified": True} | stored
    upgrade_link(world.engineer, {"id_token": claims, "userinfo": claims})
    by_the_link_alone = sign_on(email="another@demo.example", email_verified=True)
    assert by_the_link_alone.context["user"].is_authenticated == holds
    assert sign_on(email=world.engineer.email).context["user"] == world.engineer
