import io
import json
import zipfile
from datetime import timedelta

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.assessments.selectors import latest_assessment
from apps.customer_records.privacy import erasable, erase
from apps.grid.selectors import areas_with_totals
from apps.letters.models import Letter
from tests.support import cases


def in_years(years):
    return timezone.now() + timedelta(days=365.25 * years + 1)


@pytest.fixture
def case(world):
    application = world.assessed(
        cases.case(cases.transformer(cases.generator(400))), customer="Demo Zyxwvuts", site="Zyxwvuts Mill"
    )
    world.step(world.engineer, application, "message", text="Dear Zyxwvuts")
    world.step(world.engineer, application, "note", text="Zyxwvuts rang.")
    world.step(
        world.installer, application, "attach", file=SimpleUploadedFile("zyxwvuts.txt", b"Zyxwvuts's plan")
    )
    world.decide(
        application,
        "approved_with_conditions",
        reason="DEMO ZYXWVUTS is known.",
        conditions="Seal Zyxwvuts Mill.",
    )
    world.work()
    return application


def test_the_export_holds_the_customers_data_and_nobody_elses(world, case):
    world.approved(customer="Demo Neighbour")
    content = world.download(
        world.client(world.engineer), f"/customers/{case.installation.customer_id}/export/"
    )
    archive = zipfile.ZipFile(io.BytesIO(content))
    data, letter, plan = map(archive.read, archive.namelist())
    assert letter == bytes(Letter.objects.earliest("pk").pdf)
    assert plan == b"Zyxwvuts's plan"
    assert json.loads(data)["customer"]["name"] == "Demo Zyxwvuts"
    assert [word in data for word in (b"Zyxwvuts rang.", b"subtransient_pct", b"Neighbour")] == [
        True,
        True,
        False,
    ]


def test_nothing_is_erased_while_a_case_runs_or_before_the_period_has_passed(world, case):
    waiting = world.submit(customer="Demo Waiting").installation.customer
    # The approval is valid for a year, and the ten years start after that.
    assert [list(erasable(in_years(years))) for years in (10, 11.01)] == [[], [case.installation.customer]]
    with pytest.raises(ValidationError):
        erase(waiting, user=world.engineer, now=in_years(50))
    page = world.client(world.engineer).post(
        f"/customers/{waiting.pk}/erase/", {"confirmed": "on"}, follow=True
    )
    assert "must still be kept" in page.text


def test_erasing_leaves_the_name_in_no_table_and_keeps_the_technical_record(world, case):
    def tables_with_the_name():
        return [
            model.__name__
            for model in apps.get_models()
            if "zyxwvuts" in repr(list(model._default_manager.values())).lower()
        ]

    world.step(world.engineer, case, "close", commissioned_on=timezone.localdate(), text="With Zyxwvuts.")
    world.work()
    report = latest_assessment(case).reports
    assert len(tables_with_the_name()) >= 6
    erase(case.installation.customer, user=world.engineer, now=in_years(10))
    assert tables_with_the_name() == []
    assert latest_assessment(case).reports == report
    assert areas_with_totals().get().approved_kva == 400
    letter, client = Letter.objects.get(), world.client(world.engineer)
    assert letter.decision.conditions == "Seal —."
    assert bytes(letter.pdf) == b""
    assert client.get(f"/letters/{letter.pk}/").status_code == 404
    assert client.get(f"/verify/{letter.code}/").context["standing"] == "valid"
    assert client.get(case.get_absolute_url()).context["offers"] == {}
    assert "erased" in world.step(world.engineer, case, "note", text="Zyxwvuts again")["__all__"][0]
