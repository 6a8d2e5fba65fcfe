"""Settling which feeds a plant loads beside its own, and whether one without a bus loads the network.

Each service takes the area's lock, so that no decision is checked against half of an answer.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from django.db import transaction

from apps.accounts.models import User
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


@dataclass(frozen=True)
class Question:
    """What is unsettled about the plants at one point."""

    source: ConnectionPoint
    open_pairs: list[tuple[Reservation, Target]]
    fingerprint: str  # of all that is asked, so that an answer reaches nothing that its author has not seen

    @property
    def plants(self) -> list[Reservation]:
        return list(dict.fromkeys(plant for plant, _target in self.open_pairs))

    @property
    def targets(self) -> list[Target]:
        return list(dict.fromkeys(target for _plant, target in self.open_pairs))

    def answered(self, loaded: Collection[Target], *, for_later_plants: bool) -> list[Answer]:
        """The answers which say that these plants load the targets in `loaded`, and none of the others."""
        if for_later_plants:
            return [Answer(self.source, None, target, target in loaded) for target in self.targets]
        return [Answer(self.source, plant, target, target in loaded) for plant, target in self.open_pairs]


def questions_in(area: SupplyArea) -> list[Question]:
    """A question for each point of the area at which a plant is unsettled, by the points' names."""
    targets = targets_in(area)
    answers = Answers(area, targets)
    open_pairs = defaultdict(list)
    for plant in plants_that_count(area, with_names=True):
        for target in targets:
            if answers.loads(plant, target) is None:
                open_pairs[plant.point].append((plant, target))
    questions = [_question(source, pairs, answers) for source, pairs in open_pairs.items()]
    return sorted(questions, key=lambda each: each.source.name)


def _question(source: ConnectionPoint, pairs: list[tuple[Reservation, Target]], answers: Answers) -> Question:
    asked = (f"{plant.pk} {target and target.pk} {answers.routes(source, target)}" for plant, target in pairs)
    return Question(source, pairs, fingerprints.of("\n".join(asked)))


def count_unsettled(area: SupplyArea) -> int:
    """The number of plants about which `questions_in` asks."""
    targets = targets_in(area)
    answers = Answers(area, targets)
    plants = plants_that_count(area)
    return sum(any(answers.loads(plant, target) is None for target in targets) for plant in plants)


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
    Settlement.objects.bulk_create(
        Settlement(
            source=each.source,
            plant_id=each.plant.plant_id if each.plant else None,
            target=each.target,
            loads=each.loads,
            routes=known.routes(each.source, each.target),
            stated_by=user,
            stated_at=now,
        )
        for each in answers
    )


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
