import io
import re

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.assessments.models import Trial
from apps.assessments.selectors import latest_assessment
from apps.assessments.staleness import is_stale
from apps.networks.models import NetworkVersion
from tests.apps.support import form_values, pdf_text
from tests.support.cases import bank, case, finding, inverter, line, transformer
from tests.support.networks import as_csv, town

SETTINGS = {"transmitter_bus": "MV", "injection": "parallel", "light_load_pct": "25"}
SETTINGS |= {"state-TOTAL_FORMS": "2", "state-INITIAL_FORMS": "0"}


def imported(world, data):
    client = world.client(world.engineer)
    address = client.post(
        f"/areas/{world.area.pk}/network/versions/", {"file": SimpleUploadedFile("a", data)}
    ).url
    assert "Waiting" in client.get(address).text
    world.work()
    return client, address


def sheet(response):
    return openpyxl.load_workbook(io.BytesIO(b"".join(response.streaming_content))).worksheets[0]


def found(application):
    return finding(latest_assessment(application).report_of("ripple"), "network_lowest_level")


def test_the_template_is_a_network_whose_levels_can_be_shown(world):
    data = b"".join(world.client(world.engineer).get("/network-versions/template.xlsx").streaming_content)
    client, address = imported(world, data)
    assert "<span>buses 4</span>" in client.get(address).text
    page = client.post(address, SETTINGS).url
    world.work()
    assert "must give the area&#x27;s transmitted level" in client.get(page).text
    world.change(world.area, transmitter={"level_pct": 2}, operate_level_pct=0.8)
    client.post(page)
    world.work()
    assert "The signal serves 3 buses" in client.get(page).text


def test_a_faulty_file_says_why_and_cannot_be_used(world):
    client, address = imported(world, b"bus,kv\nA,high")
    assert "is not a number" in client.post(address, SETTINGS).text
    world.area.refresh_from_db()
    assert world.area.network is None


@pytest.mark.parametrize(
    ("change", "field", "message"),
    [
        ({"transmitter_bus": "Z"}, "transmitter_bus", "has no bus"),
        ({"state-1-name": "Detour", "state-1-open": "Line 1; line 9"}, "state-1-open", "no &#x27;line 9"),
        ({"state-0-open": "line 1"}, "state-0-name", "required"),
    ],
)
def test_a_setting_that_does_not_fit_appears_at_its_field(world, change, field, message):
    client, address = imported(world, as_csv(town()).encode())
    assert message in client.post(address, SETTINGS | change).text.split(f'id="id_{field}_error"')[1][:200]


def test_a_new_version_must_keep_the_attached_buses_and_makes_assessments_stale(world):
    world.attach()
    application = world.assessed(case(bank([100])))
    client, address = imported(world, as_csv(town()).replace("A,", "Z,").encode())
    assert "Demo Point (20 kV): The network has no bus" in client.post(address, SETTINGS).text
    assert not is_stale(latest_assessment(application))
    client, address = imported(world, as_csv(town()).encode())
    client.post(address, SETTINGS)
    assert is_stale(latest_assessment(application))
    assert list(NetworkVersion.objects.order_by("pk").values_list("number", flat=True)) == [1, 2, 3]


def test_an_approved_installation_joins_the_model(world):
    world.attach()
    first, second = (world.assessed(case(bank([400]), kva=5000), token=token) for token in "ab")
    assert found(second).status == "pass"
    world.decide(first, reason="Demo reason")
    assert is_stale(latest_assessment(second))
    client = world.client(world.engineer)
    assert "approvals have changed" in client.get(f"/areas/{world.area.pk}/network/").text
    client.post(f"{second.get_absolute_url()}assess/")
    world.work()
    assert found(second).status == "fail"


def test_installers_see_neither_the_network_nor_other_plants(world):
    world.attach(states=[{"name": "Demo detour", "open": ["line 1"], "close": ["line 4"]}])
    world.decide(world.assessed(case(bank([77], name="Demo rival bank")), token="a"), reason="Demo reason")
    application = world.assessed(case(bank([2000])))
    letter = world.decide(application, "rejected").letter
    world.work()
    letter.refresh_from_db()
    engineer, installer = (
        world.client(each).get(application.get_absolute_url()).text
        for each in (world.engineer, world.installer)
    )
    assert "Demo &lt;b&gt;hill" in engineer
    assert "&lt;b&gt;hill" in "".join(re.findall('application/json">(.*?)</script>', engineer))
    for text in (installer, pdf_text(bytes(letter.pdf))):
        assert "Buses that the installation takes past the limit" in text
        assert [
            word for word in ("hill", "Demo detour", "Demo rival", "Demo works", "line 1") if word in text
        ] == []


