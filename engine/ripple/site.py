"""What the rules ask about an installation, worked out once."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from engine.case.elements import Transformer
from engine.case.grid import voltage_level
from engine.case.loads import MeasuredImpedance
from engine.case.places import Place, place_equipment, place_feed, walk
from engine.case.ripple import RippleCase
from engine.circuit.build import Modelling, build_bus, grid_bus
from engine.circuit.deviation import AS_RATED, Deviation
from engine.circuit.tree import Branch, Bus, branches, looking_up, route_to
from engine.circuit.unbalanced import PHASES, is_unbalanced, one_phase
from engine.circuit.workshop import Workshop
from engine.circuit.worst_case import WorstCase, greatest_admittance
from engine.findings import at_least
from engine.ripple.compensation import Capacitor, Controller, controllers_of
from engine.ripple.limits import LimitsInForce
from engine.ripple.traits import (
    GENERATION,
    ElementRole,
    Traits,
    charges,
    consumes,
    has_large_appliances,
    is_load,
    kvar_of,
    load_kw,
    measured_kva,
    rated_kva,
    traits_of,
)

if TYPE_CHECKING:
    from engine.ripple.network import Attached

Kind = TypeVar("Kind")

MOST_BUSBARS = 8  # of the customer, from which the circuit is looked at
# What takes long to find in a large site, and is the same whatever the deviation.
_BY_RATINGS_ALONE = (
    "places",
    "_traits",
    "_by_class",
    "controllers",
    "capacitors",
    "has_emitters",
    "installed_kw",
    "motors_kva",
)


class Site:
    """An installation at its connection point, with its circuits and its totals.

    `top` holds the places of the elements at the connection point, and `places` those of all elements.
    `attached` is its place in a network, if it has one. A `deviation` changes the circuits alone, so rules on
    ratings still see the rated values. A site that is a variant of an `origin` shares that one's work on
    whatever the two have in common.
    """

    def __init__(
        self,
        case: RippleCase,
        limits: LimitsInForce,
        motor_reactance_factor: float,
        attached: "Attached | None" = None,
        deviation: Deviation = AS_RATED,
        origin: "Site | None" = None,
    ) -> None:
        self.case = case
        self.limits = limits
        self.attached = attached
        self.deviation = deviation
        self.grid = attached.completed(case.grid) if attached else case.grid
        self.installation = case.installation
        self.modelling = Modelling(motor_reactance_factor)
        self._workshop: Workshop = origin._workshop if origin else Workshop()
        self.top: tuple[Place, ...]
        if origin and origin.case is case:
            self.top = origin.top
            self._take_over_ratings(origin)
        else:
            self.top = self._workshop.adopt(
                place_equipment(case.installation.equipment, case.grid.nominal_kv)
            )
        self._worst: dict[tuple[Bus, float], WorstCase] = {}

    def _take_over_ratings(self, origin: "Site") -> None:
        known = vars(origin)  # where a cached property keeps its value
        vars(self).update({name: known[name] for name in _BY_RATINGS_ALONE if name in known})

    @cached_property
    def places(self) -> list[Place]:
        return list(walk(self.top))

    @cached_property
    def _traits(self) -> dict[Place, Traits]:
        return {place: traits_of(place.element) for place in self.places}

    @cached_property
    def _by_class(self) -> dict[type, list[tuple[Place, Any]]]:
        return {}

    def all(self, kind: type[Kind]) -> list[Kind]:
        """The installation's elements of this class, at any depth, in the order of the case."""
        return [element for _place, element in self.placed(kind)]

    def placed(self, kind: type[Kind]) -> list[tuple[Place, Kind]]:
        """The installation's elements of this class, each with its place."""
        if kind not in self._by_class:
            self._by_class[kind] = [
                (each, each.element) for each in self.places if isinstance(each.element, kind)
            ]
        return list(self._by_class[kind])

    def with_role(self, *roles: ElementRole) -> list[Place]:
        """The places of the elements that have one of these roles."""
        return [place for place, traits in self._traits.items() if traits.role in roles]

    def worst(self, circuit: Bus, frequency_hz: float) -> WorstCase:
        """The state in which one of the site's circuits has the greatest admittance. It is sought once."""
        key = circuit, frequency_hz
        if key not in self._worst:
            self._worst[key] = greatest_admittance(circuit, frequency_hz)
        return self._worst[key]

    @cached_property
    def circuit(self) -> Bus:
        """The whole installation. With unbalanced equipment it is only the positive sequence."""
        return self._workshop.build(self.top, replace(self.modelling, deviation=self.deviation))

    @cached_property
    def phase_circuits(self) -> dict[str | None, Bus]:
        """The circuit that each phase conductor sees, by name. A balanced site has one, under None."""
        if not is_unbalanced(self.circuit):
            return {None: self.circuit}
        return {name: one_phase(self.circuit, phase) for phase, name in enumerate(PHASES)}

    @cached_property
    def simplified_circuit(self) -> Bus:
        """The circuit of the simplified impedance factor, which has no loads, machines or lines."""
        return self._workshop.build(
            self.top, Modelling(simplified=True, with_lines=False, deviation=self.deviation)
        )

    @cached_property
    def simplified_circuit_with_lines(self) -> Bus:
        """The simplified circuit with the site's lines left in."""
        return self._workshop.build(self.top, Modelling(simplified=True, deviation=self.deviation))

    @cached_property
    def branch_at(self) -> dict[Place | None, Branch]:
        """The branch of `circuit` that each series element became."""
        return {branch.place: branch for branch in branches(self.circuit)}

    def busbar_circuits(self) -> Iterator[tuple[Place | None, Bus]]:
        """The circuit seen from each of the customer's busbars, with the grid (TOR D3 V2.1, figure 4-1 c).

        Each comes with the transformer that feeds that busbar, or with None if the site has none.
        Of many transformers, only those with the most capacitors behind them are taken.
        """
        grid = grid_bus(self.grid.short_circuit_mva) if self.grid.short_circuit_mva else None
        transformers = [place for place, _transformer in self.placed(Transformer)]
        if grid and not transformers:
            yield None, Bus(self.circuit.members + grid.members)
        by_capacitors = sorted(transformers, key=lambda place: kvar_of(walk(place.below)), reverse=True)
        shown = by_capacitors[:MOST_BUSBARS]
        for place in transformers:
            if place not in shown:
                continue
            branch = self.branch_at[place]
            if above := looking_up(route_to(self.circuit, branch), grid):
                yield place, Bus(branch.below.members + above.members)

    @cached_property
    def feed(self) -> tuple[Place, ...] | None:
        """The series elements from the transmitter to the site, if the operator has typed them."""
        feed = self.grid.feed
        return None if feed is None else place_feed(feed, self.grid.transmitter_kv, ("grid", "feed"))

    @property
    def has_feed(self) -> bool:
        """Whether the way from the transmitter is known, as a typed feed or from a network."""
        return self.grid.feed is not None or self.attached is not None

    @cached_property
    def abnormal_feeds(self) -> list[tuple[Place, ...]]:
        """The typed feed of each abnormal switching state.

        They start at the voltage for which they were typed, even where a network has another.
        """
        return [
            place_feed(state.feed, self.case.grid.transmitter_kv, ("grid", "abnormal_feeds", index, "feed"))
            for index, state in enumerate(self.grid.abnormal_feeds)
        ]

    def stages(self, feed: Iterable[Place]) -> list[Branch]:
        """The circuit of each series element of a feed, with what already hangs at its lower end."""
        return [member for member in build_bus(feed, self.modelling).members if isinstance(member, Branch)]

    @cached_property
    def only_transformer(self) -> Transformer | None:
        """The site's transformer, if it has exactly one. Units in parallel count as several."""
        transformers = self.all(Transformer)
        unit_count = sum(transformer.count for transformer in transformers)
        return transformers[0] if unit_count == 1 else None

    @cached_property
    def sharing_transformers(self) -> list[Place]:
        """The transformers from HV to MV, if the operator has an MV network that may hang behind them."""
        if not self.grid.shared_mv_load_kw:
            return []
        return [
            place
            for place, transformer in self.placed(Transformer)
            if voltage_level(place.kv) == "HV" and voltage_level(transformer.secondary_kv) == "MV"
        ]

    @cached_property
    def controllers(self) -> list[Controller]:
        """The site's compensation, in groups of steps that are switched as one bank."""
        return controllers_of(self.top, self.limits)

    @cached_property
    def capacitors(self) -> list[Capacitor]:
        """Every capacitor of the site's compensation, wherever it was entered."""
        return [capacitor for controller in self.controllers for capacitor in controller.capacitors]

    @cached_property
    def tuned_equipment(self) -> list[Place]:
        """What may resonate with the signal: compensation, converters' filters and measured impedances."""
        with_capacitors = {capacitor.place for capacitor in self.capacitors}
        return [
            place
            for place, traits in self._traits.items()
            if place in with_capacitors or traits.hides_capacitors
        ]

    @cached_property
    def has_emitters(self) -> bool:
        """Whether it lists converters, drives or large appliances, whose emissions must be declared."""
        return has_large_appliances(self.places) or any(traits.emits for traits in self._traits.values())

    def counts(self, kva: float) -> bool:
        """Whether equipment of this power is more than a token beside the contracted power."""
        return at_least(100 * kva / self.installation.contracted_kva, self.limits["given_loads_pct"])

    @cached_property
    def installed_kw(self) -> float:
        """The full power of all loads, lamps and motors. A motor's kVA count as kW."""
        return sum(load_kw(place.element) for place in self.with_role(ElementRole.LOAD)) + self.motors_kva

    @cached_property
    def motors_kva(self) -> float:
        """The rated power of all directly connected motors."""
        return sum(map(rated_kva, self.with_role(ElementRole.MOTOR)))

    @cached_property
    def measured_loads_kva(self) -> float:
        """The most that the measured impedances draw which are said to include loads."""
        return sum(
            measured_kva(place) for place, table in self.placed(MeasuredImpedance) if table.includes_loads
        )

    @cached_property
    def generation_kva(self) -> float:
        """The rated power of all generators and inverters."""
        return sum(map(rated_kva, self.with_role(*GENERATION)))

    @cached_property
    def has_loads(self) -> bool:
        """Whether loads are listed or measured that are more than a token."""
        listed_kva = self.installed_kw + self.measured_loads_kva
        return listed_kva > 0 and self.counts(listed_kva)

    @property
    def lacks_stated_motors(self) -> bool:
        """Whether the installer states that there are many motors, but neither lists nor measures them."""
        return self.installation.many_motors and not self.counts(self.motors_kva + self.measured_loads_kva)

    @property
    def generates(self) -> bool:
        return self.generation_kva > 0

    @cached_property
    def only_generates(self) -> bool:
        """Whether the site generates and can be taken to have no consumption.

        Capacitors and filters beside the generation may serve loads that were left out. A site with any
        therefore only counts if the installer denies such loads.
        """
        if not self.generates or self.has_loads or self.installation.many_motors:
            return False
        others = [
            place
            for place, traits in self._traits.items()
            if traits.role not in (ElementRole.SERIES, *GENERATION)
        ]
        if not others:
            return True
        are_token_loads = all(is_load(place) and place not in self.tuned_equipment for place in others)
        return self.counts(self.generation_kva) and (are_token_loads or self.denies_loads)

    @property
    def denies_loads(self) -> bool:
        """Whether the installer states that nothing consumes, and no load or battery contradicts that."""
        draws_power = any(consumes(place) or charges(place) for place in self.places)
        return self.installation.generation_only and not draws_power
