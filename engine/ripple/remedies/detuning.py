"""Proposals that give capacitors other reactors, the mildest first."""

from collections.abc import Iterator
from itertools import product

from engine.case.banks import Bank, CapacitorBank
from engine.case.documents import Document
from engine.case.loads import PhaseLoad
from engine.case.places import Place
from engine.circuit.elements import resonance_hz
from engine.ripple.remedies import catalogue
from engine.ripple.remedies.changes import Change, Proposal
from engine.ripple.site import Site
from engine.wording import Phrase, joined, phrase, rounded
from engine.wording import mark as _

_SECOND_SHARES_PCT = (50, 60, 40, 65, 35)  # of a combined step's output, in the order in which they are tried
_SAME_SIZE = 0.05  # a step within this share of a catalogue size is ordered as that size


def other_detunings(site: Site) -> Iterator[Proposal]:
    """Proposals that give every capacitor one detuning, the usual values before the further ones.

    Within each group of values, the capacitors are first detuned more than they are now, and then less.
    """
    places = [place for place, _bank in catalogue.changeable_banks(site)]
    places += [place for place, load in site.placed(PhaseLoad) if load.capacitor_kvar]
    present = {
        place: [each.detuning_pct for each in site.capacitors if each.place is place] for place in places
    }
    for detunings in (catalogue.DETUNINGS_PCT, catalogue.FURTHER_DETUNINGS_PCT):
        for detuning in detunings:
            yield [_detuned(place, detuning) for place in places if min(present[place]) < detuning]
        for detuning in reversed(detunings):
            yield [_detuned(place, detuning) for place in places if max(present[place]) > detuning]


def combined_detunings(site: Site) -> Iterator[Proposal]:
    """Proposals with one branch tuned above all ripple frequencies and one below (TOR D3 V2.1, 4.3.1)."""
    ripple_hz = site.grid.ripple_hz
    detunings = catalogue.DETUNINGS_PCT + catalogue.FURTHER_DETUNINGS_PCT
    above = [p for p in detunings if resonance_hz(p) > max(ripple_hz)]
    below = [p for p in detunings if resonance_hz(p) < min(ripple_hz)]
    # Pairs of the usual detunings come before those that need one of the further ones.
    pairs = sorted(product(above, below), key=lambda pair: len(set(pair) - set(catalogue.DETUNINGS_PCT)))
    for (first, second), share in product(pairs, _SECOND_SHARES_PCT):
        yield [_combined(place, first, second, share) for place, _bank in catalogue.changeable_banks(site)]


def _detuned(place: Place, detuning: float) -> Change:
    summary = phrase("Detune {element} to {detuning} %.", element=place.designator, detuning=detuning)
    return _rebuilt(place, {"detuning_pct": detuning}, summary, detuning)


def _combined(place: Place, first: float, second: float, share: float) -> Change:
    summary = phrase(
        "Build each step of {element} from two branches: {rest} % of it detuned to {first} %, "
        "and {share} % to {second} %.",
        element=place.designator,
        rest=100 - share,
        first=first,
        share=share,
        second=second,
    )
    fields = {"detuning_pct": first, "second_detuning_pct": second, "second_share_pct": share}
    return _rebuilt(place, fields, summary, second)


def _rebuilt(place: Place, fields: Document, summary: Phrase, greatest_detuning: float) -> Change:
    """The change that gives an element these fields. Any kind of bank becomes a `capacitor_bank`."""
    details = _capacitor_voltage(place, greatest_detuning)
    bank = place.element
    if not isinstance(bank, Bank):  # the balancing capacitor of a phase-to-phase load
        return Change(place.path, lambda old: old | fields, summary, details)
    steps_kvar = _steps_to_order(place, bank)

    def replace(old: Document) -> Document:
        kept = {name: old[name] for name in ("name", "switching", "quality_factor") if name in old}
        return {"type": "capacitor_bank", "steps_kvar": steps_kvar, **fields, **kept}

    sizes = [catalogue.steps_told(place, steps_kvar)]
    if share := fields.get("second_share_pct"):
        sizes += [_branches(kvar, share, fields) for kvar in dict.fromkeys(steps_kvar)]
    return Change(place.path, replace, summary, [*sizes, *details])


def _branches(kvar: float, second_share_pct: float, fields: Document) -> Phrase:
    """A sentence that says how a combined step's output is split between its two branches."""
    second_kvar = kvar * second_share_pct / 100
    return phrase(
        "A step of {kvar} kvar has {first_kvar} kvar at {first} % and {second_kvar} kvar at {second} %.",
        kvar=rounded(kvar),
        first_kvar=rounded(kvar - second_kvar, digits=4),
        first=fields["detuning_pct"],
        second_kvar=rounded(second_kvar, digits=4),
        second=fields["second_detuning_pct"],
    )


def _steps_to_order(place: Place, bank: Bank) -> list[float]:
    """The kvar of each new step.

    Steps that were entered by their output at the busbar stay as they are. Others take a catalogue size where
    one is near.
    """
    if isinstance(bank, CapacitorBank) and not bank.capacitor_rated_kv:
        return bank.steps_kvar
    ordered = []
    for kvar in catalogue.outputs_kvar(place, bank):
        near = [size for size in catalogue.STEPS_KVAR if abs(size / kvar - 1) <= _SAME_SIZE]
        ordered.append(near[0] if near else rounded(kvar))
    return ordered


def _capacitor_voltage(place: Place, detuning: float) -> list[Phrase]:
    """What the capacitors carry behind reactors of this detuning, and the rating to order."""
    volts = catalogue.capacitor_volts(place, detuning)
    sentences = [
        phrase(
            "The capacitors of {element} then carry {volts} V.",
            element=place.designator,
            volts=rounded(volts),
        )
    ]
    if rating := catalogue.usual_rating_v(volts):
        template = _("Order those of {element} rated for at least {volts} V.")
        sentences.append(phrase(template, element=place.designator, volts=rating))
    return [joined(sentences)]
