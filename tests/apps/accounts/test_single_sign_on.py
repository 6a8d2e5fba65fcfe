"""Against an OpenID provider that the test runs on loopback."""

import json
import time
from urllib.parse import parse_qsl, urlsplit

import jwt
import pytest

from apps.accounts.models import Policy, User
from tests.receiver import receiving


@pytest.fixture
def sign_on(world, settings, monkeypatch):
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

    monkeypatch.setenv("no_proxy", "127.0.0.1")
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
    assert (page.context["user"].is_authenticated, User.objects.count()) == (False, count)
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
