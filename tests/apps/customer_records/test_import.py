import re
from datetime import date, timedelta

import pytest
from celery.exceptions import SoftTimeLimitExceeded
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.applications.models import Event
from apps.applications.parties import DETAILS
from apps.applications.workflow import ConflictError
from apps.core.spreadsheets import xlsx_file
from apps.customer_records import telling
from apps.customer_records.importer import CustomerImporter
from apps.customer_records.importing import plan_of
from apps.customer_records.models import CustomerImport, UntoldChange, Upload
from apps.customers.models import Customer
from apps.imports.statements import Update
from apps.installations.models import Installation
from apps.jobs import services as jobs
from apps.operations.housekeeping import tidy
from tests.apps.support import form_values

HEAD = "Customer number,Customer,Street,Postcode,Town,Site,Connection point,Contracted kVA,Connected on\n"
CLEAN = HEAD + (
    "K1,Demo Řezník,Demo 1,01067,Demo Town,Mill,Demo Point,1250.5,2019-03-14\n"
    "K1,Demo Řezník,Demo 1,01067,Demo Town,Barn,,,2020-04-01\n"
    ",Demo Bäcker,Demo 2,1000,Demo Town,,,,\n"
)
GERMAN = (
    "Kundenliste;;\r\n\r\n KUNDEN-NR. ;Kunde;Strasse;PLZ;Ort;Anlage;Anschlusspunkt;Vertragsleistung "
    "(kVA);Inbetriebnahme\r\n"
    "K1;Demo Řezník;Demo 1;01067;Demo Town;Mill;DEMO POINT;1.250,5;14.03.2019\r\n;;;\r\n"
    "K1;Demo Řezník ;Demo 1;01067;Demo Town;Barn;;;1. 4. 2020\r\n;Demo Bäcker;Demo 2;1000;Demo Town\r\n"
)
WORKBOOK = [
    [
        "Číslo zákazníka",
        "Zákazník",
        "Ulice",
        "PSČ",
        "Obec",
        "Odběrné místo",
        "Přípojný bod",
        "kVA",
        "Připojeno dne",
    ],
    ["K1", "Demo Řezník", "Demo 1", "01067", "Demo Town", "Mill", "Demo Point", 1250.5, date(2019, 3, 14)],
    ["K1", "Demo Řezník", "Demo 1", "01067", "Demo Town", "Barn", None, None, date(2020, 4, 1)],
    [None, "Demo Bäcker", "Demo 2", 1000, "Demo Town"],
]


def after_the_worker(world, redirect):
    world.work()
    return world.client(world.engineer).get(redirect.url)


def preview(world, content, **options):
    file = SimpleUploadedFile("list.csv", content.encode() if isinstance(content, str) else content)
    sent = world.client(world.engineer).post("/customers/import/", {"file": file, **options})
    return after_the_worker(world, sent)


def press_import(world, page):
    return world.client(world.engineer).post(page.request["PATH_INFO"], form_values(page.text))


def confirm(world, page):
    return after_the_worker(world, press_import(world, page))


def counts(page):
    """The new, changed and unchanged customers, and then the same of the sites."""
    return [int(each) for each in re.findall(r'<td class="number">(\d+)</td>', page.text)]


def stored():
    customers = Customer.objects.order_by("pk").values_list("operator_key", "name", "postcode")
    sites = Installation.objects.order_by("pk").values_list(
        "customer__operator_key", "name", "point__name", "contracted_kva", "connected_on"
    )
    return [*customers, *sites]


@pytest.mark.parametrize(
    ("content", "code_page"),
    [
        (CLEAN, ""),
        (GERMAN.encode("utf-16"), ""),
        (GERMAN.encode("cp1250"), "cp1250"),
        (xlsx_file([("Notes", [["Nothing"]]), ("List", WORKBOOK)]).getvalue(), ""),
    ],
    ids=["clean", "utf-16", "windows-1250", "xlsx"],
)
def test_each_form_of_the_file_gives_the_same_rows_and_a_second_run_adds_none(world, content, code_page):
    page = preview(world, content, code_page=code_page)
    assert counts(page) == [2, 0, 0, 2, 0, 0]
    assert stored() == []
    confirm(world, page)
    again = preview(world, CLEAN)
    assert counts(again) == [0, 0, 2, 0, 0, 2]
    confirm(world, again)
    assert stored() == [
        ("K1", "Demo Řezník", "01067"),
        (None, "Demo Bäcker", "1000"),
        ("K1", "Mill", "Demo Point", 1250.5, date(2019, 3, 14)),
        ("K1", "Barn", None, None, date(2020, 4, 1)),
    ]


