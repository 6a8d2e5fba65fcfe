"""Finds the equipment that is to blame for a failing finding, by judging the site without it.

Equipment is to blame if the finding's value keeps its limit once that equipment is taken out. Each kind of
equipment is tried as a whole, and then the members of the kind whose removal helps most.
"""

from collections.abc import Sequence

from engine.case.documents import Document, with_values
from engine.case.places import Place
from engine.case.ripple import RippleCase
from engine.report.document import Finding
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.traits import ElementRole

# It takes the place of what is taken out, so that the tree keeps its shape and no list becomes empty.
_NEXT_TO_NOTHING = {"type": "load", "power_kw": 0.01}
# A kind with more members is blamed as a whole, since each trial is a search of the site's states.
_MOST_TRIED_ALONE = 6


def culprits(subject: SiteAtFrequency, failing: Finding) -> list[Place]:
    """The one element, or all of one kind, without which the finding holds. Empty if there is no such."""
    margins = {}
    for role in ElementRole:
        kind = subject.site.with_role(role)
        if kind and role is not ElementRole.SERIES:
            margins[role] = _margin_without(subject, failing, kind)
    curing = {role: margin for role, margin in margins.items() if margin is not None and margin >= 0}
    if not curing:
        return []
    kind = subject.site.with_role(max(curing, key=lambda role: curing[role]))
    if not 1 < len(kind) <= _MOST_TRIED_ALONE:
        return kind
    curing_alone = [place for place in kind if _holds_without(subject, failing, [place])]
    # Where one of several would do, none of them is more to blame than the others.
    return curing_alone if len(curing_alone) == 1 else kind


def fails_without_equipment(subject: SiteAtFrequency, failing: Finding) -> bool:
    """Whether the finding would fail even if the site drew next to no signal current."""
    emptied = with_values(
        subject.site.case.to_document(), {("installation", "equipment"): [_NEXT_TO_NOTHING]}
    )
    finding = _judged_again(subject, failing, emptied)
    return finding is not None and finding.status == "fail"


def _holds_without(subject: SiteAtFrequency, failing: Finding, places: Sequence[Place]) -> bool:
    margin = _margin_without(subject, failing, places)
    return margin is not None and margin >= 0


def _margin_without(subject: SiteAtFrequency, failing: Finding, places: Sequence[Place]) -> float | None:
    """How far the value is on the allowed side of its limit without these elements, or None if unknown.

    The status would not tell: without its loads or its generators, a site may merely be judged otherwise.
    """
    removed = dict.fromkeys((place.path for place in places), _NEXT_TO_NOTHING)
    finding = _judged_again(subject, failing, with_values(subject.site.case.to_document(), removed))
    if finding is None or finding.value is None or failing.value is None or failing.limit is None:
        return None
    limit = failing.limit if finding.limit is None else finding.limit
    is_too_low = failing.value < failing.limit
    return finding.value - limit if is_too_low else limit - finding.value


def _judged_again(subject: SiteAtFrequency, failing: Finding, document: Document) -> Finding | None:
    """The finding of the same id for a changed case, if its rule gives one. No other rule is applied."""
    varied = subject.varied(RippleCase.model_validate(document))
    for rule in subject.rulebook.rules:
        if any(declared.id == failing.id for declared in rule.gives):
            return next((finding for finding in rule(varied) if finding.id == failing.id), None)
    return None
