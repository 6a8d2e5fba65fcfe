"""The verdict is shown while the rest is still being calculated, and nothing rests on it."""

import uuid

import pytest

from apps.applications.workflow import ConflictError
from apps.assessments.early_verdict import early_verdict
from apps.assessments.models import Assessment, Precheck
from apps.assessments.selectors import latest_assessment
from apps.assessments.services import calculate
from apps.jobs.models import Progress
from apps.jobs.progress import Notes
from apps.reviews.selectors import progress_of
from engine.progress import listening
from tests.apps.support import posted
from tests.support.cases import figure_4_1


def almost_done(world, detuning):
    """An application whose worker has noted all that it has heard, but has stored no result yet."""
    application = world.submit(figure_4_1(detuning))
    calculate_without_storing(latest_assessment(application))
    return application


def calculate_without_storing(calculation):
    claim = uuid.uuid4()
    type(calculation).objects.filter(pk=calculation.pk).update(state="running", claim=claim)
    notes = Notes(claim)
    with listening(notes):
        calculate(calculation)
    notes.store()


@pytest.mark.parametrize(("detuning", "word"), [(7, "Fail"), (14, "Pass")])
def test_the_page_shows_the_verdict_before_the_assessment_is_stored(world, detuning, word):
    application = almost_done(world, detuning)
    page = world.client(world.installer).get(application.get_absolute_url()).text
    assert f'<strong id="early-verdict">{word}' in page
    assert "no decision" in page
    assert "Drawing the curves" in page


def test_the_poll_of_a_precheck_brings_the_verdict_and_the_progress(world):
    client = world.client(world.installer)
    client.post("/applications/new/", posted(world, precheck=""))
    precheck = Precheck.objects.get()
    calculate_without_storing(precheck)
    polled = client.get(f"/prechecks/{precheck.pk}/", headers={"HX-Request": "true"}).text
    assert "<strong>Fail</strong>" in polled
    assert "Drawing the curves" in polled


def test_no_decision_and_no_program_gets_an_early_pass(world):
    application = almost_done(world, 14)
    assert world.api(world.engineer).get(f"applications/{application.pk}/").json()["verdict"] is None
    with pytest.raises(ConflictError):
        world.decide(application, reason="Demo reason")


def test_a_later_run_does_not_show_what_a_lost_one_has_noted(world):
    application = almost_done(world, 14)
    Assessment.objects.update(claim=uuid.uuid4())
    assert "early-verdict" not in world.client(world.engineer).get(application.get_absolute_url()).text


def test_polling_renews_only_the_box_and_only_when_it_has_news(world):
    application = almost_done(world, 7)
    client, address = world.client(world.engineer), f"/applications/{application.pk}/progress/"
    seen = {"seen": progress_of(application).stamp}
    news = client.get(address, seen | {"noted": ""})
    assert news["HX-Retarget"] == "#pending"
    assert "early-verdict" in news.text
    assert client.get(address, seen | {"noted": Progress.objects.get().stamp}).status_code == 204


@pytest.mark.parametrize(
    ("known", "expected"),
    [
        ({}, ""),
        ({"one": "pass"}, ""),
        ({"one": "review"}, ""),
        ({"one": "fail"}, "fail"),
        ({"one": "pass", "other": "review"}, "review"),
        ({"one": "pass", "other": "pass"}, "pass"),
    ],
)
def test_only_a_failure_is_told_while_another_study_is_open(known, expected):
    assert early_verdict(Assessment(cases={"one": {}, "other": {}}), Progress(verdicts=known)) == expected
