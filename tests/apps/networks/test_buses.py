"""Finding a bus by its name, and downloading the stored file."""

import pytest
from django.core.exceptions import ValidationError

from apps.networks.buses import MOST_FOUND, BusList
from apps.networks.models import NetworkVersion
from tests.apps.networks.test_pages import SETTINGS, imported
from tests.support.networks import as_csv, network_of, rows, town


def buses_of_town(*further):
    tables = town()
    tables["buses"] += rows(("bus", "kv", "name"), *further)
    return BusList(network_of(**tables))


def ids(found):
    return [bus.id for bus in found.buses]


def test_the_lower_busbars_come_first_from_the_highest_voltage_down():
    found = buses_of_town().search("")
    assert ids(found)[:3] == ["MV", "L", "HV"]
    assert [bus.id for bus in found.buses if bus.is_proposed] == ["MV", "L"]


def test_a_search_takes_words_in_any_order_and_puts_an_exact_id_first():
    buses = buses_of_town(("139", 20, "Demo Sägewerk Süd"), ("39", 20, ""))
    assert ids(buses.search("SUD sagewerk")) == ["139"]
    assert ids(buses.search("39")) == ["39", "139"]


def test_a_long_list_is_cut_short_and_says_so():
    found = buses_of_town(*((f"k{n}", 20, "Demo kiosk") for n in range(80))).search("kiosk")
    assert len(found.buses) == MOST_FOUND
    assert found.count == 80


def test_an_id_wins_over_a_name_and_a_shared_name_chooses_nothing():
    buses = buses_of_town(("1", 20, "A"), ("2", 20, "Demo twin"), ("3", 20, "Demo twin"))
    assert buses.id_of("A") == "A"
    assert buses.id_of("demo works") == "A"
    assert buses.id_of("Demo twin (3)") == "3"
    with pytest.raises(ValidationError, match="Several have this name"):
        buses.id_of("Demo twin")


def test_the_pages_take_a_bus_by_its_name_and_keep_names_as_text(world):
    client, address = imported(world, as_csv(town()).encode())
    assert "Demo &lt;b&gt;hill&lt;/b&gt; (B)" in client.get(f"{address}buses/?q=hill").text
    network = client.post(address, SETTINGS | {"transmitter_bus": "Demo busbar"}).url
    world.area.refresh_from_db()
    assert world.area.network["transmitter_bus"] == "MV"
    assert 'value="Demo busbar (MV)"' in client.get(address).text

    bus = client.get(f"{network}bus/", {"id": "Demo works (A)", "point": world.point.pk}).text
    assert f'<option value="{world.point.pk}" selected>' in bus
    unknown = client.get(f"{network}bus/", {"id": "Demo wroks"}, follow=True).text
    assert "has no bus" in unknown
    assert 'value="Demo wroks"' in unknown


def test_even_a_refused_file_is_downloaded_byte_for_byte_under_a_safe_name(world):
    content = b"\xff\x00<script>\r\n"
    client, address = imported(world, content)
    NetworkVersion.objects.update(file_name='..\\up/"a\r\nb".html')
    response = client.get(f"{address}file/")
    assert b"".join(response.streaming_content) == content
    assert response["Content-Disposition"] == 'attachment; filename="_a__b_.html"'
    assert response["Content-Type"] == "application/octet-stream"
    assert client.get(f"{address}buses/").status_code == 404
