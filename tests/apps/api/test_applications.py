import copy

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.applications.models import Application, Revision
from apps.customers.models import Customer
from apps.letters.models import Letter
from tests.apps.api.bodies import ADDRESS, application, pointers, problem
from tests.apps.support import form_values
from tests.support import cases, studies


def test_from_one_call_to_the_letter(world):
    crm, operator = world.api(world.installer), world.api(world.engineer)
    created = crm.post("applications/", application(world, 7, language="cs"))
    url = created["Location"]
    assert created.status_code == 201
    assert created.json()["verdict"] is None
    assert crm.get(url)["ETag"] == created["ETag"]
    world.work()
    failed = crm.get(f"assessments/{created.json()['assessment_id']}/").json()
    assert failed["verdict"] == "fail"

    assert (
        operator.post(url + "request-information/", {"text": "Why 7?"}).json()["status"]
        == "information_requested"
    )
    assert crm.post(url + "answer/", {"text": "A slip."}).json()["status"] == "submitted"
    sheet = crm.post(url + "attachments/", {"file": SimpleUploadedFile("a.pdf", b"%PDF-1")}).json()
    assert operator.get(sheet["content_url"]).getvalue() == b"%PDF-1"
    remedied = {"description": failed["ripple"]["report"]["remedies"][0]["case"]["installation"]}
    assert crm.post(url + "submit/", remedied).status_code == 200
    assert problem(crm.post(url + "submit/", remedied)) == (409, "unchanged")
    world.work()

    decision = {
        "assessment_id": failed["id"],
        "outcome": "approved_with_conditions",
        "conditions": ["Seal it."],
    }
    assert problem(operator.post(url + "decide/", decision)) == (409, "newer_assessment")
    decision["assessment_id"] = crm.get(url).json()["assessment_id"]
    assert pointers(operator.post(url + "decide/", decision | {"conditions": []})) == ["/conditions"]
    assert operator.post(url + "decide/", decision).json()["actions"] == [
        "withdraw",
        "message",
        "note",
        "assign",
        "revoke",
        "measurements",
        "close",
        "reopen",
    ]
    assert problem(operator.post(url + "decide/", decision)) == (409, "wrong_status")
    world.work()
    (letter,) = crm.get("letters/", {"application_id": created.json()["id"]}).json()["results"]
    assert letter["standing"] == "valid"
    assert letter["conditions"] == ["Seal it."]
    assert crm.get(letter["pdf_url"]).getvalue() == bytes(Letter.objects.get().pdf)
    assert [each["number"] for each in crm.get(url + "revisions/").json()["results"]] == [1, 2]


def test_a_companys_token_gets_no_grid_data_no_notes_and_nothing_of_others(world):
    world.change(world.point, feed=[cases.line(cases.load(77_777, name="Demo Neighbour"), km=4.321)])
    made = world.approved()
    world.step(world.engineer, made, "note", text="Demo secret")
    seen = f"assessments/{made.decisions.get().assessment_id}/"
    paths = [seen, f"applications/{made.pk}/timeline/", "events/", "connection-points/", "supply-areas/"]

    def secrets_seen_by(user):
        text = "".join(world.api(user).get(path).text for path in paths)
        return [each for each in ("Neighbour", "77777", "4.321", "Demo secret") if each in text]

    assert secrets_seen_by(world.installer) == []
    assert len(secrets_seen_by(world.engineer)) == 4
    for name in ("applications", "customers", "installations", "assessments", "letters", "events"):
        counts = [
            len(world.api(user).get(f"{name}/").json()["results"]) for user in (world.rival, world.colleague)
        ]
        assert counts[0] == 0 < counts[1]
    rival = world.api(world.rival)
    foreign = {"installation_id": made.installation_id, "interference": studies.table_3_1()}
    assert pointers(rival.post("applications/", foreign)) == ["/installation_id"]
    assert pointers(rival.post("applications/", application(world, company_id=made.company_id))) == [
        "/company_id"
    ]
    assert pointers(
        rival.post("installations/", ADDRESS | {"customer_id": made.installation.customer_id})
    ) == ["/customer_id"]


def test_the_operator_enters_an_application_of_its_own(world, mailoutbox):
    operator = world.api(world.engineer)
    own = operator.post("applications/", application(world)).json()
    shared = operator.post("applications/", application(world, company_id=world.installer.company_id)).json()
    world.work()
    assert [each["id"] for each in world.api(world.installer).get("applications/").json()["results"]] == [
        shared["id"]
    ]
    mailoutbox.clear()  # of the notices to engineers
    for each in Application.objects.order_by("pk"):
        world.decide(each)
    world.work()
    assert Letter.objects.filter(state="done").count() == 2
    assert sorted(mail.to[0] for mail in mailoutbox) == [world.colleague.email, world.installer.email]
    assert world.client(world.engineer).get(f"/applications/{own['id']}/").status_code == 200


def test_each_faulty_field_has_its_pointer_and_nothing_is_stored(world):
    crm, body = world.api(world.installer), application(world)
    shape = body | {"customer": ADDRESS | {"name": 5, "a/b": 1}, "language": "fr", "connection_point_id": "1"}
    assert pointers(crm.post("applications/", shape)) == [
        "/connection_point_id",
        "/customer/a~1b",
        "/customer/name",
        "/language",
    ]
    body["description"]["equipment"][0]["equipment"][1]["detuning_pct"] = 0.07
    study = studies.study(
        studies.overhead(studies.section(100)), target={"type": "pipeline", "fault_limit_v": 1500}
    )
    answer = crm.post("applications/", body | {"interference": study})
    assert pointers(answer) == [
        "/description/equipment/0/equipment/1/detuning_pct",
        "/interference/target/fault_limit_v",
    ]
    assert "If 7 % is meant" in answer.json()["errors"][0]["detail"]
    assert not Customer.objects.exists()


