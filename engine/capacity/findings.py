"""What the rules of the capacity study share."""

from collections.abc import Sequence
from typing import Any

from engine.capacity.titles import CLAUSE, TITLES
from engine.findings import new_finding
from engine.report.capacity import LoadCase
from engine.report.document import Finding, Status
from engine.wording import Phrase, phrase


def finding(finding_id: str, status: Status, sentences: Sequence[Phrase], **figures: Any) -> Finding:
    """Returns a finding of this study. Its first sentence must name no other bus or plant."""
    return new_finding(finding_id, status, TITLES[finding_id], CLAUSE, sentences, **figures)


def situation(load_case: LoadCase, state: str) -> Phrase:
    """Returns a load case and a switching state, as words to put into a sentence."""
    load = phrase("at peak feed-in") if load_case == "feed_in" else phrase("at heavy load")
    return phrase("{load} in the switching state “{name}”", load=load, name=state) if state else load


def in_state(state: str) -> list[Phrase]:
    """Returns a sentence that names the switching state that decides, or none for the normal one."""
    return [phrase("The switching state “{name}” decides.", name=state)] if state else []
