"""What the studies that are made in a network share."""

from apps.case_forms.paths import Document
from apps.networks.selectors import row_count_of

_MOST_QUICK_ROWS = 1500  # in all tables of a network's file, which is a few hundred buses


def is_in_a_large_network(case: Document) -> bool:
    """Whether the case names a network whose calculation would hold up the quick queue."""
    place = case["grid"].get("network")
    if not place:
        return False
    row_count = row_count_of(place)
    return row_count is None or row_count > _MOST_QUICK_ROWS
