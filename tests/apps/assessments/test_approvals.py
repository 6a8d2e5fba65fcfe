"""Second signature, validity, revoking, superseding and commissioning."""

from datetime import date, timedelta

import pytest
from django.utils import timezone

from apps.accounts.models import Policy
from apps.applications.models import Application
from apps.assessments.decisions import usual_validity
from apps.assessments.models import ConditionText, Decision
from apps.assessments.selectors import latest_assessment
from apps.assessments.staleness import is_stale
from apps.grid.selectors import areas_with_totals
from apps.letters.models import Letter
from tests.apps.support import pdf_text
from tests.support import cases

PLANT = cases.case(cases.transformer(cases.generator(400)))
IMPEDANCE = "required_impedance@183.33"


def standings(world):
    world.work()
    pages = [world.client(None).get(f"/verify/{each.code}/") for each in Letter.objects.order_by("pk")]
    return [page.context["standing"] for page in pages]


def approved_kva():
    return areas_with_totals().get().approved_kva


def decide(world, application, **fields):
    seen = latest_assessment(application).pk
    return world.step(
        world.engineer, application, "decide", assessment_id=seen, **{"outcome": "approved", **fields}
    )


def test_no_letter_goes_out_before_another_engineer_has_signed(world):
    application = world.assessed()
    decide(world, application, second_signature="on")
    assert application.status == "awaiting_signature"
    assert Letter.objects.count() == 0
    assert "Approve" not in world.client(world.installer).get(application.get_absolute_url()).text
    assert "another engineer's" in world.step(world.engineer, application, "countersign")["__all__"][0]
    world.step(world.second, application, "countersign", version=application.version)
    assert standings(world) == ["valid"]
    assert "Demo engineer Demo second" in pdf_text(Letter.objects.get().pdf)


def test_the_second_signature_is_refused_once_the_grid_has_changed(world):
    application = world.assessed()
    decide(world, application, second_signature="on")
    world.change(world.area, ripple_hz=[135])
    assert "Run the assessment again" in world.step(world.second, application, "countersign")["__all__"][0]
    world.step(world.second, application, "send_back", text="Stale.")
    assert application.status == "submitted"
    assert Decision.objects.count() == 0


@pytest.mark.parametrize(
    ("rule", "detuning", "outcome", "waits"),
    [
        ("always", 14, "approved", True),
        ("without_pass", 14, "approved", False),
        ("without_pass", 7, "approved", True),
        ("without_pass", 7, "rejected", False),
    ],
)
def test_the_operator_can_require_a_second_signature(world, rule, detuning, outcome, waits):
    Policy.objects.create(second_signature=rule)
    application = world.assessed(cases.figure_4_1(detuning))
    decide(world, application, outcome=outcome, reason="Demo")
    assert application.status == ("awaiting_signature" if waits else outcome)


def test_the_preview_is_marked_and_stores_nothing(world):
    application = world.assessed()
    ConditionText.objects.create(title="Seal", text="Seal it.", language="en")
    ConditionText.objects.create(title="Plombe", text="Plombieren.", language="de")
    client, url = world.client(world.engineer), application.get_absolute_url()
    assert [each.title for each in client.get(url).context["condition_texts"]] == ["Seal"]
    typed = {"outcome": "approved_with_conditions", "conditions": "Seal it."}
    page = client.post(
        url + "preview/", typed | {"assessment_id": latest_assessment(application).pk}, follow=True
    )
    world.work()
    text = pdf_text(client.get(f"{page.context['preview'].get_absolute_url()}file/").getvalue())
    assert "This letter is not valid" in text
    assert "Seal it." in text
    assert "/verify/" not in text
    assert Decision.objects.count() == 0
    assert world.messages == []


