"""Settling which feeds a plant loads beside its own, and whether one without a bus loads the network.

Each service takes the area's lock, so that no decision is checked against half of an answer.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import NamedTuple

from django.db import transaction

from apps.accounts.models import User
from apps.core.many_rows import insert_rows
from apps.grid.models import ConnectionPoint, Reservation, SupplyArea
from apps.grid.services import lock_area
from apps.studies.capacity import fingerprints
from apps.studies.capacity.models import Settlement
from apps.studies.capacity.plants import Answers, Target, is_in_question, plants_that_count, targets_in


class Answer(NamedTuple):
    """What an engineer says. Without a plant, it holds for all at the source. `loads` None takes it back."""

    source: ConnectionPoint
    plant: Reservation | None
    target: Target
    loads: bool | None


class _Unsettled(NamedTuple):
    """Plants at one point, and the targets of which nobody has said whether they load them."""

    plants: list[Reservation]
    targets: list[Target]


@dataclass(frozen=True)
class Question:
    """What is unsettled about the plants at one point."""

    source: ConnectionPoint
    _unsettled: list[_Unsettled]
    _answers: Answers

    @cached_property
    def fingerprint(self) -> str:
        """That of all that is asked, so that an answer reaches nothing that its author has not seen."""
        asked = []
        for plants, targets in self._unsettled:
            asked += [f"plant {plant.pk}" for plant in plants]
            asked += [f"{each and each.pk} {self._answers.routes(self.source, each)}" for each in targets]
        return fingerprints.of("\n".join(asked))

    @cached_property
    def plants(self) -> list[Reservation]:
        return sorted(
            (plant for each in self._unsettled for plant in each.plants), key=lambda it: it.plant_id
        )

    @cached_property
    def targets(self) -> list[Target]:
        return list(dict.fromkeys(target for each in self._unsettled for target in each.targets))

    def answered(self, loaded: Collection[Target], *, for_later_plants: bool) -> list[Answer]:
        """The answers which say that these plants load the targets in `loaded`, and none of the others."""
        if for_later_plants:
            return [Answer(self.source, None, target, target in loaded) for target in self.targets]
        return [
            Answer(self.source, plant, target, target in loaded)
            for plants, targets in self._unsettled
            for plant in plants
            for target in targets
        ]


def questions_in(area: SupplyArea) -> list[Question]:
    """A question for each point of the area at which a plant is unsettled, by the points' names."""
    targets = targets_in(area)
    answers = Answers(area, targets)
    unsettled = defaultdict(list)
    for plants in answers.alike(plants_that_count(area)):
        if open_targets := [target for target in targets if answers.loads(plants[0], target) is None]:
            unsettled[plants[0].point].append(_Unsettled(plants, open_targets))
    questions = [Question(source, each, answers) for source, each in unsettled.items()]
    return sorted(questions, key=lambda each: each.source.name)


def count_unsettled(area: SupplyArea) -> int:
    """The number of plants about which `questions_in` asks."""
    targets = targets_in(area)
    answers = Answers(area, targets)
    groups = answers.alike(plants_that_count(area))
    return sum(
        len(each) for each in groups if any(answers.loads(each[0], target) is None for target in targets)
    )


def standing_answers(area: SupplyArea) -> dict[ConnectionPoint, Mapping[Target, Settlement]]:
    """The answers that hold for all plants at a point, by that point and by their targets."""
    targets = targets_in(area)
    answers = Answers(area, targets)
    standing: dict[ConnectionPoint, Mapping[Target, Settlement]] = {}
    for source in area.points.all():
        in_question = [target for target in targets if is_in_question(source, target)]
        given = {target: each for target in in_question if (each := answers.standing_answer(source, target))}
        if given:
            standing[source] = given
    return standing


def points_that_need_a_bus(area: SupplyArea) -> list[ConnectionPoint]:
    """The points without a bus at which a plant is said to load the network."""
    answers = Answers(area, [None])
    without_bus = [plant for plant in plants_that_count(area) if not plant.point.bus]
    return list(dict.fromkeys(plant.point for plant in without_bus if answers.loads(plant, None)))


@transaction.atomic
def settle(area: SupplyArea, answers: Iterable[Answer], *, user: User, now: datetime) -> None:
    """Store these answers. They are about the points and the network as the given objects have them."""
    lock_area(area.pk)
    known = Answers(area, targets=())
    rows = [
        (source.pk, plant and plant.plant_id, target and target.pk, loads, known.routes(source, target))
        for source, plant, target, loads in answers
    ]
    names = ("source", "plant", "target", "loads", "routes")
    insert_rows(Settlement, names, rows, stated_by=user.pk, stated_at=now)


def settle_point(source: ConnectionPoint, *, loaded: Collection[Target], user: User, now: datetime) -> None:
    """Say that all plants at this point, later ones too, load the targets in `loaded` and no others."""
    area = SupplyArea.objects.get(pk=source.area_id)
    targets = [target for target in targets_in(area) if is_in_question(source, target)]
    settle(area, [Answer(source, None, target, target in loaded) for target in targets], user=user, now=now)


@transaction.atomic
def take_back_standing_answers(source: ConnectionPoint, *, user: User, now: datetime) -> None:
    """End the answers for all plants at this point, so that each needs one of its own again."""
    area = lock_area(source.area_id)
    given = Settlement.objects.filter(source=source, plant=None).select_related("target")
    targets = dict.fromkeys(each.target for each in given)
    settle(area, [Answer(source, None, target, None) for target in targets], user=user, now=now)
