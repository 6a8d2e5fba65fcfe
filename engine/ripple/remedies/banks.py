"""Proposals that change capacitor banks, the mildest first."""

from collections.abc import Iterator
from itertools import product
from typing import Any

from engine.case.banks import Bank
from engine.case.places import Place
from engine.circuit.elements import resonance_hz
from engine.ripple.remedies.changes import Change, Document, Proposal
from engine.ripple.site import Site
from engine.wording import Phrase, phrase, rounded

CATALOGUE_DETUNINGS_PCT = (5.67, 7, 8, 12.5, 14)
_CATALOGUE_STEPS_KVAR = (400, 300, 200, 150, 100, 75, 50, 40, 30, 25, 20, 15, 12.5, 10, 5)
_PER_STEP = ("steps_kvar", "steps_uf", "reactors_mh", "detuning_pct", "tuned_hz")
_MOST_REDUCTIONS_OF_SEVERAL_BANKS = 8


def other_detunings(site: Site) -> Iterator[Proposal]:
    """First upward from what the banks have, then downward."""
    found = {place: [s.detuning_pct for s in bank.sections(place.kv)] for place, bank in _banks(site)}
    for detuning in CATALOGUE_DETUNINGS_PCT:
        yield [_detuned(place, detuning) for place, now in found.items() if min(now) < detuning]
    for detuning in reversed(CATALOGUE_DETUNINGS_PCT):
        yield [_detuned(place, detuning) for place, now in found.items() if max(now) > detuning]


def combined_detunings(site: Site) -> Iterator[Proposal]:
    """One branch tuned above every ripple frequency and one below (TOR D3 V2.1, 4.3.1)."""
    ripple_hz = site.grid.ripple_hz
    above = [p for p in CATALOGUE_DETUNINGS_PCT if resonance_hz(p) > max(ripple_hz)]
    below = [p for p in CATALOGUE_DETUNINGS_PCT if resonance_hz(p) < min(ripple_hz)]
    for share, first, second in product((50, 67), above, below[-2:]):
        yield [_detuned(place, first, second, share) for place, _ in _banks(site)]


def smaller_banks(site: Site) -> Iterator[Proposal]:
    """Again and again, the largest bank loses its last step, and its only step shrinks."""
    kept = {place: _outputs(place) for place, _ in _banks(site)}
    proposals = []
    while shrinkable := [place for place, steps in kept.items() if sum(steps) > min(_CATALOGUE_STEPS_KVAR)]:
        place = max(shrinkable, key=lambda each: sum(kept[each]))
        kept[place] = kept[place][:-1] or [
            next(size for size in _CATALOGUE_STEPS_KVAR if size < kept[place][0])
        ]
        proposals.append(dict(kept))
    stride = 1 if len(kept) == 1 else 1 + len(proposals) // _MOST_REDUCTIONS_OF_SEVERAL_BANKS
    for steps_kept in proposals[stride - 1 :: stride]:
        yield [_reduced(place, steps) for place, steps in steps_kept.items() if steps != _outputs(place)]


def _banks(site: Site) -> list[tuple[Place, Bank]]:
    """A harmonic filter's tuning and size are its purpose, so it is left alone."""
    return [(place, bank) for place, bank in site.placed(Bank) if not bank.is_filter]


def _outputs(place: Place) -> list[float]:
    steps = place.element.steps(place.kv) if isinstance(place.element, Bank) else []
    return [rounded(sum(section.kvar for section in step), digits=6) for step in steps]


def _new_bank(old: Document, steps_kvar: list[float], **fields: Any) -> Document:
    kept = {name: old[name] for name in ("name", "switching", "quality_factor") if name in old}
    return {"type": "capacitor_bank", "steps_kvar": steps_kvar, **fields, **kept}


def _detuned(place: Place, detuning: float, second: float | None = None, share: float = 50) -> Change:
    fields = {"detuning_pct": detuning}
    summary = phrase("Detune {element} to {detuning} %.", element=place.designator, detuning=detuning)
    if second:
        fields |= {"second_detuning_pct": second, "second_share_pct": share}
        summary = phrase(
            "Build each step of {element} from two branches: {rest} % of it detuned to {first} %, "
            "and {share} % to {second} %.",
            element=place.designator,
            rest=100 - share,
            first=detuning,
            share=share,
            second=second,
        )
    warning = phrase(
        "The capacitors of {element} then carry {volts} V.",
        element=place.designator,
        volts=rounded(1000 * place.kv / (1 - (second or detuning) / 100)),
    )
    return Change(place.path, lambda old, _: _new_bank(old, _outputs(place), **fields), summary, [warning])


def _reduced(place: Place, steps: list[float]) -> Change:
    before = _outputs(place)

    def replace(old: Document, _mistuning: float) -> Document:
        # Each of these fields scales with the step's size, or against it.
        scale = {
            "steps_kvar": steps[0] / before[0],
            "steps_uf": steps[0] / before[0],
            "reactors_mh": before[0] / steps[0],
        }
        return old | {
            name: [rounded(value * scale.get(name, 1), digits=6) for value in old[name][: len(steps)]]
            for name in _PER_STEP
            if isinstance(old.get(name), list)
        }

    summary = phrase(
        "Reduce {element} to {kvar} kvar, which loses {lost} kvar of compensation.",
        element=place.designator,
        kvar=rounded(sum(steps)),
        lost=rounded(sum(before) - sum(steps)),
    )
    sizes = [Phrase(template="{kvar} kvar", values={"kvar": rounded(kvar)}) for kvar in steps]
    return Change(
        place.path,
        replace,
        summary,
        [phrase("Steps of {element}: {steps}.", element=place.designator, steps=sizes)],
    )
