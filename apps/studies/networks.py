"""What the studies that are made in a network share."""

from apps.case_forms.paths import Document
from apps.networks.models import NetworkVersion

_MOST_QUICK_ROWS = 1500  # in all tables of a network's file, which is a few hundred buses


def is_in_a_large_network(case: Document) -> bool:
    """Whether the case names a network whose calculation would hold up the quick queue."""
    place = case["grid"].get("network")
    if not place:
        return False
    versions = NetworkVersion.objects.filter(pk=place["version"])
    row_counts = versions.values_list("report__read", flat=True).first()
    return row_counts is None or sum(row_counts.values()) > _MOST_QUICK_ROWS
