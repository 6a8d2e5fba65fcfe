import re
from html import unescape

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils.html import strip_tags

from apps.accounts.models import Company
from apps.applications.models import Application, Draft
from apps.applications.selectors import latest_revision
from apps.devices.models import DeviceType
from tests.apps.support import form_values
from tests.support import cases

HOUSE = "/applications/new/house/"
CUSTOMER = {"name": "Demo Family", "street": "7 Demo Lane", "postcode": "1000", "city": "Demo Town"}
NEITHER = {"has_filter": "no", "has_emissions": "no"}
EMISSION = {"frequency_hz": 283, "current_a": 0.02}
PV = {"type": "inverter", "appliance": "photovoltaics", "rated_kva": 8.2}
BATTERY = {"type": "inverter", "appliance": "battery", "rated_kva": 5, "charging_kw": 5}
WALLBOX = {"type": "load", "appliance": "wallbox", "power_kw": 11}
HEAT_PUMP = {"type": "load", "appliance": "heat_pump", "power_kw": 3}


@pytest.fixture
def client(world):
    world.change(world.area, transmitter={"level_pct": 2, "nominal_kv": 20})
    station = {"type": "transformer", "rated_kva": 400, "uk_pct": 4, "secondary_kv": 0.4}
    world.change(world.point, nominal_kv=0.4, short_circuit_mva=5, feed=[station])
    return world.client(world.installer)


@pytest.fixture
def listed(world):
    ratings = {"rated_kva": 10, "filter_kvar": 0.1, "emissions": [EMISSION]}
    return DeviceType.objects.create(
        maker="Demo", model="Sun", kind="photovoltaics", accepted=True, **ratings
    )


def ticked(kind, kw, **answers):
    given = {"wanted": "on", "kw": kw, "phases": "three", **answers}
    return {f"{kind}-{name}": value for name, value in given.items()}


ALL_FOUR = {
    **ticked("photovoltaics", "8,2", **NEITHER),
    **ticked("battery", "5", **NEITHER),
    **ticked("wallbox", "11 kW"),
    **ticked("heat_pump", "3"),
}


def house(world, *answers, step="submit"):
    customer = {f"customer-{name}": value for name, value in CUSTOMER.items()}
    data = {"form": "house", "token": "once", "site-where": "same", "point": world.point.pk, "step": step}
    for each in (customer, *answers):
        data |= each
    return data


def text_of(html):
    return " ".join(unescape(strip_tags(html.replace("<", " <"))).split())


def faults_on(response):
    return text_of(re.search(r'id="faults".*?</ul>', response.text, re.S)[0])


def stored():
    return latest_revision(Application.objects.latest("pk")).parts["description"]


def test_four_appliances_are_checked_submitted_once_and_receipted(world, client, mailoutbox):
    checking = client.post(HOUSE, house(world, ALL_FOUR, step="check"), follow=True)
    assert "Photovoltaics 8.2 kW on three phases Filter circuits: No Emissions: No" in text_of(checking.text)
    assert "Added power 19 kW" in text_of(checking.text)
    assert not Application.objects.exists()

    sent = form_values(checking.text) | {"step": "submit"}
    client.post(HOUSE, sent)
    receipt = text_of(client.post(HOUSE, sent, follow=True).text)
    world.work()
    application = Application.objects.get()
    no_filter = {"filter_kvar": 0}
    equipment = [PV | no_filter, BATTERY | no_filter, WALLBOX, HEAT_PUMP]
    assert stored() == {"contracted_kva": 5 + 11 + 3, "equipment": equipment, "emissions": []}
    assert application.parties["site"] == CUSTOMER | {"name": "7 Demo Lane"}
    assert application.verdict == "pass"
    assert not Draft.objects.exists()
    assert f"Your reference {application.reference}" in receipt
    assert "Wallbox 11 kW on three phases" in receipt
    assert f"We have mailed this receipt to {world.installer.email}" in receipt
    assert [world.installer.email] in [mail.to for mail in mailoutbox]
    assert world.client(world.rival).get(f"/applications/{application.pk}/receipt/").status_code == 404


