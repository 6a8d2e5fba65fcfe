import numpy as np
import pytest

from engine.case.faults import FieldError
from engine.case.interference.fields import check_route
from engine.case.projection import length_km, rough_length_km


@pytest.mark.parametrize(
    "point", [[1], [1, True], [1, "2"], [1, None], [1, np.nan], [1e9, 1], [10**400, 1], "12", {1: 1, 2: 2}]
)
def test_the_first_point_that_is_none_is_named(point):
    with pytest.raises(FieldError) as refusal:
        check_route([[0, 0], [1.5, 1], point, point])
    assert refusal.value.wording.render("en").endswith("Point 3 is not one.")


def test_a_height_is_checked_and_dropped():
    assert check_route([(0, 0, 5), (1, 2, 5)]) == [[0, 0], [1, 2]]
    assert check_route([(0, 0, 5), [1, np.float64(2)]]) == [[0, 0], [1, 2]]
    with pytest.raises(FieldError):
        check_route([(0, 0, 5), (1, 2, np.inf)])


@pytest.mark.parametrize("start", [(15, 48), (0, 0), (179.9, -60), (10, 89)])
@pytest.mark.parametrize("step_deg", [1e-5, 0.02, 0.04])
def test_the_rough_length_is_that_of_the_geodesics(start, step_deg):
    degrees = start + np.random.default_rng(1).uniform(-step_deg, step_deg, (200, 2)).cumsum(axis=0)
    degrees[:, 0] = (degrees[:, 0] + 180) % 360 - 180
    assert rough_length_km(degrees) == pytest.approx(length_km(degrees), rel=1e-7)
