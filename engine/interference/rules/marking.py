"""The rule on the warning sign for a telecom plant."""

from collections.abc import Iterator, Sequence

from engine.findings import at_most
from engine.interference import limits
from engine.interference.induction import Induction
from engine.interference.rule import finding, rule
from engine.report.document import Finding
from engine.wording import mark as _
from engine.wording import phrase


@rule("marking", _("Marking"), te_3="5")
def marking(induction: Induction, emf: Sequence[Finding]) -> Iterator[Finding]:
    """A telecom plant whose voltage without protection exceeds table 3 must carry a warning sign. That
    becomes a condition in the letter.

    `emf` has the findings on the induced voltage. The lower limits for signalling against earth do not count.
    """
    if induction.case.target.is_pipeline:
        return
    exceeds_in_short_circuit = any(
        found.status == "fail" and found.id.startswith("fault_emf") for found in emf
    )
    if exceeds_in_short_circuit or not at_most(induction.normal_v, limits.NORMAL_V):
        wording = phrase(
            "The telecom plant must be marked with the warning sign for interference, in its plans and "
            "wherever its conductors can be touched."
        )
        yield finding("marking", "info", wording, conditions=[wording])
