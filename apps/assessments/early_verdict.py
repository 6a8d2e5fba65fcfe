"""The verdict of a calculation that is still running, for the page that waits for it.

It is only shown. No decision, list or program gets it, since those need the whole stored calculation.
"""

from collections.abc import Mapping

from apps.assessments.models import Calculation
from apps.jobs.models import Progress
from engine.findings import URGENCY


def early_verdict(calculation: Calculation, progress: Progress | None) -> str:
    """The verdict that the calculation is going to have, or an empty text while a study could worsen it."""
    known: Mapping[str, str] = progress.verdicts if progress else {}
    if "fail" in known.values():
        return "fail"
    if not known or known.keys() != calculation.cases.keys():
        return ""
    return min(known.values(), key=[str(status) for status in URGENCY].index)
