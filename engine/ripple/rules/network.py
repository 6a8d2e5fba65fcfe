"""The rules on an installation at a bus of the operator's network.

`network_judging` calculates the levels, and `network_findings` turns them into findings.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from engine.circuit.elements import UnsolvableError
from engine.circuit.safe_side import MOST_FILTER_SHARE
from engine.circuit.units import has_guessed_filter
from engine.report.document import Finding
from engine.ripple.rule import rule
from engine.ripple.rules.network_judging import change_of_current_a, judge_network, judged_network_if_any
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _

if TYPE_CHECKING:
    from engine.ripple.network import Attached


@rule("network_lowest_level", tor_d3="3, annex C", pne="3, table 1, 10")
@rule("network_highest_level", tor_d3="3", pne="3, figure 1, 10")
def network_levels(subject: SiteAtFrequency) -> Iterator[Finding]:
    """In a network, every bus that the transmitter serves must keep its band in every situation. The band
    runs from the operate level times `level_factor_lv`, `level_factor_mv` or `level_factor_hv` up to
    `highest_level_pct`.
    """
    if subject.site.grid.network is None:
        return
    attached = subject.site.attached
    if attached is None:
        raise UnsolvableError(phrase("The operator must supply the network's file."), "grid.network")
    if attached.is_for_proof:  # this rule finds its own proof among the states that were tried
        return
    from engine.ripple.rules.network_findings import findings_on  # SciPy would slow every other case

    subject.assumptions += attached.operated.doubts(subject.frequency_hz)
    subject.assumptions += _assumptions(attached)
    yield from findings_on(subject, subject.once(judge_network))


@rule("network_current", tor_d3="3", pne="3.3", if_unsolvable="omit")
def network_current(subject: SiteAtFrequency) -> Iterator[Finding]:
    """In a network, it informs of the greatest change of the transmitter's current."""
    network = judged_network_if_any(subject)
    if network is None or not network.is_bounded:
        return
    complete = [judged for judged in network.situations if judged.covers_all]
    change_a = max(change_of_current_a(subject, network, judged) for judged in complete)
    wording = phrase("The transmitter's current changes by up to {value} A.", value=rounded(change_a))
    yield subject.finding(
        "network_current", "info", wording, value=change_a, unit="A", bound=not network.is_exact
    )


def _assumptions(attached: "Attached") -> Iterator[Phrase]:
    yield phrase(
        "The network is taken at full load and at {light} % of it. Each installation that was approved since"
        " its file was made takes its own states or is off, and a shunt with steps takes each of them (this "
        "choice is ours).",
        light=attached.operated.operation.light_load_pct,
    )
    yield phrase(
        "The short-circuit power is that of the network's normal state, from its supplies alone. "
        "One whose own is not known counts as a short circuit."
    )
    yield phrase(
        "Above 500 Hz a bus may have at most 5 % of Un. Under TOR D3, all buses take the multiple for low "
        "voltage and the ceiling of PNE 33 3430-6 (this choice is ours)."
    )
    if any(map(has_guessed_filter, attached.operated.approved_places)):
        yield phrase(
            "An approved small converter whose filter is not known is taken with capacitors of up to "
            "{share} % of its rating (this choice is ours).",
            share=100 * MOST_FILTER_SHARE,
        )
    if attached.operated.network.doubts:
        yield phrase("The short-circuit power of a network that is in doubt counts as unknown.")
    for number, effect in enumerate(attached.operated.state_effects, start=1):
        if effect.idle:
            template = _("Entries of abnormal switching state {number} that change nothing: {count}.")
            yield phrase(template, number=number, count=len(effect.idle))
