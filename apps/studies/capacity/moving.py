"""Whether a connection point may move to another supply area. A plant loads feeds only in its own."""

from django.utils.translation import gettext as _

from apps.grid.models import ConnectionPoint
from apps.studies.capacity.open_sites import OpenSites
from apps.studies.capacity.plants import Answers, plants_that_count, targets_in
from apps.studies.capacity.selectors import latest_settings


def objection_to_moving(point: ConnectionPoint) -> str:
    """Why the point must stay in its area, or an empty text if no feed and no network would lose a plant."""
    if latest_settings(point.area) is None:
        return ""
    targets = targets_in(point.area)
    answers = Answers(point.area, targets)
    plants = plants_that_count(point.area)
    own = [each for each in plants if each.point == point]
    has_open_sites = point in OpenSites(point.area).points
    for target in targets:
        if target == point:
            if any(answers.loads(each, point) for each in plants if each.point != point):
                return _(
                    "This point cannot move to another area while plants at other points load its feed. If "
                    "they do not, an engineer says so under “Plants that count”."
                )
        elif any(answers.loads(each, target) is not False for each in own):
            return _(
                "This point cannot move to another area while its plants load another feed or the network, "
                "or may do so. If they do not, an engineer says so under “Plants that count”."
            )
        elif has_open_sites and answers.all_load(point, target) is not False:
            return _(
                "This point cannot move to another area until an engineer has said under “Existing sites” "
                "how its imported sites count."
            )
    return ""
