"""Letters that can be sent."""

import re
from collections import Counter

import pytest
from django.utils import timezone

from apps.applications.models import Application
from apps.assessments.changed_plants import make_condition
from apps.assessments.selectors import latest_assessment
from apps.letters.sentences import Passage, Sentences
from apps.studies.lookup import study_of
from engine.interference.findings import RULES
from engine.ripple.titles import TITLES
from tests.apps.support import letter_text
from tests.support import cases
from tests.support.studies import overhead, section, study, table_3_1

pytestmark = pytest.mark.usefixtures("without_typesetting")

HOUSE = cases.case(cases.inverter(12), cases.load(11), cases.motor(4), kva=22, kv=0.4, emissions=[])
PLANTS = {
    "passes": ({}, {"document": cases.figure_4_1(14)}),
    "fails": ({}, {"document": cases.figure_4_1(7)}),
    "lacks the feed": ({"nominal_kv": 0.4}, {"document": HOUSE}),
    "two frequencies": ({"ripple_hz": [183.33, 216.67]}, {"document": cases.figure_4_1(7)}),
    "both studies": ({}, {"document": cases.figure_4_1(7), "study": table_3_1(seconds=1)}),
    "lacks the phases": ({}, {"study": study(overhead(section(100), normal={"current_ka": 0.4}))}),
}


def decided(world, plant, outcome, language="en", **wording):
    grid, submission = PLANTS[plant]
    world.change(world.point, **grid)
    application = world.assessed(**submission)
    Application.objects.update(language=language)
    return letter_text(world.decide(application, outcome, reason="Demo reason", **wording))


def first_page(text):
    return text.partition("Annex to")[0]


@pytest.mark.parametrize("language", ["en", "de", "cs"])
@pytest.mark.parametrize(
    ("plant", "outcome"), [(each, "rejected") for each in PLANTS] + [("lacks the feed", "approved")]
)
def test_a_letter_has_no_field_path_and_no_sentence_twice(world, plant, outcome, language):
    text = decided(world, plant, outcome, language)
    assert re.findall(r"\b(?:grid|installation|sources|target)[.\[][a-z0-9]\S*|\b[a-z]+_[a-z]+", text) == []
    sentences = [
        each for line in text.splitlines() for each in re.split(r"(?<=[^\d][.!?]) (?=[A-ZÄÖÜČŘŠŽ\[(])", line)
    ]
    counts = Counter(each for each in sentences if each.endswith(".") and len(each.split()) > 3)
    assert [each for each, count in counts.items() if count > 1] == []


def test_a_rejection_offers_alternatives_and_points_to_a_revision(world):
    page = first_page(decided(world, "fails", "rejected"))
    assert "Any one of these alternatives removes the objections" in page
    assert "Alternative A\nDetune C1 to 14 %. We recommend this one." in page
    assert "as a revision of this application" in page
    assert "apply again" not in page


def test_page_1_explains_the_terms_that_it_uses_and_no_others(world):
    page = first_page(decided(world, "fails", "rejected"))
    for explanation in (
        "Ripple control is a signal",
        "The factor ε is",
        "Detuning puts",
        "A blocking circuit is",
    ):
        assert explanation in page
    assert "The installation draws too much of the signal." in page
    assert "The EMF is" not in page


def test_open_points_are_named_and_no_sentence_gives_the_operator_orders(world):
    page = first_page(decided(world, "lacks the feed", "approved"))
    assert (
        "left to our engineer: Drop of the signal in low voltage; Rise of the signal in low voltage." in page
    )
    assert "must supply" not in page
    assert "no limit broken" not in page


@pytest.mark.parametrize(
    ("plant", "ripple", "induced"),
    [("passes", True, False), ("both studies", True, True), ("lacks the phases", False, True)],
)
def test_the_letter_names_its_studies_and_says_that_nothing_else_was_assessed(world, plant, ripple, induced):
    page = first_page(decided(world, plant, "approved"))
    assert ("for its effect on ripple control, under TOR D3" in page) == ripple
    assert ("examined the voltages induced" in page) == induced
    assert "We have assessed nothing else" in page


def test_typed_conditions_are_not_contradicted_by_the_standard_one(world):
    page = first_page(decided(world, "fails", "approved_with_conditions", conditions="Fit other reactors."))
    assert "unless one of these conditions requires it" in page
    assert "approves nonetheless" in page


def test_a_statement_that_the_equipment_contradicts_is_not_printed(world):
    document = cases.figure_4_1(14, generation_only=True)
    application = world.assessed(document)
    page = world.client(world.engineer).get(application.get_absolute_url()).text
    assert "consumption of its own. The equipment contradicts this." in page
    assert "consumption of its own" not in letter_text(world.decide(application, reason="Demo reason"))


def test_each_meaning_belongs_to_a_finding():
    assert study_of("ripple").letter_words.meanings.keys() <= set(TITLES)
    assert study_of("interference").letter_words.meanings.keys() <= set(RULES)


def test_a_sentence_that_entries_share_becomes_a_note():
    sentences = Sentences()
    sentences.new(["Said before."])
    passages, notes = sentences.with_notes([["Own.", "Shared."], ["Said before.", "Shared."]])
    assert passages == [Passage(["Own."], [1]), Passage([], [1])]
    assert notes == {1: "Shared."}


WEAK_SIGNAL = {
    "operate_level_pct": 1,
    "measured_level_pct": 1.005,
    "transmitter": {"level_pct": 2},
    "feed": [cases.line(km=20, r=0.347, x=0.4)],
}


def test_a_remedy_that_leaves_points_open_is_not_said_to_keep_the_limits(world):
    world.change(world.point, **WEAK_SIGNAL)
    application = world.assessed(cases.figure_4_1(7))
    assert "other points would still need our review" in first_page(
        letter_text(world.decide(application, "rejected"))
    )
    world.step(world.engineer, application, "reopen", text="Demo")
    seen = latest_assessment(application).pk
    plant = make_condition(
        application, assessment_id=seen, kind="detuning", user=world.engineer, now=timezone.now()
    )
    world.work()
    decision = world.decide(application, "approved_with_conditions", changed_plant_id=plant.pk, reason="Demo")
    page = first_page(letter_text(decision))
    assert "left to our engineer: Lowest signal level." in page
    assert "no limit broken" not in page


def test_the_factor_is_explained_by_the_rulebooks_own_symbol(world):
    type(world.area).objects.update(rulebook=cases.PNE)
    assert "The factor α is" in first_page(decided(world, "fails", "rejected"))