def test_the_receipt_claims_no_mail_that_goes_to_a_folder_or_is_turned_off(world, client, settings):
    world.installer.wants_receipts = False
    world.installer.save()
    assert "mailed" not in client.post(HOUSE, house(world, ALL_FOUR), follow=True).text
    settings.EMAIL_BACKEND = "apps.core.mail.FolderBackend"
    other = house(world, ALL_FOUR, {"token": "other"})
    assert "mailed" not in world.client(world.colleague).post(HOUSE, other, follow=True).text


def test_each_slip_is_named_and_nothing_is_sent(world, client, listed):
    medium = world.area.points.create(name="Demo Works", grid={"nominal_kv": 20})
    slips = {
        "Tick at least one": {},
        "for 8200 W, write 8.2": ticked("wallbox", "8200"),
        "For more than 100 kW, use the full editor": ticked("wallbox", "150"),
        "Together that is 120 kW": ticked("photovoltaics", "60", **NEITHER)
        | ticked("battery", "60", **NEITHER),
        "Above 22 kW": ticked("photovoltaics", "5", **NEITHER) | ticked("heat_pump", "23"),
        "22 kW is too much for one phase": ticked("wallbox", "22", phases="one", phase="L1"),
        "Choose three phases or one": ticked("wallbox", "11", phases=""),
        "Choose the phase": ticked("wallbox", "3", phases="one"),
        "Give the power": ticked("wallbox", ""),
        "Battery, Filter circuits? Choose No, Yes": ticked("battery", "5", has_emissions="no"),
        "Battery, Emissions? Choose No, Yes": ticked("battery", "5", has_filter="no"),
        "Give the filter's figure": ticked("battery", "5", has_filter="yes", has_emissions="no"),
        "Is the figure in var?": ticked("battery", "5", **NEITHER | {"has_filter": "yes"}, filter_kvar="80"),
        "Give the current": ticked("battery", "5", has_filter="no", has_emissions="yes", hz2="283"),
        "This type has 10 kW": ticked("photovoltaics", "20", device_type=listed.name),
        "no longer in the list": ticked("battery", "10", device_type=listed.name),
        "This point has 20 kV": ALL_FOUR | {"point": medium.pk},
        "Choose the connection point": ALL_FOUR | {"point": ""},
        "Site Give the town": ALL_FOUR | {"site-where": "other", "site-street": "a", "site-postcode": "1"},
        "line break": ALL_FOUR | {"customer-street": "a\nb"},
    }
    for message, answers in slips.items():
        assert message in faults_on(client.post(HOUSE, house(world, answers)))
    assert not Application.objects.exists()


def test_what_an_answer_has_hidden_counts_for_nothing(world, client):
    left_over = {"filter_kvar": "junk", "hz1": "283", "phase": "L2"}
    unticked = {"wallbox-kw": "junk", "site-street": "Elsewhere"}
    client.post(HOUSE, house(world, ticked("photovoltaics", "8.2", **NEITHER, **left_over), unticked))
    assert stored() == {"contracted_kva": 8.2, "equipment": [PV | {"filter_kvar": 0}], "emissions": []}
    assert Application.objects.get().parties["site"]["street"] == "7 Demo Lane"


@pytest.mark.parametrize(("question", "flag"), [("has_filter", "filter"), ("has_emissions", "emissions")])
def test_i_dont_know_goes_to_an_engineer(world, client, question, flag):
    client.post(HOUSE, house(world, ticked("photovoltaics", "3", **NEITHER | {question: "unknown"})))
    world.work()
    assert stored()["equipment"][0][f"{flag}_unknown"] is True
    assert Application.objects.get().verdict == "review"


