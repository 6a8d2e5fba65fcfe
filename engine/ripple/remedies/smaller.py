"""Proposals that make banks smaller, the mildest first."""

from collections.abc import Iterator, Sequence

from engine.case.banks import Bank
from engine.case.documents import Document
from engine.case.places import Place
from engine.findings import at_least, at_most
from engine.ripple.remedies import catalogue
from engine.ripple.remedies.changes import Change, Proposal
from engine.ripple.site import Site
from engine.wording import phrase, rounded

_MOST_LOST = 0.5  # of each bank's output
_LOSSES_OF_SEVERAL_BANKS = (0.125, 0.25, 0.375, _MOST_LOST)
# The fields of a bank that may have a value for each step.
_PER_STEP = ("steps_kvar", "steps_uf", "reactors_mh", "detuning_pct", "tuned_hz")

_Steps = dict[int, float]  # the output of each step that is kept, by its position in the bank


def smaller_banks(site: Site) -> Iterator[Proposal]:
    """Proposals with less compensation.

    A single bank goes through all its smaller sizes. Several banks shrink together, by ever larger shares.
    """
    reductions_by_bank = [_reductions(place, bank) for place, bank in catalogue.changeable_banks(site)]
    if len(reductions_by_bank) == 1:
        for change in reductions_by_bank[0]:
            yield [change]
        return
    for most_lost in _LOSSES_OF_SEVERAL_BANKS:
        proposal = []
        for reductions in reductions_by_bank:
            allowed = [change for change in reductions if at_most(change.lost_share, most_lost)]
            if allowed:
                proposal.append(allowed[-1])  # the one that loses most
        yield proposal


def _reductions(place: Place, bank: Bank) -> list[Change]:
    """One change for each smaller total output that the bank can be given, the largest total first."""
    outputs = catalogue.outputs_kvar(place, bank)
    by_total: dict[float, _Steps] = {}
    for steps in _smaller_steps(outputs):
        total = round(sum(steps.values()), 6)
        if at_least(total, (1 - _MOST_LOST) * sum(outputs)) and not at_least(total, sum(outputs)):
            by_total.setdefault(total, steps)
    return [_reduced(place, outputs, by_total[total]) for total in sorted(by_total, reverse=True)]


def _smaller_steps(outputs: Sequence[float]) -> Iterator[_Steps]:
    """The ways to shrink a bank: drop its last steps, drop any one, or cap all at a catalogue size."""
    for count in range(1, len(outputs)):
        yield dict(enumerate(outputs[:count]))
    for dropped in reversed(range(len(outputs))):
        yield {number: kvar for number, kvar in enumerate(outputs) if number != dropped}
    for size in catalogue.STEPS_KVAR:
        yield {number: min(kvar, size) for number, kvar in enumerate(outputs)}


def _reduced(place: Place, outputs: Sequence[float], steps: _Steps) -> Change:
    """The change that leaves a bank only these steps. `outputs` are those that it has now, in kvar."""

    def scaled(name: str, value: float, number: int) -> float:
        # A step's capacitor shrinks with it, and its reactor grows, which keeps the tuning.
        ratio = steps[number] / outputs[number]
        factors = {"steps_kvar": ratio, "steps_uf": ratio, "reactors_mh": 1 / ratio}
        return rounded(value * factors.get(name, 1), digits=6)

    def replace(old: Document) -> Document:
        return old | {
            name: [scaled(name, old[name][number], number) for number in steps]
            for name in _PER_STEP
            if isinstance(old.get(name), list)
        }

    kept = sum(steps.values())
    lost = sum(outputs) - kept
    summary = phrase(
        "Reduce {element} to {kvar} kvar, which loses {lost} kvar of compensation.",
        element=place.designator,
        kvar=rounded(kept),
        lost=rounded(lost),
    )
    details = [catalogue.steps_told(place, list(steps.values()))]
    return Change(place.path, replace, summary, details, lost_share=lost / sum(outputs))
