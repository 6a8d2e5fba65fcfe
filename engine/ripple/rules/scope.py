"""The rule that the ripple frequency must be one that the rulebook covers."""

from collections.abc import Iterator

from engine.report.document import Finding
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import phrase


@rule("scope", pne="2.3")
def scope(subject: SiteAtFrequency) -> Iterator[Finding]:
    """It is `review` if the ripple frequency is below `scope_from_hz` or above `scope_to_hz`."""
    lowest_hz = subject.limit("scope_from_hz")
    highest_hz = subject.limit("scope_to_hz")
    # The rulebook prints its frequencies to one decimal, so 283.33 Hz is within its 283.3 Hz.
    if lowest_hz <= round(subject.frequency_hz, 1) <= highest_hz:
        return
    wording = phrase(
        "The rulebook covers {low} to {high} Hz only, so at {frequency} Hz an engineer must decide.",
        low=lowest_hz,
        high=highest_hz,
        frequency=subject.frequency_hz,
    )
    yield subject.finding(
        "scope",
        "review",
        wording,
        value=subject.frequency_hz,
        unit="Hz",
        limits=["scope_from_hz", "scope_to_hz"],
    )
