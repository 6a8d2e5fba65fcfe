"""The rule that compares the two methods."""

from collections.abc import Iterator, Sequence

from engine.findings import at_most, quantity
from engine.interference.rule import finding, rule
from engine.report.document import Finding
from engine.wording import mark as _
from engine.wording import phrase, rounded


@rule("cross_check", _("Cross-check"), te_1="4")
def cross_check(by_own_method: Sequence[Finding], by_other_method: Sequence[Finding]) -> Iterator[Finding]:
    """The voltages by the other method are shown, with a warning where they break a limit that the chosen
    method keeps. This never changes the verdict.

    Both lists have the findings on the induced voltage, in the same order.
    """
    working = []
    warnings = []
    for own, other in zip(by_own_method, by_other_method, strict=True):
        if own.value is None or other.value is None:
            continue
        working.append(quantity("other_v", other.title, other.value))
        if _is_worse(other, own):
            warning = phrase(
                "Warning: by the other method, “{rule}” is {value} V and exceeds its limit of {limit} V.",
                rule=other.title,
                value=rounded(other.value, other.limit),
                limit=other.limit or 0,
            )
            warnings.append(warning)
    if working:
        sentences = warnings or [phrase("The other method breaks no further limit.")]
        yield finding("cross_check", "info", *sentences, working=working, warns=bool(warnings))


def _is_worse(other: Finding, own: Finding) -> bool:
    alone_fails = other.status == "fail" and own.status != "fail"
    # On a pipeline, a voltage can exceed its limit and not fail.
    alone_exceeds = _exceeds(other) and not _exceeds(own)
    return alone_fails or alone_exceeds


def _exceeds(found: Finding) -> bool:
    return found.limit is not None and not at_most(found.value or 0, found.limit)
