import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.accounts.models import User
from apps.applications.models import Application, Draft
from apps.assessments.models import Precheck
from apps.installations.plants import PLANTS
from tests.apps.support import form_values, posted

NEW = "/applications/new/"


def opened(client, url=NEW):
    return form_values(client.get(url).text)


def test_a_faulty_draft_is_saved_after_the_session_has_ended_and_comes_back_as_typed(world):
    form = opened(world.client(world.installer))
    typed = posted(world, token=form["token"][0], key=form["key"][0], t__uk_pct="4,5x", customer__city="")
    assert world.client(None).post("/drafts/save/", typed).json()["signedIn"] is False
    page = world.client(world.installer).get(Draft.objects.get().get_absolute_url()).text
    values = form_values(page)
    assert values["t-uk_pct"] == ["4,5x"]
    assert values["c-steps_kvar"] == ["4x40"]
    assert values["node"] == typed["node"]
    assert page.count('class="errorlist"') == 1
    assert "4,5x" not in world.client(world.colleague).get(Draft.objects.get().get_absolute_url()).text


@pytest.mark.parametrize("change", [{"is_active": False}, {"password": "another"}, {}])
def test_a_key_ends_with_its_password_or_account_and_cannot_be_altered(world, change):
    (key,) = opened(world.client(world.installer))["key"]
    User.objects.update(**change or {"name": "Demo"})
    assert world.client(None).post("/drafts/save/", {"key": key if change else "A" + key}).status_code == 403
    assert not Draft.objects.exists()


@pytest.mark.parametrize("name", PLANTS)
def test_a_typical_plant_keeps_what_was_typed_and_can_be_submitted(world, name):
    world.change(world.point, nominal_kv=20 if name in ("workshop", "hydro") else 0.4)
    client = world.client(world.installer)
    values = form_values(client.post(NEW, posted(world, plant=name), follow=True).text)
    assert values["customer-name"] == ["Demo Name"]
    answers = {name: "no" for name in values if name.endswith("-has_filter")}
    client.post(NEW, values | answers | ({"emissions-answer": "no"} if answers else {}))
    world.work()
    application = Application.objects.get()
    expected = PLANTS[name].description
    if answers:
        expected |= {"equipment": [expected["equipment"][0] | {"filter_kvar": 0}], "emissions": []}
    assert application.revisions.get().parts["description"] == expected
    assert application.verdict
    assert not Draft.objects.exists()


def test_a_precheck_needs_no_customer_offers_remedies_and_submits_nothing(world):
    client = world.client(world.installer)
    address = client.post(NEW, posted(world, precheck="", customer__name=""))["Location"]
    world.work()
    page = client.get(address).text
    for text in ("Not binding", "falls to 0.103", 'name="remedy" value="detuning"'):
        assert text in page
    address = client.post(NEW, form_values(page) | {"remedy": "detuning"})["Location"]
    world.work()
    assert Precheck.objects.get().verdict == "pass"
    assert opened(client, address)["installation-contracted_kva"] == ["400"]
    assert not Application.objects.exists()


@pytest.mark.parametrize("changed", ["draft", "grid"])
def test_a_precheck_of_other_data_is_not_shown(world, changed):
    client = world.client(world.installer)
    address = client.post(NEW, posted(world, precheck="", c__detuning_pct="14"))["Location"]
    world.work()
    assert "0.653" in client.get(address).text
    if changed == "draft":
        client.post("/drafts/save/", posted(world, key=opened(client, address)["key"]))
    else:
        world.change(world.area, ripple_hz=[135])
    assert 'id="precheck"' not in client.get(address).text


def test_a_drafts_file_is_private_until_it_is_submitted(world):
    client = world.client(world.installer)
    form = opened(client)
    for name in ("plan.pdf", "wrong.pdf"):
        client.post("/drafts/files/", {"key": form["key"], "file": SimpleUploadedFile(name, b"%PDF-1.7")})
    plan, wrong = Draft.objects.get().attachments.all()
    client.post("/drafts/files/", {"key": form["key"], "remove": wrong.pk})
    assert world.client(world.rival).post("/drafts/files/", {"key": form["key"]}).status_code == 403
    assert world.client(world.engineer).get(f"/attachments/{plan.pk}/").status_code == 404
    client.post(NEW, posted(world, token=form["token"]))
    assert list(Application.objects.get().attachments.all()) == [plan]
    assert world.client(world.engineer).get(f"/attachments/{plan.pk}/").getvalue() == b"%PDF-1.7"