def test_a_known_number_changes_its_customer_and_a_known_customer_gets_a_number(world):
    confirm(world, preview(world, CLEAN))
    confirm(
        world,
        preview(world, HEAD + "K1,Demo Heir,Demo 1,01067,Demo Town\nK2,Demo Bäcker,Demo 2,1000,Demo Town"),
    )
    assert stored()[:2] == [("K1", "Demo Heir", "01067"), ("K2", "Demo Bäcker", "1000")]
    assert Customer.objects.count() == 2


def test_every_faulty_row_is_named_and_nothing_is_imported(world):
    rows = {
        "K1,Demo Other,Demo 1,01067,Demo Town": "Row 2 gives other details",
        "K3,,Demo,1,Demo": "Customer is missing",
        "K4,Demo,Demo,1,Demo,Mill,Nowhere": "no connection point Nowhere",
        "K5,Demo,Demo,1,Demo,Mill,,1.000": "can mean two things",
        "K6,Demo,Demo,1,Demo,Mill,,,31.02.2020": "is no date",
        "K7,Demo,Demo,1,Demo,Mill,,,01/02/2020": "cannot be told apart",
        "K8,Demo,Demo,1,Demo,,,5": "Site is missing",
        "K9,Demo, Sons,Demo,1,Demo,Mill,,,2020-01-01": "more cells than there are headings",
        f"K10,{'x' * 201},Demo,1,Demo": "too long",
    }
    page = preview(world, CLEAN + "\n".join(rows))
    found = {int(row): faults for row, faults in re.findall(r"Row (\d+)</th><td>(.*?)</td>", page.text)}
    assert list(found) == list(range(5, 14))
    assert [
        cause for cause, text in zip(rows.values(), found.values(), strict=True) if cause not in text
    ] == []
    world.client(world.engineer).post(
        page.request["PATH_INFO"], {"stamp": plan_of(Upload.objects.get()).stamp}
    )
    world.work()
    assert stored() == []


def test_a_site_number_stays_with_its_customer(world):
    head = "Customer,Street,Postcode,Town,Site,Site number\n"
    first, second = "Demo A,Demo,1,Demo,Mill,S1\n", "Demo B,Demo,1,Demo,Mill,S1\n"
    assert "another customer" in preview(world, head + first + second).text
    confirm(world, preview(world, head + first))
    assert "another customer" in preview(world, head + second).text


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (GERMAN.encode("cp1250"), "encoding"),
        ("a,b\n1,2", "No row of headings"),
        (HEAD, "no rows below"),
        ("Name,Customer,Street,Postcode,Town\n", "mean the same"),
        (HEAD + "K,a,b,c,d\n" * 20_001, "20000 rows"),
    ],
    ids=lambda value: value if len(value) < 20 else "",
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(world, content, cause):
    assert cause in preview(world, content).text
    assert not Upload.objects.get().content


def test_a_preview_that_no_longer_holds_imports_nothing(world):
    first, second = preview(world, CLEAN), preview(world, CLEAN)
    confirm(world, first)
    assert "Nothing was imported" in confirm(world, second).text
    assert len(stored()) == 4


def test_pressing_twice_imports_once_and_leaves_nothing_of_the_file(world):
    page = preview(world, CLEAN)
    waiting = press_import(world, page)
    assert 'id="pending"' in world.client(world.engineer).get(waiting.url).text
    assert "The file is imported." in confirm(world, page).text
    assert "The file is imported." in confirm(world, page).text
    assert len(stored()) == 4
    assert "Demo" not in repr([*Upload.objects.values(), *CustomerImport.objects.values()])


