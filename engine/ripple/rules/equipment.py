"""Short rules on single kinds of equipment, and the rulebook's scope."""

from collections.abc import Iterator

from engine.case.elements import BlockingCircuit
from engine.case.loads import Lighting, RectifierLoad
from engine.findings import at_most, quantity, status_of
from engine.report import Finding
from engine.ripple.blocking import Rating, blocks, through_kva
from engine.ripple.rules.capacitors import installed_kw
from engine.ripple.study import Study, answers
from engine.wording import mark as _
from engine.wording import phrase, rounded


def lighting(study: Study) -> Iterator[Finding]:
    """TOR D3 V2.1, 4.4; PNE 33 3430-6:2011, 13."""
    lamps = study.site.all(Lighting)
    if not lamps:
        return
    parallel_kw, above = (
        sum(each.power_kw for each in lamps if each.ballast == "parallel"),
        study.limit("lighting_hz"),
    )
    needs_consent = parallel_kw > 0 and study.frequency_hz > above
    if needs_consent:
        template = _("Above {above} Hz, lamps with parallel compensation need the operator's consent.")
    else:
        template = _("Only lamps with parallel compensation need consent, and only above {above} Hz.")
    working = [quantity("parallel_kw", _("Lamps with parallel compensation"), parallel_kw)]
    yield study.finding(
        "lighting", status_of(not needs_consent, exact=False), phrase(template, above=above), working=working
    )


def rectifier_load(study: Study) -> Iterator[Finding]:
    """TOR D3 V2.1, 10.2; PNE 33 3430-6:2011, 12."""
    smoothed_kw = sum(
        each.power_kw for each in study.site.all(RectifierLoad) if each.smoothing == "capacitor"
    )
    if not smoothed_kw or study.frequency_hz <= study.limit("rectifier_hz"):
        return
    share = 100 * smoothed_kw / installed_kw(study.site)
    if not at_most(share, study.limit("rectifier_share_pct")):
        wording = phrase(
            "Rectifiers with smoothing capacitors make up {share} % of the installed power, and may dip the "
            "signal briefly in each half-wave.",
            share=rounded(share),
        )
        working = [
            quantity("smoothed_kw", _("Rectifiers with smoothing capacitors"), smoothed_kw, "P"),
            quantity("installed_kw", _("Installed power"), installed_kw(study.site), "Σ P"),
        ]
        yield study.finding("rectifier_load", "info", wording, value=share, unit="%", working=working)


@answers("blocking_circuit")
def blocking_circuits(study: Study) -> Iterator[Finding]:
    working, notes, drops = [], [], []
    for place, circuit in study.site.placed(BlockingCircuit):
        rating, name = Rating(circuit, place.kv, through_kva(place.below, study)), place.designator
        drops.append(rating.drop_pct)
        working += [
            quantity(
                "capacitance_uf",
                phrase("Capacitance of {element}", element=name),
                rating.capacitance_uf,
                "C = 1 / (ω² L)",
            ),
            quantity(
                "current_a",
                phrase("Current through {element}", element=name),
                rating.current_a,
                "I = S / (√3 U)",
            ),
            quantity(
                "drop_pct",
                phrase("50 Hz drop across {element}", element=name),
                rating.drop_pct,
                "100 I |Z| / (U/√3)",
            ),
        ]
        if not blocks(study, place, circuit):
            template = _("At {frequency} Hz, {element} is mistuned or too small, and exempts nothing.")
            notes.append(phrase(template, frequency=study.frequency_hz, element=name))
    if drops:
        wording = phrase(
            "A blocking circuit drops up to {drop} % of the voltage at 50 Hz.", drop=rounded(max(drops))
        )
        yield study.finding(
            "blocking_circuit", "info", wording, *notes, value=max(drops), unit="%", working=working
        )


def scope(study: Study) -> Iterator[Finding]:
    """PNE 33 3430-6:2011, 2.3. It prints its frequencies to one decimal, so 283.33 Hz is within."""
    low, high = study.limit("scope_from_hz"), study.limit("scope_to_hz")
    if not low <= round(study.frequency_hz, 1) <= high:
        wording = phrase(
            "The rulebook covers {low} to {high} Hz only, so at {frequency} Hz an engineer must decide.",
            low=low,
            high=high,
            frequency=study.frequency_hz,
        )
        yield study.finding("scope", "review", wording, value=study.frequency_hz, unit="Hz")
