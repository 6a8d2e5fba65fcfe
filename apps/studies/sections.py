"""A study's share of a page or a letter."""

from dataclasses import dataclass

from apps.studies.base import Context, Study
from engine import Report


@dataclass(frozen=True)
class StudySection:
    """What the templates of one study are given. The tag `study_template` renders them."""

    study: Study
    report: Report | None  # as far as the reader may see it; None while it is calculated
    context: Context
