"""Rules that gridreview does not calculate. Where one touches a case, an engineer must check it."""

from collections.abc import Callable, Iterator

from engine.case.elements import CapacitorBank, Inverter
from engine.report import Finding
from engine.ripple.study import TITLES, Rule, Study
from engine.wording import Phrase, phrase


def by_hand(finding_id: str, touches: Callable[[Study], bool]) -> Rule:
    def rule(study: Study) -> Iterator[Finding]:
        if touches(study):
            wording = phrase(
                "The rule “{rule}” applies but is not calculated, so an engineer must check it.",
                rule=Phrase(template=TITLES[finding_id]),
            )
            yield study.finding(finding_id, "review", wording)

    return rule


def _detunings(study: Study) -> list[float]:
    return [detuning for bank in study.site.all(CapacitorBank) for detuning in bank.step_detunings_pct]


COMMON_RULES = (
    by_hand("plain_capacitors", lambda study: 0 in _detunings(study)),
    by_hand(
        "detuning",
        lambda study: any(_detunings(study)) and (study.frequency_hz >= 250 or study.site.grid.level == "LV"),
    ),
    by_hand("filter_absorption", lambda study: any(bank.tuned_hz for bank in study.site.all(CapacitorBank))),
    by_hand("generation_at_connection", lambda study: study.site.generates),
    by_hand(
        "disturbance_at_ripple",
        lambda study: bool(study.site.installation.emissions or study.site.all(Inverter)),
    ),
)
