"""Statements are the boxes that an applicant ticks, for what the rest of a case cannot show."""

from engine.case.faults import Fault, Path
from engine.case.fields import Case
from engine.report.document import Report
from engine.studies import engine_of


def contradicted_statements(case: Case) -> list[Fault]:
    """A fault at each statement that the rest of the case contradicts."""
    return engine_of(case.kind).contradicted_statements(case)


def used_statements(case: Case, report: Report) -> list[Path]:
    """The paths of the statements on which this report of the case rests."""
    return engine_of(case.kind).used_statements(case, report)