def test_a_new_letter_supersedes_the_old_and_the_plant_counts_once(world):
    world.change(world.area, area_generation_kva=0)
    application = world.approved(PLANT)
    first = bytes(Letter.objects.get().pdf)
    world.step(world.engineer, application, "reopen", text="Needs more time.")
    assert standings(world) == ["valid"]
    assert is_stale(latest_assessment(application)) is False
    later = timezone.localdate() + timedelta(days=900)
    assert decide(world, application, reason="Extended.", valid_until=later) == {}
    assert standings(world) == ["superseded", "valid"]
    assert approved_kva() == 400
    assert application.valid_until == later
    old, new = Letter.objects.order_by("pk")
    assert bytes(old.pdf) == first
    assert new.file_name == f"{application}-2.pdf"
    assert "It replaces our letter" in pdf_text(new.pdf)


@pytest.mark.parametrize(("built", "kva"), [(False, None), (True, 400)])
def test_a_revocation_frees_the_headroom_unless_the_plant_is_built(world, built, kva):
    application = world.approved(PLANT)
    if built:
        world.step(world.engineer, application, "close", commissioned_on=timezone.localdate(), text="Demo")
    assert list(world.step(world.engineer, application, "revoke")) == ["reason"]
    world.step(world.engineer, application, "revoke", reason="Wrong data.")
    assert standings(world) == ["revoked", "no_approval"]
    assert approved_kva() == kva
    assert "We revoke our approval" in pdf_text(Letter.objects.latest("pk").pdf)


def test_withdrawing_gives_up_the_approval(world):
    world.step(world.installer, world.approved(PLANT), "withdraw")
    assert standings(world) == ["withdrawn"]
    assert approved_kva() is None


def test_an_approval_expires_after_its_last_day_and_cannot_then_be_closed(world):
    application, today = world.approved(), timezone.localdate()
    Application.objects.update(valid_until=today)
    assert standings(world) == ["valid"]
    Application.objects.update(valid_until=today - timedelta(days=1))
    assert standings(world) == ["expired"]
    assert (
        "expired"
        in world.step(world.engineer, application, "close", commissioned_on=today, text="x")["__all__"][0]
    )


def test_the_validity_must_lie_ahead_and_keeps_to_the_calendar(world):
    assert list(decide(world, world.assessed(), valid_until=timezone.localdate())) == ["valid_until"]
    Policy.objects.create(valid_months=6)
    assert [usual_validity(date(2027, month, 30)) for month in (6, 8)] == [
        date(2027, 12, 30),
        date(2028, 2, 29),
    ]


def test_a_case_closes_without_a_remark_only_once_the_prescribed_impedance_is_measured(world):
    """0.4 × (20 kV)² / 400 kVA = 400 Ω."""
    application, today = world.approved(), timezone.localdate()

    def close():
        return list(world.step(world.engineer, application, "close", commissioned_on=today))

    def measure(value):
        return world.step(
            world.engineer, application, "measure", requirement=IMPEDANCE, value=value, measured_on=today
        )

    assert close() == ["text"]
    assert "can mean two things" in measure("1.000")["value"][0]
    assert measure("399,9") == {}
    assert close() == ["text"]
    assert measure("400") == {}
    assert close() == []
    assert application.status == "closed"
    assert [each.data["holds"] for each in application.events.filter(kind="measured")] == [False, True]
    world.step(world.engineer, application, "reopen", text="Complaints.")
    assert application.status == "submitted"
    assert standings(world) == ["valid"]


def test_a_level_is_held_against_both_of_its_limits(world):
    """PNE 33 3430-6:2011, table 1: at 110 kV twice the operate level."""
    document = cases.power_station(20)
    world.change(
        world.area, **{name: value for name, value in document["grid"].items() if name != "nominal_kv"}
    )
    world.change(world.point, nominal_kv=110)
    type(world.area).objects.update(rulebook=cases.PNE)
    application, today = world.approved(document), timezone.localdate()
    for name, value in (("lowest", 1.55), ("lowest", 1.56), ("highest", 9), ("highest", 9.1)):
        key = f"{name}_level@216.6"
        assert (
            world.step(
                world.engineer, application, "measure", requirement=key, value=value, measured_on=today
            )
            == {}
        )
    assert [each.data["holds"] for each in application.events.filter(kind="measured")] == [
        False,
        True,
        True,
        False,
    ]