def test_an_unknown_phase_stays_unknown(world, client):
    known = ticked("wallbox", "3,7", phases="one", phase="L3")
    unknown = ticked("heat_pump", "3", phases="one", phase="unknown")
    receipt = client.post(HOUSE, house(world, known, unknown), follow=True)
    assert [each["phase"] for each in stored()["equipment"]] == ["L3", "unknown"]
    assert "3 kW on one phase" in text_of(receipt.text)


def test_an_accepted_type_needs_no_answers_and_brings_its_data(world, client, listed):
    client.post(HOUSE, house(world, ticked("photovoltaics", "", device_type="Demo Sun")))
    element = PV | {"rated_kva": 10, "filter_kvar": 0.1, "device_type": "Demo Sun"}
    assert stored() == {"contracted_kva": 10, "equipment": [element], "emissions": [EMISSION]}
    DeviceType.objects.update(accepted=False)
    assert "Demo Sun" not in client.get(HOUSE).text


def test_the_point_can_be_left_to_an_engineer_but_then_nothing_is_checked(world, client):
    unknown = house(world, ALL_FOUR, {"point_unknown": "on"})
    assert "needs a connection point" in client.post(HOUSE, unknown | {"step": "precheck"}).text
    assert "An engineer sets the connection point" in client.post(HOUSE, unknown, follow=True).text
    application = Application.objects.get()
    assert application.point is None
    revising = client.get(f"/applications/{application.pk}/revise/", follow=True)
    assert form_values(revising.text)["point_unknown"] == ["on"]


def test_a_draft_outlives_the_session_and_opens_in_its_own_form(world, client):
    opened = form_values(client.get(HOUSE).text)
    assert opened["photovoltaics-has_filter"] == opened["photovoltaics-has_emissions"] == []
    assert world.client(None).post("/drafts/save/", opened | ticked("battery", "5x")).json()["text"]
    client.post("/drafts/files/", {"key": opened["key"], "file": SimpleUploadedFile("a.pdf", b"%PDF-1.7")})
    page = client.get(Draft.objects.get().get_absolute_url(), follow=True).text
    assert form_values(page)["battery-kw"] == ["5x"]
    assert page.count('class="errorlist"') == 1
    receipt = client.post(HOUSE, house(world, ALL_FOUR, {"token": opened["token"]}), follow=True)
    assert "Attachments a.pdf" in text_of(receipt.text)


def test_a_company_that_waits_can_check_its_answers_but_not_send_them(world, client):
    Company.objects.update(admitted=False)
    page = client.post(HOUSE, house(world, ALL_FOUR, step="check"), follow=True).text
    assert 'value="submit" disabled' in page
    assert "not admitted your company." in client.post(HOUSE, house(world, ALL_FOUR)).text
    assert not Application.objects.exists()
    assert Draft.objects.exists()


def test_a_precheck_shows_beside_the_answers(world, client):
    address = client.post(HOUSE, house(world, ALL_FOUR, step="precheck"))["Location"]
    world.work()
    page = client.get(address).text
    assert "Check your answers" in page
    assert 'class="verdict pass"' in page
    assert not Application.objects.exists()


def varied(listed):
    emitting = {"has_filter": "unknown", "has_emissions": "yes", "hz1": "183", "amperes1": "0,125"}
    return {
        **ticked("photovoltaics", "10", device_type=listed.name),
        **ticked("battery", "3,125", **emitting, phases="one", phase="L2"),
        **ticked("wallbox", "11"),
        **{"site-where": "other", "site-street": "1 Far Road", "site-postcode": "2", "site-city": "Far"},
    }


def test_a_house_is_revised_and_copied_in_its_own_form(world, client, listed):
    client.post(HOUSE, house(world, varied(listed)))
    first, application = stored(), Application.objects.get()
    revising = client.get(f"/applications/{application.pk}/revise/", follow=True)
    assert "at-installation-equipment-1-filter_kvar" in revising.text
    changed = form_values(revising.text) | {"wallbox-kw": "22", "step": "submit"}
    client.post(revising.redirect_chain[-1][0], changed)
    equipment = [*first["equipment"][:2], WALLBOX | {"power_kw": 22}]
    assert stored() == first | {"contracted_kva": 25.125, "equipment": equipment}
    assert application.revisions.count() == 2

    copying = client.get(f"/applications/{application.pk}/copy/", follow=True)
    client.post(HOUSE, form_values(copying.text) | {"step": "submit"})
    copy = Application.objects.exclude(pk=application.pk).get()
    assert latest_revision(copy).parts == latest_revision(application).parts
    assert copy.parties == application.parties


