"""The unbalance that single-phase units cause between two phases."""

from collections.abc import Sequence
from itertools import permutations

from engine.capacity.plant import PHASES, count_of, demand_kva, generation_kva, may_be_on
from engine.case.places import Place


def greatest_unbalance_kva(places: Sequence[Place]) -> float:
    """Returns the load on one phase plus the generation on another, at worst. Unknown phases count too."""
    sums = []
    for loaded, fed in permutations(PHASES, 2):
        total = 0.0
        for place in places:
            drawn = abs(demand_kva(place.element)) if may_be_on(place, loaded) else 0
            generated = abs(generation_kva(place.element)) if may_be_on(place, fed) else 0
            total += max(drawn, generated)  # a battery does one or the other
        sums.append(total)
    return max(sums)


def certain_unbalance_kva(places: Sequence[Place]) -> float:
    """Returns an unbalance that is reached whichever phases the units of unknown phase are on."""
    unknown = [place for place in places if getattr(place.element, "phase", None) == "unknown"]
    each_alone = [greatest_unbalance_kva([place]) / count_of(place.element) for place in unknown]
    return max([greatest_unbalance_kva([place for place in places if place not in unknown]), *each_alone])
