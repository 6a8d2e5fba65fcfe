"""Inviting engineers, and what the pages of accounts say while mail goes to a folder."""

import re

import pytest

from apps.accounts.models import Company, Invitation, User
from tests.apps.accounts.entering import link

INVITE = "/users/invite/"
ACCEPTANCE = {"name": "Demo Guest", "password": "long enough 17"}


@pytest.fixture
def mail_to_a_folder(settings, tmp_path):
    settings.EMAIL_BACKEND = "apps.core.mail.FolderBackend"
    settings.EMAIL_FILE_PATH = tmp_path / "mail"


def invite(world, email="Guest@demo.example", role="engineer"):
    return world.client(world.administrator).post(INVITE, {"email": email, "role": role}, follow=True)


def test_an_engineer_joins_by_the_mailed_link_once(world, mailoutbox):
    page = invite(world).text
    path = link(world, mailoutbox)
    assert path not in page
    assert "guest@demo.example" in page
    assert "“Engineer”" in world.client(None).get(path).text
    world.client(None).post(path, ACCEPTANCE)
    assert User.objects.get(email="guest@demo.example").is_engineer
    assert world.client(None).get(path).status_code == 404


@pytest.mark.parametrize("change", [{"is_active": False}, {"role": "engineer"}])
def test_an_invitation_ends_with_its_hosts_right_to_invite(world, mailoutbox, change):
    invite(world)
    path = link(world, mailoutbox)
    User.objects.filter(pk=world.administrator.pk).update(**change)
    assert world.client(None).post(path, ACCEPTANCE).status_code == 404


def test_without_mail_the_administrator_gets_the_link_and_a_new_one_voids_it(world, mail_to_a_folder):
    first, second = (re.search(r"8000(/invitations/\S+/)<", invite(world).text)[1] for _ in range(2))
    assert world.client(None).get(first).status_code == 404
    assert world.client(None).post(second, ACCEPTANCE)["Location"] == "/"


@pytest.mark.parametrize(
    ("change", "field"), [({"email": "RIVAL@demo.example"}, "email"), ({"role": "installer"}, "role")]
)
def test_a_faulty_invitation_is_refused_at_its_field(world, change, field):
    assert list(invite(world, **change).context["form"].errors) == [field]
    assert not Invitation.objects.exists()


def test_each_side_cancels_only_its_own_invitations(world):
    installer, administrator = world.client(world.installer), world.client(world.administrator)
    installer.post("/team/", {"email": "fitter@demo.example", "role": "administrator"})
    invite(world)
    of_company, of_staff = Invitation.objects.order_by("pk")
    assert of_company.role == "installer"
    assert installer.post(f"/team/invitations/{of_staff.pk}/cancel/").status_code == 404
    assert administrator.post(f"/users/invitations/{of_company.pk}/cancel/").status_code == 404
    administrator.post(f"/users/invitations/{of_staff.pk}/cancel/")
    assert list(Invitation.objects.all()) == [of_company]


def test_no_page_promises_mail_that_goes_to_a_folder(world, mail_to_a_folder, settings):
    Company.objects.filter(pk=world.rival.company_id).update(admitted=False)
    stranger = world.client(None)
    paths = ("/register/", "/register/sent/", "/password/reset/", "/password/reset/sent/")
    public_pages = [stranger.get(path).text for path in paths]
    team = world.client(world.installer).post("/team/", {"email": "guest@demo.example"}, follow=True).text
    for page in (*public_pages, team):
        assert "cannot send mail" in page
    for page in (*public_pages, team, world.client(world.rival).get("/team/").text):
        assert not re.search("have mailed|will mail|on its way", page)
        assert str(settings.EMAIL_FILE_PATH) not in page
    assert "8000/invitations/" not in team
