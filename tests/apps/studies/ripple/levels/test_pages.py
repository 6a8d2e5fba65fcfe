"""The levels in a network, on the area's page and in an assessment."""

import io
import re

import openpyxl
import pytest

from apps.assessments.selectors import latest_assessment
from apps.assessments.staleness import is_stale
from tests.apps.support import pdf_text
from tests.support.cases import bank, case, finding, inverter, transformer


def found(application):
    return finding(latest_assessment(application).report_of("ripple"), "network_lowest_level")


def sheet(content):
    return openpyxl.load_workbook(io.BytesIO(content)).worksheets[0]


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


def test_names_stay_text_in_the_spreadsheet(world):
    world.attach()
    table = sheet(world.download(world.client(world.engineer), f"/areas/{world.area.pk}/network/levels.xlsx"))
    assert [(cell.value, cell.data_type) for cell in table[5][:3]] == [
        ("C", "s"),
        ("=Demo valley", "s"),
        (20, "n"),
    ]


def test_the_pages_show_what_each_state_cuts_off_and_which_entries_change_nothing(world):
    world.attach(states=[{"name": "Demo <i>outage", "open": ["line 1", "line 4"], "close": []}])
    client = world.client(world.engineer)
    application = world.assessed(case(bank([100])))
    for address in (f"/areas/{world.area.pk}/network/", application.get_absolute_url()):
        page = client.get(address).text
        assert "1 Demo &lt;i&gt;outage" in page
        assert ">A, B, L, S<" in page
        assert "These entries change nothing: line 4" in page
    client.get(f"/areas/{world.area.pk}/network/bus/?id=A")
    world.work()
    assert (
        "needs an engineer: Demo &lt;i&gt;outage"
        in client.get(f"/areas/{world.area.pk}/network/bus/?id=A").text
    )
    assert found(application).status == "review"
    assert "&gt;outage" not in world.client(world.installer).get(application.get_absolute_url()).text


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
    page = client.get(address).text
    assert ("has no bus in the network" in page) == (status == "review")
    assert (">Demo Typed</a>" in page) == (status == "review")


def test_buses_that_are_not_served_are_counted_drawn_and_exported_even_in_an_old_survey(world):
    world.attach()
    client, address = world.client(world.engineer), f"/areas/{world.area.pk}/network/"
    assert 'class="verdict pass"' in client.get(address).text  # only the 110 kV bus is left out
    world.attach(transmitter_bus="L")
    application = world.assessed(case(bank([100])))
    survey = world.area.surveys.latest("pk")
    del survey.result["unserved"]
    world.area.surveys.filter(pk=survey.pk).update(result=survey.result)

    page = client.get(address).text
    assert 'class="verdict review"' in page
    assert "5 of 7 buses are not served." in page
    assert "Of a higher voltage than the transmitter" in page
    assert '"name":"Not served (5)"' in page
    book = openpyxl.load_workbook(io.BytesIO(world.download(client, f"{address}levels.xlsx")))
    assert [cell.value for cell in book["Not served"]["A"]] == ["Bus", "HV", "MV", "A", "B", "C"]
    assert found(application).status == "review"
