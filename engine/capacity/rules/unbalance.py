"""The finding on single-phase units."""

from collections.abc import Iterator

from engine.capacity.connection import Connection
from engine.capacity.findings import finding
from engine.capacity.limits import limit_of
from engine.capacity.rules.conditions import conditions_on_phases
from engine.capacity.unbalance import certain_unbalance_kva, greatest_unbalance_kva
from engine.case.faults import format_path
from engine.findings import at_most, status_of
from engine.report.document import Finding
from engine.wording import phrase, rounded


def unbalance(connection: Connection) -> Iterator[Finding]:
    """In low voltage, judges the single-phase load on one phase plus the generation on another."""
    units = [place for place in connection.plant.all_places if place.is_single_phase]
    if not units or not connection.plant.is_in_lv:
        return
    limit = limit_of("unbalance", connection.grid)
    worst_kva, certain_kva = greatest_unbalance_kva(units), certain_unbalance_kva(units)
    status = status_of(at_most(worst_kva, limit), exact=not at_most(certain_kva, limit))
    sentences = [
        phrase(
            "Single-phase units make two phases differ by up to {value} kVA, where {limit} kVA are allowed.",
            value=rounded(worst_kva, limit),
            limit=limit,
        )
    ]
    is_a_bound = not at_most(worst_kva, certain_kva)
    if is_a_bound:
        sentences.append(phrase("A unit whose phase is not known is taken to be on the worst one."))
    unknown = [place for place in units if getattr(place.element, "phase", None) == "unknown"]
    yield finding(
        "unbalance",
        status,
        sentences,
        value=worst_kva,
        limit=limit,
        unit="kVA",
        bound=is_a_bound,
        missing=[format_path((*place.path, "phase")) for place in unknown if status == "review"],
        conditions=list(conditions_on_phases(units)),
    )
