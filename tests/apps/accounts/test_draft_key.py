"""A draft's key stands in for a session, so it ends with what would end that session."""

import pytest
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.urls import reverse

from apps.accounts.models import Role, User
from tests.apps.support import form_values


@pytest.mark.parametrize("change", ["second factor", "role"])
def test_it_ends_when_its_user_gets_a_second_factor_or_joins_the_staff(world, change):
    fields = form_values(world.client(world.installer).get("/applications/new/").text)
    assert world.client(None).post(reverse("save-draft"), fields).status_code == 200
    if change == "role":
        User.objects.filter(pk=world.installer.pk).update(role=Role.ENGINEER, company=None)
    else:
        TOTP.activate(world.installer, generate_totp_secret())
    assert world.client(None).post(reverse("save-draft"), fields).status_code == 403