@pytest.mark.parametrize(
    "body",
    [
        "",
        "[]",
        "null",
        "{",
        '{"a":1,"a":2}',
        "[" * 100_000,
        '{"name":"\\ud800","\\ud800":"\\u0000"}',
        '{"customer_id":NaN}',
        '{"customer_id":1e999}',
        b"\xff\xfe\0",
    ],
    ids=range(10),
)
def test_no_body_is_a_server_error(world, body):
    crm = world.api(world.engineer)
    for path in ("applications/", "customers/", "installations/", "calculations/"):
        assert problem(crm.post(path, body))[0] in (400, 422)


def test_other_faults_are_problem_documents_too(world, settings):
    crm = world.api(world.engineer)
    assert problem(crm.get("nothing/")) == problem(crm.get("customers")) == (404, "not_found")
    assert (
        problem(crm.get("customers/external/%00/")) == problem(crm.get("customers/9/")) == (404, "not_found")
    )
    assert (
        problem(crm.delete("customers/9/")) == problem(crm.put("customers/9/")) == (405, "method_not_allowed")
    )
    assert problem(crm.post("customers/", {"file": "a"})) == (415, "unsupported_media_type")
    for query in (
        {"staus": "approved"},
        {"limit": 0},
        {"cursor": "x"},
        {"changed_since": "2026-01-01T00:00"},
    ):
        assert crm.get("applications/", query).json()["errors"][0]["parameter"] in query
    settings.DATA_UPLOAD_MAX_MEMORY_SIZE = 10
    assert problem(crm.post("customers/", ADDRESS)) == (413, "too_large")


def test_a_case_on_its_own_is_accepted_and_polled(world):
    crm = world.api(world.installer, ["calculate"])
    accepted = crm.post("calculations/", cases.figure_4_1(7))
    assert accepted.status_code == 202
    assert crm.get(accepted["Location"])["Retry-After"] == "1"
    world.work()
    done = crm.get(accepted["Location"])
    assert "Retry-After" not in done
    assert done.json()["report"]["verdict"] == "fail"
    assert "0.103" in done.json()["report"]["message"]
    attached = cases.figure_4_1(7, grid={"network": {"version": "1", "bus": "A", "transmitter_bus": "MV"}})
    assert pointers(crm.post("calculations/", attached)) == ["/grid/network"]


def test_documents_with_nulls_and_projected_routes_work_on_every_page(world):
    def route(east):
        return [[east, 5_300_000], [east, 5_302_000]]

    source = studies.overhead(route=route(500_100), fault=studies.fault(), name=None)
    study = studies.study(source, target={"route": route(500_000)}, crs="EPSG:32633")
    body = application(world, interference=study)
    body["description"] |= {
        "emissions": None,
        "equipment": [
            {"type": "transformer", "rated_kva": 400, "uk_pct": 4, "secondary_kv": 0.4, "name": None}
        ],
    }
    crm, local = world.api(world.installer), copy.deepcopy(body)
    local["interference"]["crs"] = "local"
    assert pointers(crm.post("applications/", local)) == ["/interference/crs"]
    made = crm.post("applications/", body).json()
    world.work()
    # The central meridian of UTM zone 33 is 15° east.
    assert Revision.objects.get().parts["interference"]["target"]["route"][0][0] == pytest.approx(15)
    client, url = world.client(world.installer), f"/applications/{made['id']}/"
    assert client.post(url + "revise/", form_values(client.get(url + "revise/").text)).status_code == 302
    world.work()
    world.decide(Application.objects.get(), reason="Demo")
    world.work()
    assert "Download the letter" in client.get(url).text


def test_lists_filter_and_page_by_cursor_with_a_steady_number_of_queries(world):
    crm, counts = world.api(world.engineer), []
    for number in range(5):
        world.approved(site=f"Demo {number}") if number < 2 else world.submit(site=f"Demo {number}")
        with CaptureQueriesContext(connection) as queries:
            for name in ("applications", "assessments", "letters", "installations", "events"):
                crm.get(f"{name}/")
        counts.append(len(queries))
    assert counts[0] == counts[1]
    assert counts[2] == counts[3] == counts[4]  # one more, for whether the undecided ones are stale
    first = crm.get("applications/", {"status": "submitted", "limit": 2}).json()
    world.submit(site="Demo 5")
    second = crm.get(first["next"]).json()
    assert [each["installation"]["name"][-1] for each in first["results"] + second["results"]] == list("2345")
    assert second["next"] is None
    assert (
        len(
            crm.get(
                "applications/", {"verdict": "pass", "search": "DEMO", "changed_since": "2020-01-01T00:00Z"}
            ).json()["results"]
        )
        == 2
    )
    assert crm.get("applications/", {"reference": "GR"}).json()["results"] == []


def test_routes_in_a_system_without_a_datum_shift_keep_it_and_are_doubted(world):
    source = studies.overhead(route=[[16, 48], [16.01, 48]])
    study = studies.study(source, target={"route": [[16, 48.01], [16.01, 48.01]]}, crs="EPSG:4004")
    body = application(world, interference=study)
    number = world.api(world.engineer).post("applications/", body).json()["id"]
    world.work()
    assert "No datum shift" in world.client(world.engineer).get(f"/applications/{number}/").text
