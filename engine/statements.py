"""Statements are the boxes that an applicant ticks, for what the rest of a case cannot show."""

from engine.case.faults import Fault, Path
from engine.case.interference.case import InterferenceCase
from engine.case.ripple import RippleCase
from engine.interference import statements as of_interference
from engine.report import Report
from engine.ripple import statements as of_ripple


def contradicted_statements(case: RippleCase | InterferenceCase) -> list[Fault]:
    """A form refuses them. The engine accepts them, but lets no `pass` rest on them."""
    if isinstance(case, RippleCase):
        return of_ripple.contradictions(case)
    return of_interference.contradictions(case)


def used_statements(case: RippleCase | InterferenceCase, report: Report) -> list[Path]:
    """The paths of the statements on which this report of the case rests."""
    if isinstance(case, RippleCase):
        return [("installation", name) for name in of_ripple.used(case, report)]
    return of_interference.used(case, report)
