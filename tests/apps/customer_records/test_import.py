from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.core.spreadsheets import xlsx_file
from apps.customers.models import Customer
from apps.installations.models import Installation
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


def preview(world, content, **options):
    file = SimpleUploadedFile("list.csv", content.encode() if isinstance(content, str) else content)
    return world.client(world.engineer).post("/customers/import/", {"file": file, **options}, follow=True)


def confirm(world, page):
    return world.client(world.engineer).post(page.request["PATH_INFO"], form_values(page.text))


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
    assert page.context["plan"].counts == {"customers": {"new": 2}, "sites": {"new": 2}}
    assert stored() == []
    confirm(world, page)
    again = preview(world, CLEAN)
    assert again.context["plan"].counts == {"customers": {"same": 2}, "sites": {"same": 2}}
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
    found = {line.number: " ".join(line.faults) for line in page.context["faulty"]}
    assert list(found) == list(range(5, 14))
    assert [
        cause for cause, text in zip(rows.values(), found.values(), strict=True) if cause not in text
    ] == []
    world.client(world.engineer).post(page.request["PATH_INFO"], {"stamp": page.context["plan"].stamp})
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
    assert cause in preview(world, content).context["form"].errors["file"][0]


def test_a_preview_that_no_longer_holds_imports_nothing(world):
    first, second = preview(world, CLEAN), preview(world, CLEAN)
    confirm(world, first)
    assert "Nothing was imported" in confirm(world, second).text
    assert len(stored()) == 4
