import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.networks.models import NetworkVersion
from tests.apps.api.bodies import pointers, problem
from tests.support.networks import as_csv, town


def upload(world, crm, content=None, **fields):
    file = SimpleUploadedFile("town.csv", content or as_csv(town()).encode())
    return crm.post("networks/", {"supply_area_id": world.area.pk, "file": file, **fields})


def read_network(world, crm):
    url = upload(world, crm)["Location"]
    world.work()
    return url


def test_a_network_is_uploaded_polled_and_put_to_use(world):
    crm = world.api(world.engineer)
    accepted = upload(world, crm)
    url = accepted["Location"]
    assert accepted.status_code == 202
    assert crm.get(url)["Retry-After"] == "1"
    early = crm.post(url + "use/", {"transmitter_bus": "MV"}, Idempotency_Key="a")
    assert problem(early) == (409, "calculating")
    world.work()
    read = crm.get(url).json()
    assert read["state"] == "done"
    assert read["report"]["read"] == NetworkVersion.objects.get().report["read"]
    assert "R = 0.35 X" in " ".join(read["report"]["mains"]["assumed"])
    assert not read["in_use"]
    assert crm.post(url + "use/", {"transmitter_bus": "MV"}, Idempotency_Key="a").json()["in_use"]
    world.area.refresh_from_db()
    assert world.area.network == {"transmitter_bus": "MV", "version": str(read["id"])}
    assert world.client(world.engineer).get(f"/areas/{world.area.pk}/network/").status_code == 200


def test_a_new_version_is_run_as_the_last_one_was(world):
    world.attach(light_load_pct=40)
    crm = world.api(world.engineer)
    used = crm.post(read_network(world, crm) + "use/", {}).json()
    assert used["operation"] == {"transmitter_bus": "MV", "light_load_pct": 40}
    listed = crm.get("networks/", {"supply_area_id": world.area.pk}).json()["results"]
    assert [each["in_use"] for each in listed] == [False, True]


def test_a_refused_file_says_why_and_cannot_be_used(world):
    crm = world.api(world.engineer)
    url = upload(world, crm, b"no network")["Location"]
    world.work()
    refused = crm.get(url).json()
    assert refused["state"] == "failed"
    assert refused["report"]["faults"] == refused["error"].splitlines()
    assert refused["report"]["mains"] is None
    assert problem(crm.post(url + "use/", {"transmitter_bus": "MV"})) == (409, "file_refused")


@pytest.mark.parametrize(
    ("operation", "pointer"),
    [
        ({}, "/transmitter_bus"),
        ({"transmitter_bus": "nowhere"}, "/transmitter_bus"),
        ({"transmitter_bus": "MV", "light_load_pct": 101}, "/light_load_pct"),
        ({"transmitter_bus": "MV", "states": [{"name": "a", "open": ["line none"]}]}, "/states/0"),
        ({"transmitter_bus": "MV", "connected": []}, "/connected"),
    ],
)
def test_an_operation_that_does_not_fit_is_refused_at_its_field(world, operation, pointer):
    crm = world.api(world.engineer)
    assert pointers(crm.post(read_network(world, crm) + "use/", operation)) == [pointer]
    world.area.refresh_from_db()
    assert world.area.network is None


def test_a_network_may_be_larger_than_other_bodies(world, settings, monkeypatch):
    crm = world.api(world.engineer)
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 100
    assert upload(world, crm).status_code == 202
    monkeypatch.setattr("apps.api.networks.MAX_FILE_BYTES", 100)
    assert pointers(upload(world, crm)) == ["/file"]


def test_only_the_operator_uploads_and_only_a_deciding_token_changes_the_network_in_use(world):
    assert problem(upload(world, world.api(world.installer))) == (403, "forbidden")
    crm = world.api(world.engineer, ["read", "write"])
    assert pointers(upload(world, crm, supply_area_id=999_999)) == ["/supply_area_id"]
    assert problem(crm.post(read_network(world, crm) + "use/", {})) == (403, "missing_scope")
