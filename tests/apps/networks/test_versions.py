"""A version's page, and versions that earlier readers stored."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.assessments.selectors import latest_assessment
from apps.networks import services
from apps.networks.models import NetworkVersion, Survey
from apps.networks.workbooks import template
from engine import read_network
from tests.engine.readers.networks.exports import COUPLER, REACTOR, TRAFO, export
from tests.support.cases import case, finding, load, transformer

PLANT = case(transformer(load(2000), kva=2000, uk=6), kva=2000)


def imported(world, data):
    client = world.client(world.engineer)
    upload = {"file": SimpleUploadedFile("a", data)}
    address = client.post(f"/areas/{world.area.pk}/network/versions/", upload).url
    world.work()
    return client, address


def stored_by_the_first_release(world, **tables):
    """A version in use whose model and survey lack these tables, as if they had not been read."""
    world.change(world.area, ripple_hz=[216.67], transmitter={"level_pct": 2}, operate_level_pct=1.12)
    client, address = imported(world, export(switch=[]))
    services.use_version(NetworkVersion.objects.get(), {"transmitter_bus": "1"}, now=timezone.now())
    world.work()
    services.attach_point(world.point, "2")
    world.area.refresh_from_db()
    assert lowest_level(world, "before").status == "pass"
    NetworkVersion.objects.update(content=export(**{"switch": []} | tables), reading=1)
    Survey.objects.update(reading=1)
    return client, address


def lowest_level(world, token="after"):
    return finding(
        latest_assessment(world.assessed(PLANT, token=token)).report_of("ripple"), "network_lowest_level"
    )


def test_a_stored_version_is_assessed_as_it_is_read_today(world):
    stored_by_the_first_release(world, impedance=[REACTOR])
    assert lowest_level(world).status == "fail"


@pytest.mark.parametrize(
    "tables",
    [
        {"svc": [{"bus": 2}]},
        {"trafo": [TRAFO | {"vk_percent": 0.12}]},
        {"impedance": [REACTOR | {"to_bus": 9}]},
    ],
    ids=["left out", "slip", "refused"],
)
def test_a_doubt_that_is_found_in_a_stored_file_stops_a_pass(world, tables):
    stored_by_the_first_release(world, **tables)
    assert lowest_level(world).status == "review"


def test_a_stored_file_is_read_again_only_once(world):
    client, address = stored_by_the_first_release(world, impedance=[REACTOR])
    assert "<span>impedance 1</span>" in client.get(address).text
    NetworkVersion.objects.update(content=b"")
    assert "impedance 0" in NetworkVersion.objects.get().network.branches.label


def test_a_stored_file_that_is_refused_today_still_opens_with_its_faults(world):
    client, address = stored_by_the_first_release(world, impedance=[REACTOR | {"to_bus": "Demo mill"}])
    page = client.get(address).text
    assert "impedance 0: There is no bus &#x27;Demo mill&#x27;" in page
    assert "<span>line 2</span>" in page
    assert client.get(f"/areas/{world.area.pk}/network/bus/?id=2").status_code == 200
    (doubt,) = NetworkVersion.objects.get().network.doubts
    assert "Demo mill" not in doubt.render()


def test_levels_from_an_earlier_reading_are_not_shown(world):
    client, _address = stored_by_the_first_release(world, impedance=[REACTOR])
    page = f"/areas/{world.area.pk}/network/"
    assert "is read differently since these levels" in client.get(page).text
    assert "The signal serves" not in client.get(page).text
    assert client.get(f"{page}levels.xlsx").status_code == 404
    client.post(page)
    world.work()
    assert "The signal serves 4 buses" in client.get(page).text


def test_the_page_names_each_doubt_once(world):
    client, address = imported(
        world, export(trafo=[TRAFO | {"vk_percent": 0.12}], switch=[COUPLER | {"z_ohm": 1}])
    )
    page = client.get(address).text
    assert page.count("trafo 0, vk_percent: 0.12 is probably a slip") == 1
    assert page.count("The column z_ohm") == 1


@pytest.mark.parametrize(
    ("language", "required"),
    [
        ("en", "This value is required."),
        ("de", "Dieser Wert ist erforderlich."),
        ("cs", "Tato hodnota je povinná."),
    ],
)
def test_a_failed_import_lists_all_faults_in_the_language_of_whoever_looks(world, language, required):
    client, address = imported(world, b"bus,kv\nA,\nB,\nC,<b>")
    page = client.get(address, headers={"accept-language": language}).text
    assert page.count(f"kv: {required}</li>") == 2
    assert "&lt;b&gt;" in page


def stored_without_mains(world):
    """A version in use, with its survey, as the release before the load flow stored them."""
    client, address = stored_by_the_first_release(world, sgen=[{"bus": 2, "p_mw": 3, "scaling": 0}])
    version = NetworkVersion.objects.get()
    del version.model["mains"], version.report["mains"]
    NetworkVersion.objects.update(model=version.model, report=version.report, reading=2)
    Survey.objects.update(reading=2)
    return client, address


def test_a_stored_version_gains_its_model_at_50_hz(world):
    stored_without_mains(world)
    assert NetworkVersion.objects.get().network.mains.powers.mw.tolist() == [5, -3]


def test_levels_hold_while_the_signals_model_is_read_as_before(world):
    client, address = stored_without_mains(world)
    assert "whatever their scaling: sgen 0" in client.get(address).text
    assert "The signal serves" in client.get(f"/areas/{world.area.pk}/network/").text


def test_doubts_at_50_hz_stand_under_their_own_heading(world):
    client, address = imported(world, export(storage=[{"bus": 2, "p_mw": 1}]))
    above, below = client.get(address).text.split("<h2>At 50")
    assert 'id="doubts"' not in above
    assert "storage 0: This is in service" in below


def test_the_template_needs_no_correction_for_a_load_flow():
    mains = read_network(template().getvalue()).mains
    assert not mains.doubts
    assert mains.branches.rated_start.all()
    assert mains.powers.is_generation.any()
