"""Whether the site's blocking circuits can work (TOR D3 V2.1, 5; PNE 33 3430-6:2011, 5)."""

from collections.abc import Iterator

from engine.case.elements import BlockingCircuit
from engine.findings import at_most, quantity
from engine.report.document import Finding, Quantity
from engine.ripple.blocking import Rating, blocks, greatest_drop_pct, rating_of
from engine.ripple.rule import rule
from engine.ripple.site_at_frequency import SiteAtFrequency
from engine.ripple.trials import mistunings, worsened
from engine.wording import Phrase, phrase, rounded
from engine.wording import mark as _


@rule("blocking_circuit", tor_d3="5", pne="5")
def blocking_circuits(subject: SiteAtFrequency) -> Iterator[Finding]:
    """A circuit must carry the 50 Hz current, and the plant must hold when it is a little mistuned."""
    circuits = subject.site.placed(BlockingCircuit)
    if not circuits:
        return
    drop, limit = greatest_drop_pct(subject, subject.site.top), subject.limit("blocking_drop_pct")
    result = phrase(
        "A blocking circuit drops up to {drop} % of the voltage at 50 Hz.", drop=rounded(drop, limit)
    )
    sentences = [result]
    if not at_most(drop, limit):
        sentences.append(phrase("Above {limit} % an engineer must decide whether it can work.", limit=limit))
    mistuned = _when_mistuned(subject)
    sentences = [*mistuned, *sentences]
    working = []
    for place, circuit in circuits:
        working += _working(place.designator, rating_of(subject, place, circuit))
        if not blocks(subject, place, circuit):
            template = _("At {frequency} Hz, {element} is mistuned or too small, and exempts nothing.")
            sentences.append(phrase(template, frequency=subject.frequency_hz, element=place.designator))
    yield subject.finding(
        "blocking_circuit",
        "info" if at_most(drop, limit) and not mistuned else "review",
        *sentences,
        value=drop,
        limit=limit,
        unit="%",
        working=working,
        limits=["blocking_drop_pct", "blocking_tolerance_pct"],
    )


def _when_mistuned(subject: SiteAtFrequency) -> list[Phrase]:
    """What then breaks, if anything does."""
    for mistuning in mistunings(subject.site):
        for broken in worsened(subject, subject.varied(deviation=mistuning)):
            request = phrase(
                "The plant does not hold with a blocking circuit mistuned by {tolerance} %, so an engineer "
                "must decide.",
                tolerance=subject.limit("blocking_tolerance_pct"),
            )
            return [request, phrase("When mistuned: {result}", result=broken.wording)]
    return []


def _working(name: str, rating: Rating) -> list[Quantity]:
    return [
        quantity(
            "capacitance_uf",
            phrase("Capacitance of {element}", element=name),
            rating.capacitance_uf,
            "C = 1 / (ω² L)",
        ),
        quantity(
            "current_a", phrase("Current through {element}", element=name), rating.current_a, "I = S / (√3 U)"
        ),
        quantity(
            "drop_pct",
            phrase("50 Hz drop across {element}", element=name),
            rating.drop_pct,
            "100 I |Z| / (U/√3)",
        ),
    ]
