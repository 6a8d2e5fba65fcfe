"""A remedy as one would order it from a supplier. It is read from the changed site that was assessed."""

import math
from collections import defaultdict
from itertools import groupby

from engine.case.banks import Bank, Step
from engine.case.loads import PhaseLoad
from engine.case.places import Place
from engine.ripple.remedies import catalogue
from engine.ripple.remedies.changes import Proposal
from engine.ripple.site import Site
from engine.wording import Phrase, joined, phrase, rounded

_DIGITS = 5  # enough for any output that is typed, such as 33.333 kvar

_Branches = tuple[tuple[float, float], ...]  # of a step: each one's detuning and its share, both in %


def order_for(proposal: Proposal, changed: Site) -> Phrase:
    """The parts that the proposal needs. Where the site has several banks, each is named."""
    new_parts = [change.order for change in proposal if change.order]
    changed_paths = {change.path for change in proposal if not change.order}
    rebuilt = [place for place in changed.places if place.path in changed_paths]
    has_several = len({capacitor.place for capacitor in changed.capacitors}) > 1
    items = _named(rebuilt) if has_several else map(_compensation, rebuilt)
    return joined([*items, *new_parts], "; ")


def _named(places: list[Place]) -> list[Phrase]:
    """What each element needs, after its designator. Elements that need the same share an item."""
    alike: dict[str, list[Place]] = defaultdict(list)
    for place in places:
        alike[_compensation(place).render()].append(place)
    items = []
    for group in alike.values():
        names = ", ".join(place.designator for place in group)
        parts = _compensation(group[0])
        if len(group) > 1:
            items.append(phrase("For each of {elements}: {parts}", elements=names, parts=parts))
        else:
            items.append(Phrase(template="{element}: {parts}", values={"element": names, "parts": parts}))
    return items


def _compensation(place: Place) -> Phrase:
    """A bank, or the balancing capacitor of a load, with its reactors and its capacitors' rating."""
    element = place.element
    if isinstance(element, PhaseLoad):
        greatest_pct = element.detuning_pct
        capacitor = phrase("{kvar} kvar for balancing", kvar=rounded(element.capacitor_kvar, digits=_DIGITS))
        parts = [capacitor, _reactors(((greatest_pct, 100),))]
    elif isinstance(element, Bank):
        greatest_pct = max(section.detuning_pct for section in element.sections(place.kv))
        parts = [_steps_and_reactors(element.steps(place.kv))]
    else:
        raise TypeError(f"A change of {place.designator} must bring its own order.")
    if greatest_pct:
        volts = catalogue.capacitor_volts(place, greatest_pct)
        rating = catalogue.usual_rating_v(volts) or _rounded_up(volts)
        parts.append(phrase("capacitors rated for at least {volts} V", volts=rating))
    return joined(parts, ", ")


def _steps_and_reactors(steps: list[Step]) -> Phrase:
    """The steps in their order, which matters to a controller. Neighbours with equal reactors share them."""
    runs = []
    for branches, alike in groupby(steps, key=_branches):
        outputs_kvar = [sum(section.kvar for section in step) for step in alike]
        sizes = joined(catalogue.step_sizes(outputs_kvar, _DIGITS), " + ")
        runs.append({"sizes": sizes, "reactors": _reactors(branches)})
    template = "{sizes}, {reactors}" if len(runs) == 1 else "{sizes} ({reactors})"
    return joined([phrase(template, **run) for run in runs], " + ")


def _rounded_up(volts: float) -> float:
    """To three digits, and never less."""
    last_digit = 10 ** (math.floor(math.log10(volts)) - 2)
    return float(math.ceil(volts / last_digit) * last_digit)


def _branches(step: Step) -> _Branches:
    kvar = sum(section.kvar for section in step)
    return tuple((rounded(section.detuning_pct), rounded(100 * section.kvar / kvar)) for section in step)


def _reactors(branches: _Branches) -> Phrase:
    first_pct, first_share = branches[0]
    if len(branches) == 1:
        return phrase("{detuning} % reactors", detuning=first_pct) if first_pct else phrase("no reactors")
    second_pct, second_share = branches[1]
    return phrase(
        "{first} % reactors for {rest} % of each step and {second} % reactors for {share} %",
        first=first_pct,
        rest=first_share,
        second=second_pct,
        share=second_share,
    )
