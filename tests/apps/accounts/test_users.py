import pytest
from django.core.management import call_command

from apps.accounts.models import User

NEW = {
    "name": "Demo New",
    "email": "New@Demo.Example",
    "role": "engineer",
    "new_password": "long enough 17",
    "is_active": "on",
}


def test_an_added_user_signs_in_with_any_letter_case(world):
    world.client(world.administrator).post("/users/new/", NEW)
    response = world.client(None).post(
        "/sign-in/", {"login": "NEW@demo.example", "password": "long enough 17"}
    )
    assert response["Location"] == "/"


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"role": "installer"}, "company"),
        ({"new_password": "short"}, "new_password"),
        ({"email": "RIVAL@demo.example"}, "email"),
    ],
)
def test_a_faulty_user_is_refused_at_the_field(world, change, field):
    response = world.client(world.administrator).post("/users/new/", NEW | change)
    assert list(response.context["form"].errors) == [field]


def test_an_administrator_cannot_lock_themselves_out(world):
    own = {"name": "Demo Renamed", "email": world.administrator.email, "role": "engineer"}
    world.client(world.administrator).post(f"/users/{world.administrator.pk}/", own)
    assert User.objects.filter(name="Demo Renamed", role="administrator", is_active=True).exists()


def test_a_blocked_user_is_signed_out(world):
    client = world.client(world.engineer)
    User.objects.update(is_active=False)
    assert client.get("/")["Location"].startswith("/sign-in/")


def test_createsuperuser_makes_an_administrator(db):
    call_command(
        "createsuperuser", interactive=False, email="first@demo.example", name="Demo First", verbosity=0
    )
    assert User.objects.get().is_administrator
