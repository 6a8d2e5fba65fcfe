"""Every default and simplification on which a capacity study rests."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from engine.capacity.connection import Connection
from engine.capacity.extension import r_over_x
from engine.capacity.plant import is_charging_unknown, is_left_out
from engine.capacity.steps import DIRECT_START_RATIO, start_ratio
from engine.case.banks import Bank
from engine.case.capacity.grid import CapacityGrid
from engine.case.capacity.limits import PLANNING_LIMITS
from engine.case.elements import Transformer
from engine.case.faults import format_path
from engine.case.fields import unit_of
from engine.case.loads import Load
from engine.case.machines import Generator, Inverter, Machine, Motor
from engine.case.places import Place
from engine.report.document import Assumption
from engine.wording import Phrase, distinct, phrase, rounded

_SCOPE = (
    phrase("All limits are the operator's planning limits. They are taken from no standard."),
    phrase("Flicker, harmonics and fault currents are not assessed, nor the inrush of a transformer."),
    phrase("Each unit is taken to start and to switch on its own."),
)
_LOAD_FLOWS = (
    phrase("The load flows are balanced and at constant power, with a stiff supply and fixed taps."),
    phrase("The grid above the supply is not judged, nor are the installation's own lines and transformers."),
)
_SHARES = ("heavy_load_pct", "light_load_pct", "generation_pct")


def assumptions_of(connection: Connection) -> list[Assumption]:
    """Returns what was taken for granted about the installation, the grid's elements and the rest."""
    return [
        *_of_elements(connection.plant.all_places, is_applicants=True),
        *_of_elements(connection.model.places, is_applicants=False),
        *(Assumption(message=each.render(), wording=each) for each in _in_general(connection)),
    ]


def _in_general(connection: Connection) -> Iterator[Phrase]:
    grid, plant, network = connection.grid, connection.plant, connection.model.network
    yield from _SCOPE
    for override in grid.limit_overrides:
        limit = PLANNING_LIMITS[override.limit]
        yield phrase(
            "Set by the operator in place of {usual}. {limit}. Reason: {reason}",
            usual=limit.usual,
            limit=phrase(
                "{limit}: {value}{unit}",
                limit=Phrase(template=limit.label),
                value=override.value,
                unit=f" {unit_of(override.limit)}",
            ),
            reason=override.reason or "–",
        )
    if any(place.is_single_phase for place in plant.all_places):
        if plant.is_in_lv:
            yield phrase("Single-phase units count sixfold, and only those on the fullest phase.")
        else:
            yield phrase(
                "Above low voltage, single-phase units count once, and their unbalance is not assessed."
            )
    if not connection.seats:
        return
    yield from _LOAD_FLOWS
    for name in _SHARES:
        if name not in grid.model_fields_set:
            yield _taken_as(CapacityGrid.model_fields[name].title or name, getattr(grid, name), " %")
    if grid.supply_swing_pct is None:
        yield phrase("The supply's voltage is taken not to swing.")
    if any(each.unlisted_kva for each in connection.model.approved):
        yield phrase("What an approval's contract allows beyond its listed equipment counts as a load.")
    if network and network.mains:
        yield from network.mains.assumed


def _of_elements(places: Iterable[Place], *, is_applicants: bool) -> Iterator[Assumption]:
    """Yields one assumption for each default, naming all the elements that use it."""
    users: defaultdict[str, list[Place]] = defaultdict(list)
    defaults: dict[str, Phrase] = {}
    for place in places:
        for default in (*_defaults(place), *(_defaults_of_steps(place) if is_applicants else ())):
            defaults[default.render()] = default
            users[default.render()].append(place)
    for text, sharing in users.items():
        named = distinct(place.wording if is_applicants else _in_the_grid(place) for place in sharing)
        wording = phrase("{elements}: {default}", elements=named, default=defaults[text])
        yield Assumption(
            message=wording.render(), wording=wording, paths=[format_path(p.path) for p in sharing]
        )


def _in_the_grid(place: Place) -> Phrase:
    """Returns the name of an element of the grid. Those of approved plants are not told apart."""
    is_in_a_feed = place.path[1] in ("feed", "abnormal_feeds")
    return place.wording if is_in_a_feed else phrase("approved installations")


def _defaults(place: Place) -> Iterator[Phrase]:
    """Yields the defaults that the load flows take for the element."""
    element = place.element
    given = element.model_fields_set
    if isinstance(element, Transformer) and "r_over_x" not in given:
        yield _taken_as(Transformer.model_fields["r_over_x"].title or "", r_over_x(element))
    if isinstance(element, Load | Motor | Generator | Inverter) and "cos_phi" not in given:
        yield _taken_as(Load.model_fields["cos_phi"].title or "", element.cos_phi)
    if isinstance(element, Inverter) and is_charging_unknown(element):
        yield phrase("It is taken to charge with its rated power.")
    elif isinstance(element, Inverter) and "charging_kw" not in given and not element.is_photovoltaic:
        yield phrase("It is taken to draw no power from the grid.")
    if isinstance(element, Bank) and not is_left_out(element):
        yield phrase("The load flows take it as switched off.")


def _defaults_of_steps(place: Place) -> Iterator[Phrase]:
    """Yields the defaults that only the applicant's rapid changes need."""
    element = place.element
    if isinstance(element, Machine) and not element.start_ratio:
        yield _starts_with(rounded(start_ratio(element)))
    if isinstance(element, Load) and element.appliance == "heat_pump" and not element.start_ratio:
        yield _starts_with(DIRECT_START_RATIO)
    if isinstance(element, Load) and not element.step_kw:
        yield phrase("Its full load is taken to be switched at once.")


def _starts_with(ratio: float) -> Phrase:
    return phrase("It is taken to start with {ratio} times its rated current.", ratio=ratio)


def _taken_as(label: str, value: float, unit: str = "") -> Phrase:
    return phrase("{field} is taken as {value}{unit}.", field=Phrase(template=label), value=value, unit=unit)