def test_what_if_keeps_the_bus(world):
    world.attach()
    assessment = latest_assessment(world.assessed(case(bank([2000]))))
    client, address = world.client(world.engineer), f"/assessments/{assessment.pk}/what-if/"
    page = client.post(address, form_values(client.get(address).text) | {"transmitter-level_pct": "4"}).url
    world.work()
    doubled = finding(Trial.objects.get().report_of("ripple"), "network_lowest_level").value
    assert doubled == pytest.approx(2 * finding(assessment.report_of("ripple"), "network_lowest_level").value)
    assert "Lowest level in the network" in client.get(page).text


def test_names_stay_text_in_the_spreadsheet(world):
    world.attach()
    table = sheet(world.client(world.engineer).get(f"/areas/{world.area.pk}/network/levels.xlsx"))
    assert [(cell.value, cell.data_type) for cell in table[5][:3]] == [
        ("C", "s"),
        ("=Demo valley", "s"),
        (20, "n"),
    ]


def test_a_point_keeps_its_typed_feed_for_when_it_is_detached(world):
    world.change(world.point, short_circuit_mva=120, feed=[])
    world.attach()
    assert "feed" not in latest_assessment(world.assessed()).cases["ripple"]["grid"]
    client = world.client(world.engineer)
    assert (
        "does not have the voltage"
        in client.post(f"/areas/{world.area.pk}/network/bus/?id=S", {"point": world.point.pk}).text
    )
    client.post(f"/points/{world.point.pk}/detach/")
    world.point.refresh_from_db()
    assert latest_assessment(world.assessed(token="b")).cases["ripple"]["grid"]["short_circuit_mva"] == 120


def test_the_pages_show_what_each_state_cuts_off_and_which_entries_change_nothing(world):
    world.attach(states=[{"name": "Demo <i>outage", "open": ["line 1", "line 4"], "close": []}])
    client = world.client(world.engineer)
    application = world.assessed(case(bank([100])))
    for address in (f"/areas/{world.area.pk}/network/", application.get_absolute_url()):
        page = client.get(address).text
        assert "1 Demo &lt;i&gt;outage" in page
        assert ">A, B, L, S<" in page
        assert "These entries change nothing: line 4" in page
    assert (
        "needs an engineer: Demo &lt;i&gt;outage"
        in client.get(f"/areas/{world.area.pk}/network/bus/?id=A").text
    )
    assert found(application).status == "review"
    assert "&gt;outage" not in world.client(world.installer).get(application.get_absolute_url()).text


def test_measured_abnormal_feeds_still_count_at_a_bus(world):
    weak = {"name": "Demo backup", "measured_level_pct": 0.9, "feed": [line(km=20)]}
    world.change(world.point, feed=[line(km=9)], abnormal_feeds=[weak])
    world.attach()
    report = latest_assessment(world.assessed(case(bank([100])))).report_of("ripple")
    assert finding(report, "network_lowest_level").status == "pass"
    assert finding(report, "abnormal_level").status == "review"


@pytest.mark.parametrize(
    ("equipment", "status"), [(bank([400]), "review"), (transformer(inverter(30)), "pass")]
)
def test_an_approval_at_a_point_without_a_bus_stops_a_pass_if_it_draws_the_signal(world, equipment, status):
    world.attach()
    attached = world.point
    world.point = world.area.points.create(name="Demo Typed", grid={"nominal_kv": 20})
    world.decide(world.assessed(case(equipment, kva=5000), token="a"), reason="Demo reason")
    world.point = attached
    assert found(world.assessed(case(bank([100])), token="b")).status == status
    client, address = world.client(world.engineer), f"/areas/{world.area.pk}/network/"
    client.post(address)
    world.work()
    assert ("has no bus in the network" in client.get(address).text) == (status == "review")


def test_a_level_typed_for_another_busbar_is_not_taken_for_the_networks(world):
    world.change(world.point, transmitter={"nominal_kv": 110, "level_pct": 4})
    world.attach()
    assert latest_assessment(world.assessed()).cases["ripple"]["grid"]["transmitter"]["level_pct"] == 2
