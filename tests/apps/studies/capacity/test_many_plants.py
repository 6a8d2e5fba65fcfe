"""What keeps the pages quick in an area with many plants and feeds must change no result."""

from django.urls import reverse
from django.utils import timezone

from apps.grid.models import Reservation
from apps.studies.capacity import cases, settling
from apps.studies.capacity.operator.plant_views import QUESTIONS_ON_A_PAGE
from apps.studies.capacity.services import turn_on
from tests.apps.support import form_values
from tests.support.cases import inverter, line


def points_with_plants(world, count, plants_at_each):
    turn_on(world.area, grid={}, user=world.administrator, now=timezone.now())
    grid = {"nominal_kv": 20, "feed": [line(km=2)]}
    points = [world.area.points.create(name=f"Demo {n:02}", grid=grid) for n in range(count)]
    for kva, point in enumerate(points * plants_at_each, start=1):
        Reservation.objects.create(
            point=point, nominal_kv=20, generation_kva=kva, emissions=[], equipment=[inverter(kva)]
        )
    return points


def approved_kva(grid):
    return [each["equipment"][0]["rated_kva"] for each in grid["approved"]]


def test_a_plants_own_answer_sets_it_apart_from_the_others_at_its_point(world):
    first, second, _third = points = points_with_plants(world, 3, plants_at_each=3)
    answers = [
        settling.Answer(first, None, second, loads=True),
        settling.Answer(first, Reservation.objects.get(generation_kva=4), second, loads=False),
    ]
    settling.settle(world.area, answers, user=world.engineer, now=timezone.now())
    grids = cases.grids_at(world.area, points)
    assert [approved_kva(grids[each.pk]) for each in points] == [[1, 4, 7], [1, 2, 5, 7, 8], [3, 6, 9]]
    assert grids == {each.pk: cases.grid_at(each) for each in points}


def test_the_questions_come_page_by_page_and_an_answer_counts_wherever_its_question_has_moved(world):
    *_others, last = points_with_plants(world, QUESTIONS_ON_A_PAGE + 1, plants_at_each=1)
    client, address = world.client(world.engineer), reverse("capacity-plants", args=[world.area.pk])
    assert f"?questions={QUESTIONS_ON_A_PAGE}" in client.get(address).text
    page = client.get(address, {"questions": QUESTIONS_ON_A_PAGE})
    assert [each.question.source for each in page.context["forms"]] == [last]
    client.post(address, form_values(page.text) | {f"point{last.pk}-scope": "these"})
    assert last not in [each.source for each in settling.questions_in(world.area)]
