"""What the study adds to the list of supply areas."""

from django import template

from apps.grid.models import SupplyArea
from apps.studies.capacity import fingerprints
from apps.studies.capacity.readiness import cannot_assess_at
from apps.studies.capacity.selectors import open_sites, settings_in_force
from apps.studies.capacity.settling import count_unsettled
from apps.studies.capacity.sites import sites_that_may_count_twice

register = template.Library()


@register.simple_tag
def capacity_in(area: SupplyArea) -> dict[str, object] | None:
    """The area's settings and what waits for someone there, or None if the study is off."""
    settings = settings_in_force(area)
    if settings is None:
        return None
    return {
        "settings": settings,
        "network_is_unconfirmed": area.network and settings.complete_for != fingerprints.of_network(area),
        "points_lacking_data": [point for point in area.points.all() if cannot_assess_at(point)],
        "unsettled": count_unsettled(area) + len(sites_that_may_count_twice(area)),
        "open_sites": open_sites(area).count(),
    }
