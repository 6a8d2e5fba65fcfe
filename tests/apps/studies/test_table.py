"""What holds for every study in the table, and for a kind that it lacks."""

from collections import Counter

import pytest

from apps.assessments.cases import build_cases
from apps.assessments.disclosure import applicants_case, applicants_view
from apps.assessments.models import Assessment
from apps.assessments.services import calculate
from apps.studies.base import Surroundings
from apps.studies.lookup import all_parts, all_studies, study_of
from apps.studies.table import STUDIES
from engine import assess, parse_case
from tests.support.cases import figure_4_1, report_of


@pytest.mark.parametrize("study", all_studies(), ids=STUDIES)
def test_the_example_of_a_study_gives_a_report_of_its_kind(study):
    assert assess(parse_case(study.example_case)).kind == study.kind


def test_each_study_stands_under_its_own_kind():
    assert [study.kind for study in all_studies()] == list(STUDIES)


def test_no_two_parts_share_a_name():
    assert len({study.part for study in all_studies()}) == len(all_parts())


def test_no_two_parts_share_a_block_or_a_kind_of_entry():
    """All parts stand in one HTML form, where these are the names of inputs."""
    layouts = [part.engineers_layout for part in all_parts().values()]
    blocks = Counter(["customer", "site", *(name for layout in layouts for name in layout.blocks)])
    kinds = Counter(name for vocabulary in {each.vocabulary for each in layouts} for name in vocabulary.kinds)
    assert max(blocks.values()) == 1
    assert max(kinds.values()) == 1


def test_nothing_of_an_unknown_study_is_disclosed():
    with pytest.raises(KeyError):
        applicants_case({"kind": "unknown", "grid": {"nominal_kv": 20}})
    with pytest.raises(KeyError):
        applicants_view(report_of(figure_4_1(14)).model_copy(update={"kind": "unknown"}))


def test_a_stored_result_of_an_unknown_study_is_not_skipped():
    with pytest.raises(KeyError):
        _ = Assessment(cases={"unknown": {}}).results


def test_an_unknown_part_is_not_skipped():
    with pytest.raises(KeyError):
        build_cases({"unknown": {}}, Surroundings())


def test_a_calculation_without_a_case_does_not_pass():
    with pytest.raises(ValueError, match="No study"):
        calculate(Assessment(cases={}))


def test_a_disclosed_remedy_shows_no_more_of_its_case_than_the_study_does(monkeypatch):
    monkeypatch.setattr(study_of("ripple"), "applicants_report", lambda report: report)
    remedies = applicants_view(report_of(figure_4_1(7))).remedies
    assert {name for remedy in remedies for name in remedy.case} == {"kind", "rulebook", "installation"}
