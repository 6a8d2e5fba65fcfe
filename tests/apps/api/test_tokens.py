import re
from datetime import timedelta

import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.utils import timezone

from apps.accounts.models import Company, Policy, User
from apps.api.models import Token
from apps.api.tokens import count_call
from tests.apps.api.bodies import application, problem
from tests.apps.support import Caller, at_once


def test_a_token_is_shown_once_stored_hashed_and_named_in_the_timeline(world):
    client = world.client(world.installer)
    page = client.post("/tokens/", {"name": "Demo <CRM>", "days": 30, "scopes": ["write"]})
    key = re.search(r'id="key">(.+?)<', page.text)[1]
    assert "no-store" in page["Cache-Control"]
    assert key not in client.get("/tokens/").text + repr(list(Token.objects.values()))
    made = Caller(key).post("applications/", application(world)).json()
    assert (
        "API token “Demo &lt;CRM&gt;”"
        in world.client(world.engineer).get(f"/applications/{made['id']}/").text
    )
    assert problem(Caller(key).get("applications/")) == (403, "missing_scope")
    client.post(f"/tokens/{Token.objects.get().pk}/revoke/")
    assert problem(Caller(key).post("applications/", application(world))) == (401, "not_authenticated")


def test_an_installer_cannot_have_the_scope_to_decide(world):
    page = world.client(world.installer).post("/tokens/", {"name": "Demo", "days": 30, "scopes": ["decide"]})
    assert list(page.context["form"].errors) == ["scopes"]


@pytest.mark.parametrize(
    ("model", "change", "status"),
    [
        (Token, {"expires_at": timezone.now() - timedelta(seconds=1)}, 401),
        (User, {"is_active": False}, 401),
        (Company, {"admitted": False}, 403),
    ],
)
def test_it_ends_with_its_date_its_user_or_its_company(world, model, change, status):
    crm = world.api(world.installer)
    assert crm.get("customers/").status_code == 200
    model.objects.update(**change)
    assert crm.get("customers/").status_code == status


def test_calls_are_limited_also_in_parallel(world, settings, monkeypatch):
    settings.API_CALLS_PER_MINUTE, crm = 5, world.api(world.installer)
    now, token = timezone.now().replace(second=43), Token.objects.get()
    assert sum(at_once(*[lambda: count_call(token, now=now)] * 8)) == 5
    monkeypatch.setattr(timezone, "now", lambda: now)
    refused = crm.get("customers/")
    assert problem(refused) == (429, "throttled")
    assert refused["Retry-After"] == "17"
    assert world.api(world.colleague).get("customers/").status_code == 200
    now += timedelta(seconds=17)
    assert crm.get("customers/").status_code == 200


def test_a_user_who_lacks_a_required_second_factor_cannot_decide_by_token(world):
    assessed, crm = world.assessed(), world.api(world.engineer)
    Policy.objects.create(staff_need_two_factors=True)
    path = f"applications/{assessed.pk}/"
    decision = {"assessment_id": crm.get(path).json()["assessment_id"], "outcome": "approved"}
    assert problem(crm.post(path + "decide/", decision)) == (403, "second_factor_required")
    assert crm.post(path + "message/", {"text": "Demo"}).status_code == 200
    TOTP.activate(world.engineer, generate_totp_secret())
    assert crm.post(path + "decide/", decision).status_code == 200
