"""Why a feed's or a network's data do not count as complete, in the operator's words."""

from dataclasses import dataclass
from typing import assert_never

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.models import Role
from apps.grid.models import SupplyArea
from apps.grid.selectors import version_in_use
from apps.studies.capacity.cases import MOST_PLANTS, Doubt


@dataclass(frozen=True)
class Hindrance:
    """A doubt as a page shows it."""

    sentence: str
    url: str = ""  # of the page that ends it, unless that is the point's own
    role: Role | None = None  # that may open that page


def explained(doubt: Doubt, area: SupplyArea) -> Hindrance:
    """What the doubt means in this area, and where it is ended."""
    plants_url = reverse("capacity-plants", args=[area.pk])
    match doubt:
        case Doubt.NO_FEED:
            return Hindrance(_("The point has neither a feed nor a bus, so no load flow is calculated."))
        case Doubt.FEED_NOT_STATED:
            return Hindrance(_("Nobody has stated that the feed, as it is now, is complete."))
        case Doubt.NETWORK_NOT_STATED:
            sentence = _("No administrator has stated that the network, as it is in use now, is complete.")
            return Hindrance(sentence, reverse("capacity-settings", args=[area.pk]), Role.ADMINISTRATOR)
        case Doubt.TYPED_STATES:
            return Hindrance(
                _("Nobody has stated that the network covers this point's typed abnormal feeds.")
            )
        case Doubt.UNSETTLED_PLANTS:
            sentence = _("No engineer has said whether some plants at other points load this feed.")
            return Hindrance(sentence, plants_url, Role.ENGINEER)
        case Doubt.PLANTS_WITHOUT_BUS:
            sentence = _("A plant at a point without a bus loads the network, or may do so.")
            return Hindrance(sentence, plants_url, Role.ENGINEER)
        case Doubt.OPEN_SITES:
            sentence = _("No engineer has said how some imported sites count.")
            return Hindrance(sentence, reverse("capacity-sites", args=[area.pk]), Role.ENGINEER)
        case Doubt.OWN_PLANT_CONTAINED:
            sentence = _(
                "The network's file holds this application's approved plant, so it counts twice in its own "
                "assessment."
            )
            return Hindrance(sentence)
        case Doubt.TOO_MANY_PLANTS:
            sentence = _("More than %(most)d plants count here, and a case can hold no more.")
            url = reverse("network-plants", args=[version_in_use(area)]) if area.network else plants_url
            return Hindrance(sentence % {"most": MOST_PLANTS}, url, Role.ENGINEER)
        case _:
            assert_never(doubt)
