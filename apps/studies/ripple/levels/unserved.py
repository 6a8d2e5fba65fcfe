"""The buses that the transmitter does not serve, in words."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _

from apps.networks.buses import label_of
from engine.propagation.face import Unserved

# In the order in which they deserve a look.
REASONS = {
    "separate": _("Not joined to the transmitter, because a switch is open or the grid is separate"),
    "beyond": _("Joined to the transmitter only through a higher voltage or a supply"),
    "higher_voltage": _("Of a higher voltage than the transmitter"),
    "out_of_service": _("Out of service"),
}


class UnservedBus(NamedTuple):
    """A row of a table."""

    id: str
    name: str
    kv: float
    reason: str

    @property
    def label(self) -> str:
        return label_of(self.id, self.name)


def counts_by_reason(unserved: Unserved) -> list[tuple[int, str]]:
    """How many buses each reason leaves out, for the reasons that occur."""
    counts: Counter[str] = Counter(unserved.reasons)
    return [(counts[reason], str(words)) for reason, words in REASONS.items() if counts[reason]]


def unserved_buses(unserved: Unserved, most: int | None = None) -> Iterator[UnservedBus]:
    """The buses by their reason, up to this many."""
    words = {reason: str(text) for reason, text in REASONS.items()}
    order = list(REASONS)
    rows = sorted(range(len(unserved.ids)), key=lambda row: order.index(unserved.reasons[row]))
    for row in islice(rows, most):
        yield UnservedBus(
            unserved.ids[row], unserved.names[row], unserved.kv[row], words[unserved.reasons[row]]
        )
