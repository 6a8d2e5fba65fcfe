import io
import math

import numpy as np
import openpyxl
import pytest
from django.urls import reverse
from django.utils import timezone

from apps.networks import services as networks
from apps.studies.capacity.hosting import calculation
from apps.studies.capacity.hosting.charts import shades_of
from apps.studies.capacity.models import HostingMap
from apps.studies.capacity.services import turn_off
from tests.apps.studies.capacity.hosting.street import (
    DEMAND_KW,
    FEED_IN_KW,
    confirm,
    in_the_street,
    rounded_down,
    solar,
    street,
    use_network,
    with_typed_feed,
)

pytestmark = pytest.mark.usefixtures("without_typesetting")


def page(world, **query):
    return world.client(world.engineer).get(reverse("hosting-map", args=[world.area.pk]), query)


def press_calculate(world):
    world.client(world.engineer).post(reverse("hosting-map", args=[world.area.pk]))


def calculated(world):
    press_calculate(world)
    world.work()
    return page(world)


def download(world):
    return world.client(world.engineer).get(reverse("hosting-table", args=[world.area.pk]))


def workbook(world):
    content = world.download(world.client(world.engineer), reverse("hosting-table", args=[world.area.pk]))
    return openpyxl.load_workbook(io.BytesIO(content))


def powers(row):
    return [room.power for room in row.rooms]


def test_the_map_lists_both_powers_with_the_limits_that_bind(world):
    in_the_street(world)
    assert "not been calculated" in page(world).text
    shown = calculated(world)
    end = shown.context["page"].rows[0]
    assert end.name == "Demo end (E)"
    assert powers(end) == [str(math.floor(FEED_IN_KW)), str(math.floor(DEMAND_KW))]
    assert [room.limit for room in end.rooms] == ["Voltage rise through generation", "Loading of the lines"]
    assert "line " in end.rooms[1].where
    assert [(row.name, powers(row)) for row in shown.context["points"]] == [("Demo Point", powers(end))]
    assert "cannot both be used" in shown.text
    assert "out of date" not in shown.text
    assert "upper bounds" not in shown.text


@pytest.mark.parametrize(("direction", "kw"), [("feed_in", FEED_IN_KW), ("demand", DEMAND_KW)])
def test_the_chart_gives_the_least_power_the_first_shade(world, direction, kw):
    in_the_street(world)
    calculated(world)
    traces = page(world, show=direction).context["chart"].figure["data"]
    least = min(traces, key=lambda trace: trace.get("legendrank", math.inf))
    assert least["name"].startswith(str(math.floor(kw)))
    assert "Demo end (E)" in [text.partition(":")[0] for text in least["hovertext"]]


@pytest.mark.parametrize(
    ("kw", "shades"),
    [([0.54, 1.7, 4.3, 16, 17], [0, 1, 2, 4, 4]), ([49, 51], [3, 4]), ([0.1, 15, 150, 90_000], [0, 1, 2, 4])],
)
def test_a_shade_stands_for_a_multiple_of_the_power(kw, shades):
    assert shades_of(np.array(kw)).tolist() == shades


def test_the_map_names_its_connection_points(world):
    in_the_street(world)
    world.area.points.update(name="Demo <i>")
    traces = calculated(world).context["chart"].figure["data"]
    assert [each["text"] for each in traces if "text" in each] == [["Demo &lt;i&gt;"]]


def test_the_map_says_that_missing_ratings_make_upper_bounds(world):
    in_the_street(world)
    assert 'id="unrated"' not in calculated(world).text
    tables = street()
    tables["lines"][1]["max_current_a"] = ""
    use_network(world, tables)
    confirm(world)
    shown = calculated(world)
    notice = shown.text.partition('id="unrated"')[2].partition("</div>")[0]
    assert "without a rating: 1." in notice
    assert "line second" in notice
    (end,) = (
        each for each in shown.context["chart"].figure["data"] if "Demo end" in str(each.get("hovertext"))
    )
    assert end["name"].startswith("≤")


def test_the_feeders_begin_at_their_supply(world):
    in_the_street(world)
    branches, *dots = calculated(world).context["chart"].figure["data"]
    assert branches["x"].count(None) == 2
    assert "Supply" in [each["name"] for each in dots]


def test_a_name_stays_text_in_page_chart_and_workbook(world):
    in_the_street(world)
    shown = calculated(world)
    assert "<b>middle" not in shown.text
    assert "<b>" not in str(shown.context["chart"].figure)
    (name,) = (row[1] for row in workbook(world)["Buses"].rows if row[0].value == "M")
    assert (name.value, name.data_type) == ("=Demo <b>middle</b>", "s")


def test_the_workbook_has_the_calculated_powers(world):
    in_the_street(world)
    assert download(world).status_code == 404
    calculated(world)
    headings, *rows = workbook(world)["Buses"].values
    (end,) = (dict(zip(headings, row, strict=True)) for row in rows if row[0] == "E")
    assert end["Feed-in: kW"] == rounded_down(FEED_IN_KW)
    assert end["Demand: kW"] == rounded_down(DEMAND_KW)
    assert end["Demand: Upper bound"] is False