def test_what_the_house_form_would_change_opens_in_the_editor(world, client):
    inverter = PV | {"filter_kvar": 0}
    plants = [
        {"contracted_kva": 8.2, "equipment": [PV], "emissions": []},  # nobody has answered for the filter
        {"contracted_kva": 30, "equipment": [inverter], "emissions": []},
        {"contracted_kva": 16.4, "equipment": [inverter, inverter], "emissions": []},
        {
            "contracted_kva": 13.2,
            "equipment": [inverter, BATTERY | {"filter_kvar": 0}],
            "emissions": [EMISSION],
        },
        {"contracted_kva": 11, "equipment": [WALLBOX | {"name": "Garage"}]},
        {"contracted_kva": 11, "equipment": [cases.load(11)]},
    ]
    for plant in plants:
        application = world.submit({"installation": plant})
        revise = f"/applications/{application.pk}/revise/"
        assert client.get(f"{revise}house/", follow=True).redirect_chain == [(revise, 302)]


def test_the_editor_takes_over_a_house_unchanged(world, client, listed):
    client.post(HOUSE, house(world, varied(listed)))
    from_the_house_form = Application.objects.get()
    editor = client.post(HOUSE, house(world, varied(listed), {"token": "b"}, step="editor"), follow=True)
    client.post("/applications/new/", form_values(editor.text))
    from_the_editor = Application.objects.exclude(pk=from_the_house_form.pk).get()
    assert latest_revision(from_the_editor).parts == latest_revision(from_the_house_form).parts
    assert from_the_editor.parties == from_the_house_form.parties


def test_the_editor_takes_over_half_typed_values_and_open_questions(world, client, listed):
    typed = ticked("photovoltaics", "10", device_type=listed.name) | ticked("battery", "5x", has_filter="yes")
    editor = client.post(HOUSE, house(world, typed, {"customer-city": ""}, step="editor"), follow=True)
    values = form_values(editor.text)
    battery = values["node"][1].partition(":")[0]
    assert values[f"{battery}-rated_kva"] == ["5x"]
    assert values[f"{battery}-has_filter"] == ["yes"]
    assert values["emissions-answer"] == [""]
    assert values["site-street"] == ["7 Demo Lane"]
    back = client.get(f"{HOUSE}?draft={Draft.objects.get().token}")
    assert back["Location"] == Draft.objects.get().get_absolute_url()


def test_an_inverters_answer_does_not_speak_for_a_large_heat_pump(world, client):
    typed = ticked("photovoltaics", "5", **NEITHER) | ticked("heat_pump", "23")
    editor = client.post(HOUSE, house(world, typed, step="editor"), follow=True)
    assert form_values(editor.text)["emissions-answer"] == [""]


def test_a_types_emissions_do_not_speak_for_an_inverter_whose_figures_are_missing(world, client, listed):
    typed = ticked("photovoltaics", "10", device_type=listed.name)
    typed |= ticked("battery", "5", has_filter="no", has_emissions="yes")
    editor = client.post(HOUSE, house(world, typed, step="editor"), follow=True)
    assert form_values(editor.text)["emissions-answer"] == [""]


def test_the_editor_gets_no_contracted_power_that_leaves_out_an_appliance(world, client):
    typed = ticked("wallbox", "50") | ticked("heat_pump", "5")
    editor = client.post(HOUSE, house(world, typed, step="editor"), follow=True)
    assert form_values(editor.text).get("installation-contracted_kva", [""]) == [""]