def test_an_import_that_breaks_down_stores_nothing_and_can_be_tried_again(world, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(Update, "run", lambda self: 1 / 0)  # after the customers are added
        failed = confirm(world, preview(world, CLEAN))
    assert "Nothing was imported." in failed.text
    assert stored() == []
    confirm(world, failed)
    assert len(stored()) == 4


def meanwhile(monkeypatch, change):
    """Lets something happen once, between an import's plan and its transaction."""
    prepare, changes = CustomerImporter.prepare, [change]

    def prepare_and_change(self, plan):
        while changes:
            changes.pop()()
        return prepare(self, plan)

    monkeypatch.setattr(CustomerImporter, "prepare", prepare_and_change)


def test_a_customer_who_is_added_during_the_import_is_not_added_twice(world, monkeypatch):
    details = {"name": "Demo Bäcker", "street": "Demo 2", "postcode": "1000", "city": "Demo Town"}
    meanwhile(monkeypatch, lambda: Customer.objects.create(**details))
    page = confirm(world, preview(world, CLEAN))
    assert counts(page) == [1, 0, 1, 2, 0, 0]
    assert len(stored()) == 1


def test_a_worker_that_has_lost_its_job_imports_nothing(world, monkeypatch):
    meanwhile(monkeypatch, lambda: CustomerImport.objects.update(state="queued", claim=None))
    confirm(world, preview(world, CLEAN))
    assert stored() == []


def test_changes_reach_applications_once_even_if_the_job_is_interrupted(world, monkeypatch):
    application = world.assessed()
    Customer.objects.update(operator_key="K1")
    confirm(world, preview(world, HEAD + "K2,Demo B,Demo 1,1000,Demo Town"))
    tell_of_some = telling._tell_of_some

    def tell_and_time_out(*arguments):
        tell_of_some(*arguments)
        raise SoftTimeLimitExceeded

    with monkeypatch.context() as patch:
        patch.setattr(telling, "_MOST_IN_A_PIECE", 1)
        patch.setattr(telling, "_tell_of_some", tell_and_time_out)
        rows = "K2,Demo C,Demo 1,1000,Demo Town\nK1,Demo Heir,1 Demo Street,1000,Demo Town"
        confirm(world, preview(world, HEAD + rows))
    tidy(now=timezone.now() + timedelta(days=2))
    jobs.hasten(CustomerImport.objects.get())
    world.work()
    application.refresh_from_db()
    assert application.parties["customer"]["name"] == "Demo Heir"
    assert application.revisions.count() == 2
    assert [each.data["fields"] for each in Event.objects.filter(kind="customer_changed")] == [["name"]] * 2


def import_and_fail_before_telling(world, monkeypatch, content):
    def fail(*_arguments):
        raise jobs.JobError("Demo failure")

    with monkeypatch.context() as patch:
        patch.setattr(telling, "_tell_of_some", fail)
        assert "have not all been passed on" in confirm(world, preview(world, content)).text


@pytest.mark.parametrize("party", ["customer", "site"])
def test_no_decision_is_made_until_an_imported_correction_has_arrived(world, monkeypatch, party):
    application = world.assessed()
    Customer.objects.update(operator_key="K1")
    Installation.objects.update(operator_key="S1")
    parties = application.parties | {party: application.parties[party] | {"name": "Demo Heir"}}
    cells = [each[name] for each in (parties["customer"], parties["site"]) for name in DETAILS]
    head = (
        "Customer,Street,Postcode,Town,Site,Site street,Site postcode,Site town,Customer number,Site number"
    )
    import_and_fail_before_telling(world, monkeypatch, f"{head}\n{','.join(cells)},K1,S1")
    with pytest.raises(ConflictError, match="has not reached this application"):
        world.decide(application, reason="Demo reason")
    telling.resume_telling(now=timezone.now() + timedelta(minutes=3))
    world.work()
    application.refresh_from_db()
    world.decide(application, reason="Demo reason")
    assert application.decisions.get().assessment.revision.parties == parties


def test_open_applications_are_told_first_and_others_changes_hold_up_no_decision(world, monkeypatch):
    application = world.assessed()
    Customer.objects.update(operator_key="K1")
    confirm(world, preview(world, HEAD + "K2,Demo B,Demo 1,1000,Demo Town"))
    rows = "K2,Demo C,Demo 1,1000,Demo Town\nK1,Demo Heir,1 Demo Street,1000,Demo Town"
    import_and_fail_before_telling(world, monkeypatch, HEAD + rows)
    monkeypatch.setattr(telling, "_MOST_IN_A_PIECE", 1)
    telling._tell_of_some(UntoldChange.objects.order_by("pk"), world.engineer)
    world.work()
    application.refresh_from_db()
    assert application.parties["customer"]["name"] == "Demo Heir"
    assert UntoldChange.objects.count() == 1
    assert world.decide(application, reason="Demo reason")


def test_a_preview_follows_its_readers_language(world):
    address = preview(world, CLEAN).request["PATH_INFO"]
    client = world.client(world.engineer)
    client.get(address, headers={"Accept-Language": "de"})
    world.work()
    assert "Zeile" in client.get(address, headers={"Accept-Language": "de"}).text
