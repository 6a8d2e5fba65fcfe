import pytest

from tests.apps.accounts.entering import reset_page


@pytest.fixture(params=["reset", "change", "administrator"])
def password_form(request, world, mailoutbox):
    """The client, path and fields with which the engineer gets a new password."""
    if request.param == "reset":
        client = world.client(None)
        return client, reset_page(world, client, world.engineer, mailoutbox), {"password1": "another one 18"}
    if request.param == "change":
        return world.client(world.engineer), "/password/", {"oldpassword": "x", "password1": "another one 18"}
    details = {"name": "Demo", "email": world.engineer.email, "role": "engineer", "is_active": "on"}
    path = f"/users/{world.engineer.pk}/"
    return world.client(world.administrator), path, details | {"new_password": "another one 18"}


@pytest.mark.parametrize(("box", "status"), [({"revoke_tokens": "on"}, 401), ({}, 200)])
def test_a_new_password_revokes_the_users_tokens_if_asked(world, password_form, box, status):
    client, path, fields = password_form
    own, anothers = world.api(world.engineer, name="Demo <CRM>"), world.api(world.second)
    assert "In use: Demo &lt;CRM&gt;." in client.get(path).text
    assert client.post(path, fields | box).status_code == 302
    assert own.get("customers/").status_code == status
    assert anothers.get("customers/").status_code == 200


def test_without_tokens_nothing_is_offered(password_form):
    client, path, _fields = password_form
    assert "revoke_tokens" not in client.get(path).context["form"].fields
