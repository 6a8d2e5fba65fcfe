"""What the studies share of the plain words with which a report opens: its `cause` and its `gist`."""

from collections.abc import Iterable
from typing import NamedTuple

from engine.report.document import Finding
from engine.wording import Phrase, Value, joined, phrase


class Opening(NamedTuple):
    """The two fields of a report that are for a reader who is no specialist, or has little time."""

    cause: Phrase  # one short sentence
    gist: Phrase  # a few words for a list


def with_warning(cause: Phrase, findings: Iterable[Finding]) -> Phrase:
    """The cause of a pass, and a pointer to the findings' warnings, which it must not hide."""
    if any(finding.warns for finding in findings):
        return joined([cause, phrase("There is a warning to read.")])
    return cause


def gist_line(*parts: Phrase) -> Phrase:
    """The parts of a gist in one line, such as “400 kvar · needs 14 %”."""
    return joined(list(parts), " · ")


def amount(value: Value, unit: str) -> Phrase:
    """A number with a unit that is the same in every language."""
    return Phrase(template=f"{{value}} {unit}", values={"value": value})
