"""Why a voltage or a loading that holds is no proof. Each doubt turns a `pass` into `review`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engine.capacity.circuit import branch_in_words
from engine.capacity.connection import Connection
from engine.capacity.grid_model import GridModel
from engine.capacity.plant import Plant, is_left_out
from engine.capacity.short_circuit import MAY_BE_WEAKER, both_powers, is_far_below_the_feeds
from engine.case.elements import Line
from engine.case.faults import format_path
from engine.case.places import Place
from engine.findings import at_most
from engine.wording import Phrase, distinct, phrase, rounded


@dataclass(frozen=True)
class Doubt:
    """One reason for an engineer to decide."""

    wording: Phrase  # which an applicant may read
    details: Sequence[Phrase] = ()  # which may name the operator's data
    missing: Sequence[str] = ()  # the paths of the fields that would settle it

    @property
    def sentences(self) -> list[Phrase]:
        """The wording, and then the details."""
        return [self.wording, *self.details]


_MOST_NAMED = 5
_UNUSUAL = phrase("A value in the grid's data is far from usual, and may have the wrong unit.")
NO_SWING = Doubt(
    phrase("The operator has not said how far the supply's voltage swings."),
    missing=["grid.supply_swing_pct"],
)


def doubts_of(connection: Connection) -> list[Doubt]:
    """Returns the doubts about the installation and the grid that touch every voltage and loading."""
    return [
        *_of_the_installation(connection),
        *_of_own_branches(connection),
        *_without_load_flows(connection),
        *doubts_of_the_grid(connection.model),
    ]


def doubts_of_the_grid(model: GridModel) -> Iterator[Doubt]:
    """Yields what the load flows may lack, wherever the applicant is."""
    if model.grid.level == "HV":
        yield Doubt(phrase("A connection in high voltage needs a study of outages that is not made here."))
    if not model.states:
        return
    if not model.grid.complete:
        wording = phrase("The operator has not confirmed that all existing and approved plant is listed.")
        yield Doubt(wording, missing=["grid.complete"])
    if left_out := [place for place in model.places if is_left_out(place.element)]:
        wording = phrase("The load flow leaves out some of the equipment in the grid.")
        yield Doubt(
            wording, [phrase("It has no model for: {elements}.", elements=_kinds(left_out))], _paths(left_out)
        )
    if is_far_below_the_feeds(model):
        yield Doubt(MAY_BE_WEAKER, [both_powers(model)], ["grid.short_circuit_mva", "grid.feed"])
    if labels := model.too_good_branches:
        named = [branch_in_words(each) for each in labels[:_MOST_NAMED]]
        detail = phrase("Check the resistance and the rating of {branches}.", branches=named)
        yield Doubt(_UNUSUAL, [detail], [model.path])
    network = model.network
    of_the_file = [*network.doubts, *network.mains.doubts] if network and network.mains else []
    if model.has_clashing_supplies:
        of_the_file.append(phrase("Supplies with different voltages stand at the same bus."))
    if of_the_file:
        yield Doubt(phrase("The network's model may differ from the grid."), of_the_file, ["grid.network"])


def exceeds_its_equipment(contracted_kva: float, plant: Plant) -> bool:
    """Whether the contract allows more than the listed loads, and more than the listed generation."""
    return not at_most(contracted_kva, plant.listed_kva)


def _of_the_installation(connection: Connection) -> Iterator[Doubt]:
    plant, contracted_kva = connection.plant, connection.installation.contracted_kva
    if left_out := plant.left_out:
        named = [
            phrase("{element} {kind}", element=place.designator, kind=Phrase(template=place.element.label))
            for place in left_out
        ]
        wording = phrase(
            "The load flow has no model for {elements}, so an engineer must judge that.", elements=named
        )
        yield Doubt(wording)
    if plant.import_limit_kw is not None and not at_most(plant.largest_motor_kw, plant.import_limit_kw):
        wording = phrase("The import limit cannot be kept, since one motor alone draws more.")
        yield Doubt(wording, missing=["installation.import_limit_kw"])
    if exceeds_its_equipment(contracted_kva, plant):
        wording = phrase(
            "The contract allows {contracted} kVA, but the listed equipment accounts for only {listed} kVA.",
            contracted=contracted_kva,
            listed=rounded(plant.listed_kva, contracted_kva),
        )
        yield Doubt(wording, missing=["installation.contracted_kva"])


def _of_own_branches(connection: Connection) -> Iterator[Doubt]:
    """Yields a doubt if a plant's own branches keep much of its feed-in away from the grid."""
    found = [each.overstrained_branches() for each in connection.comparisons("feed_in")]
    labels = {label for own, _of_others in found for label in own}
    if places := [place for place in connection.plant.all_places if place.designator in labels]:
        wording = phrase(
            "As entered, {elements} could not carry the generation. Check the length or the rated power.",
            elements=[place.wording for place in places],
        )
        yield Doubt(wording, missing=[format_path((*place.path, _size_field(place))) for place in places])
    if any(of_others for _own, of_others in found):
        detail = phrase("A line or a transformer of an approved installation could not carry its generation.")
        yield Doubt(_UNUSUAL, [detail])


def _size_field(place: Place) -> str:
    return "length_km" if isinstance(place.element, Line) else "rated_kva"


def _without_load_flows(connection: Connection) -> Iterator[Doubt]:
    """Yields why there is no load flow at all, or none that shows what lies above the connection point."""
    model = connection.model
    path = model.path
    if not model.states and model.grid.network:
        wording = phrase("The network is not at hand, or its file must be imported again.")
        yield Doubt(wording, missing=[path])
    elif not model.states:
        wording = phrase("Without the feed or a network, the voltages and loadings cannot be calculated.")
        yield Doubt(wording, missing=[path])
    elif any(state.is_at_a_supply(connection.bus) for state in model.states):
        wording = phrase(
            "The connection point lies directly at the supply, and the grid above it is not known."
        )
        yield Doubt(wording, missing=[path])


def _kinds(places: Sequence[Place]) -> list[Phrase]:
    return distinct(Phrase(template=place.element.label) for place in places)


def _paths(places: Sequence[Place]) -> list[str]:
    """Returns the paths of the feeds and lists of approvals that hold these places, each once."""
    return list(dict.fromkeys(format_path(place.path[:2]) for place in places))