def test_incomplete_data_give_upper_bounds_with_their_reason(world):
    in_the_street(world)
    confirm(world, complete=False)
    shown = calculated(world)
    assert shown.context["page"].rows[0].rooms[0].power.startswith("≤")
    assert "are upper bounds" in shown.text
    assert "No administrator has stated" in shown.text
    assert "has not confirmed" in shown.text.partition('id="bounds"')[2].partition("</ul>")[0]


def test_an_approval_outdates_the_map_and_lowers_the_next(world):
    in_the_street(world)
    calculated(world)
    world.approved(solar(20))
    assert "The approved installations have changed." in page(world).text
    assert "out of date" in str(list(workbook(world)["How to read the values"].values))
    shown = calculated(world)
    assert shown.context["page"].rows[0].hosting.feed_in.kw == rounded_down(FEED_IN_KW - 20)
    assert "out of date" not in shown.text
    assert HostingMap.objects.count() == 1


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (lambda world: confirm(world, limit_overrides={"voltage_rise_lv_pct": 2}), "The settings"),
        (lambda world: use_network(world, street("X")), "Another version"),
        (lambda world: HostingMap.objects.update(reading=1), "has been upgraded"),
    ],
)
def test_the_page_says_why_a_map_is_out_of_date(world, change, reason):
    in_the_street(world)
    calculated(world)
    change(world)
    assert reason in page(world).context["change"]


def test_pressing_twice_queues_one_job(world):
    in_the_street(world)
    press_calculate(world)
    press_calculate(world)
    assert len(world.messages) == 1
    assert 'id="pending"' in page(world).text


def calculate_with_a_pause(world, monkeypatch, meanwhile):
    """Calls `meanwhile` in a worker that is about to report its first bus, with the function that does so."""
    in_the_engine = calculation.hosting_capacity

    def paused(grid, network, *, progress):
        meanwhile(lambda: progress(1, 3))
        return in_the_engine(grid, network)

    monkeypatch.setattr(calculation, "hosting_capacity", paused)
    return calculated(world)


def test_a_page_that_is_opened_during_the_work_shows_the_progress(world, monkeypatch):
    in_the_street(world)
    seen = []
    calculate_with_a_pause(world, monkeypatch, lambda report: (report(), seen.append(page(world).text)))
    assert "Buses calculated: 1 of 3" in seen[0]


def test_a_job_that_was_replaced_stops(world, monkeypatch):
    in_the_street(world)
    went_on = []

    def replace_it(report):
        HostingMap.objects.all().delete()
        report()
        went_on.append(True)

    calculate_with_a_pause(world, monkeypatch, replace_it)
    assert went_on == []


def test_data_that_cannot_be_calculated_end_in_an_error(world):
    in_the_street(world)
    world.area.network["states"] = [{"name": "Demo state", "open": ["line lost"]}]
    world.area.save()
    failure = calculated(world).text.partition('id="failed"')[2].partition("</form>")[0]
    assert "line lost" in failure
    assert "Calculate again" in failure


def test_a_network_above_the_limit_lists_only_its_points(world):
    in_the_street(world, *(f"N{number}" for number in range(2000)))
    shown = calculated(world)
    assert "2000" in shown.text.partition('id="refusal"')[2].partition("</div>")[0]
    assert not shown.context["chart"]
    assert shown.context["points"][0].hosting.feed_in.kw == rounded_down(FEED_IN_KW)
    assert not shown.context["change"]
    networks.attach_point(world.area.points.create(name="Demo Other", grid={"nominal_kv": 0.4}), "M")
    assert "Not calculated yet." in page(world).text
    assert page(world).context["change"]


def test_the_buses_are_paged_and_searched(world):
    in_the_street(world, *(f"N{number}" for number in range(30)))
    assert len(calculated(world).context["page"].rows) == 25
    assert not page(world, page=2).context["page"].has_next
    assert [row.name for row in page(world, q="END demo").context["page"].rows] == ["Demo end (E)"]
    assert "No bus is found." in page(world, q="nowhere").text


def test_an_area_without_a_network_lists_its_points(world):
    with_typed_feed(world)
    world.area.points.create(name="Demo Bare", grid={"nominal_kv": 20, "short_circuit_mva": 100})
    bare, fed = calculated(world).context["points"]
    assert bare.remarks == ("It has neither a feed nor a bus.",)
    assert fed.hosting.demand.kw == rounded_down(DEMAND_KW)
    assert workbook(world).sheetnames == ["Connection points", "How to read the values"]


def test_nothing_is_shown_or_calculated_once_the_study_is_off(world):
    in_the_street(world)
    calculated(world)
    turn_off(world.area, user=world.administrator, now=timezone.now())
    press_calculate(world)
    assert world.messages == []
    assert "The capacity study is off" in page(world).text
    assert "Demo end" not in page(world).text
    assert download(world).status_code == 404
