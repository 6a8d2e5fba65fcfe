"""The rule on blocking circuits, which keep the signal away from the equipment behind them."""

from collections.abc import Iterator

from engine.case.elements import BlockingCircuit
from engine.findings import at_most, quantity
from engine.report.document import Finding, Quantity
from engine.ripple.blocking import Rating, blocks, greatest_drop_pct, rating_of
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.trials import mistunings, ruled_with, worsened
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _


@rule("blocking_circuit", tor_d3="5", pne="5")
def blocking_circuits(subject: SiteAtFrequency) -> Iterator[Finding]:
    """It gives each blocking circuit's capacitance, current and voltage drop at 50 Hz. It is `review` if the
    drop exceeds `blocking_drop_pct`, or if the plant does not hold with a circuit mistuned by
    `blocking_tolerance_pct`.
    """
    circuits = subject.site.placed(BlockingCircuit)
    if not circuits:
        return
    drop_pct = greatest_drop_pct(subject, subject.site.top)
    limit = subject.limit("blocking_drop_pct")
    drop_holds = at_most(drop_pct, limit)
    trouble_when_mistuned = _trouble_when_mistuned(subject)
    result = phrase(
        "A blocking circuit drops up to {drop} % of the voltage at 50 Hz.", drop=rounded(drop_pct, limit)
    )
    sentences = [*trouble_when_mistuned, result]
    if not drop_holds:
        sentences.append(phrase("Above {limit} % an engineer must decide whether it can work.", limit=limit))
    working = []
    for place, circuit in circuits:
        working += _working(place.designator, rating_of(subject, place, circuit))
        if not blocks(subject, place, circuit):
            template = _("At {frequency} Hz, {element} is mistuned or too small, and exempts nothing.")
            sentences.append(phrase(template, frequency=subject.frequency_hz, element=place.designator))
    yield subject.finding(
        "blocking_circuit",
        "info" if drop_holds and not trouble_when_mistuned else "review",
        *sentences,
        value=drop_pct,
        limit=limit,
        unit="%",
        working=working,
        limits=["blocking_drop_pct", "blocking_tolerance_pct"],
    )


def _trouble_when_mistuned(subject: SiteAtFrequency) -> list[Phrase]:
    """The sentences on the first finding that a mistuning makes worse. Empty if the plant always holds."""
    for mistuning in mistunings(subject.site):
        if broken := worsened(subject, ruled_with(subject, mistuning)):
            request = phrase(
                "The plant does not hold with a blocking circuit mistuned by {tolerance} %, so an engineer "
                "must decide.",
                tolerance=subject.limit("blocking_tolerance_pct"),
            )
            return [request, phrase("When mistuned: {result}", result=broken[0].wording)]
    return []


def _working(designator: str, rating: Rating) -> list[Quantity]:
    capacitance = phrase("Capacitance of {element}", element=designator)
    current = phrase("Current through {element}", element=designator)
    drop = phrase("50 Hz drop across {element}", element=designator)
    return [
        quantity("capacitance_uf", capacitance, rating.capacitance_uf, "C = 1 / (ω² L)"),
        quantity("current_a", current, rating.current_a, "I = S / (√3 U)"),
        quantity("drop_pct", drop, rating.drop_pct, "100 I |Z| / (U/√3)"),
    ]
