import pytest

from tests.properties.wording import house_report, network_report, plant_report, study_report, violations


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("report_of", [plant_report, network_report, study_report])
def test_a_random_report_opens_plainly_names_no_field_in_code_and_says_nothing_twice(report_of, seed):
    assert violations(report_of(seed)) == []


@pytest.mark.parametrize("seed", range(8))
def test_the_report_on_a_random_house_does_so_too(seed):
    assert violations(house_report(seed)) == []
