"""The proposal of the largest plant that fits."""

from collections.abc import Iterator

from engine.capacity.baseline import LOAD_CASES
from engine.capacity.connection import Connection
from engine.capacity.doubts import exceeds_its_equipment
from engine.capacity.limits import limit_of
from engine.capacity.plant import charging_kw
from engine.capacity.remedies.proposal import Proposal, greatest_that_holds, with_fields, with_other_units
from engine.capacity.remedies.settings import carries
from engine.capacity.rounding import offered_kw
from engine.capacity.rules.changes import change_status
from engine.capacity.unbalance import certain_unbalance_kva
from engine.case.documents import Document
from engine.case.elements import Element
from engine.case.loads import Load
from engine.case.machines import Inverter, Machine
from engine.findings import at_most
from engine.report.capacity import LoadCase
from engine.wording import Phrase, joined, phrase, rounded
from engine.wording import mark as _

_LEAST_RATING = 0.01  # that an element may have
_WORDINGS = {
    "feed_in": _("Reduce the generation to {kva} kVA."),
    "heavy_load": _("Reduce the loads to {kva} kVA."),
}


def smaller_plant(connection: Connection, least_share: float) -> Iterator[Proposal]:
    """Proposes to shrink all generation alike, or all loads, or both, but not below this share."""
    smaller = connection
    sentences: list[Phrase] = []
    for load_case in LOAD_CASES:
        if _holds(smaller, load_case):
            continue
        share = _greatest_share(smaller, load_case)
        if share < least_share:
            return
        smaller = _scaled(smaller, load_case, share)
        sentences.append(
            phrase(_WORDINGS[load_case], kva=rounded(smaller.plant.rated_kva(load_case), digits=4))
        )
    if sentences:
        details = list(_new_sizes(connection, smaller))
        yield Proposal("smaller_plant", _with_its_contract(smaller, connection), joined(sentences), details)


def _greatest_share(connection: Connection, load_case: LoadCase) -> float:
    return greatest_that_holds(lambda share: _holds(_scaled(connection, load_case, share), load_case), 1)


def _holds(connection: Connection, load_case: LoadCase) -> bool:
    """Whether the generation alone, or the loads alone, break no limit."""
    grid, plant = connection.grid, connection.plant
    steps = [step for step in connection.steps if step.load_case == load_case]
    changes = [("rapid_change", each) for step in steps for each in connection.changes_by(step)]
    if load_case == "feed_in":
        changes += [("generation_trip", each) for each in connection.trips()]
    if any(change_status(change, limit_of(name, grid)) == "fail" for name, change in changes):
        return False
    unbalance_kva = certain_unbalance_kva(list(plant.rated(load_case))) if plant.is_in_lv else 0
    return at_most(unbalance_kva, limit_of("unbalance", grid)) and carries(connection, load_case)


def _scaled(connection: Connection, load_case: LoadCase, share: float) -> Connection:
    units = connection.plant.rated(load_case)
    return with_other_units(connection, {place: _smaller(place.element, load_case, share) for place in units})


def _smaller(element: Element, load_case: LoadCase, share: float) -> Document:
    """Returns the fields that change if the element shrinks to this share in one direction."""

    def shrunk(rating: float) -> float:
        return max(offered_kw(share * rating), _LEAST_RATING)

    if isinstance(element, Load):
        kw = shrunk(element.power_kw)
        parts = {"min_power_kw": element.min_power_kw, "step_kw": element.step_kw}
        return {"power_kw": kw} | {name: min(part, kw) for name, part in parts.items() if part is not None}
    if isinstance(element, Inverter) and load_case == "heavy_load":
        return {"charging_kw": shrunk(charging_kw(element))}
    if isinstance(element, Inverter) and element.charging_kw:
        kva = shrunk(element.rated_kva)
        return {"rated_kva": kva, "charging_kw": min(element.charging_kw, kva)}
    return {"rated_kva": shrunk(element.rated_kva)} if isinstance(element, Inverter | Machine) else {}


def _with_its_contract(smaller: Connection, applied_for: Connection) -> Connection:
    """Returns the smaller plant with a contract of its size. One that was in doubt already stays as it is."""
    contracted_kva = applied_for.installation.contracted_kva
    if exceeds_its_equipment(contracted_kva, applied_for.plant):
        return smaller
    fitting_kva = max(int(100 * smaller.plant.listed_kva + 1e-9) / 100, _LEAST_RATING)
    return with_fields(smaller, contracted_kva=min(contracted_kva, fitting_kva))


def _new_sizes(applied_for: Connection, smaller: Connection) -> Iterator[Phrase]:
    for old, new in zip(applied_for.plant.all_places, smaller.plant.all_places, strict=True):
        for name, unit in (("rated_kva", " kVA"), ("power_kw", " kW"), ("charging_kw", " kW")):
            value = getattr(new.element, name, 0)
            if value != getattr(old.element, name, 0):
                label = Phrase(template=type(new.element).model_fields[name].title or name)
                size = phrase("{limit}: {value}{unit}", limit=label, value=value, unit=unit)
                yield phrase("{element}, {size}.", element=new.wording, size=size)
