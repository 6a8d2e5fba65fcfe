"""What the rules ask about an installation, worked out once."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from engine.case.banks import Bank
from engine.case.elements import Transformer
from engine.case.loads import Lighting, MeasuredImpedance, VaryingLoad
from engine.case.machines import Converter, Generator, Inverter, Machine, Motor
from engine.case.places import Place, place_equipment, place_feed, walk
from engine.case.ripple import RippleCase
from engine.circuit.build import Modelling, build_bus, grid_bus
from engine.circuit.tree import Branch, Bus, branches, looking_up, route_to
from engine.circuit.unbalanced import PHASES, is_unbalanced, one_phase
from engine.circuit.worst_case import WorstCase, greatest_admittance

if TYPE_CHECKING:
    from engine.ripple.network import Attached

Kind = TypeVar("Kind")

MOST_BUSBARS = 8


def kvar_of(places: Iterable[Place]) -> float:
    return sum(place.element.total_kvar(place.kv) for place in places if isinstance(place.element, Bank))


def rated_kva(place: Place) -> float:
    """The apparent power that it may draw or feed in. Summed without regard to phase, which overstates it."""
    match element := place.element:
        case Bank():
            return element.total_kvar(place.kv)
        case Machine():
            return element.count * element.rated_kva
        case Converter():
            return element.rated_kva
        case VaryingLoad() | Lighting():
            return element.power_kw / element.cos_phi
        case Transformer():
            return element.count * element.rated_kva
    return sum(map(rated_kva, place.below))


class Site:
    def __init__(
        self, case: RippleCase, motor_reactance_factor: float, attached: "Attached | None" = None
    ) -> None:
        self.case = case
        self.attached = attached
        self.grid = attached.completed(case.grid) if attached else case.grid
        self.installation = case.installation
        self.modelling = Modelling(motor_reactance_factor)
        self.top = place_equipment(case.installation.equipment, case.grid.nominal_kv)
        self.places = list(walk(self.top))
        self._worst: dict[tuple[Bus, float], WorstCase] = {}

    def all(self, kind: type[Kind]) -> list[Kind]:
        return [place.element for place in self.places if isinstance(place.element, kind)]

    def placed(self, kind: type[Kind]) -> list[tuple[Place, Kind]]:
        return [(place, place.element) for place in self.places if isinstance(place.element, kind)]

    def worst(self, circuit: Bus, frequency_hz: float) -> WorstCase:
        if (circuit, frequency_hz) not in self._worst:
            self._worst[circuit, frequency_hz] = greatest_admittance(circuit, frequency_hz)
        return self._worst[circuit, frequency_hz]

    @cached_property
    def circuit(self) -> Bus:
        """With unbalanced equipment, only its positive sequence: see `phase_circuits`."""
        return build_bus(self.top, self.modelling)

    @cached_property
    def phase_circuits(self) -> dict[str | None, Bus]:
        if not is_unbalanced(self.circuit):
            return {None: self.circuit}
        return {name: one_phase(self.circuit, phase) for phase, name in enumerate(PHASES)}

    @cached_property
    def simplified_circuit(self) -> Bus:
        return build_bus(self.top, Modelling(simplified=True, with_lines=False))

    @cached_property
    def simplified_circuit_with_lines(self) -> Bus:
        return build_bus(self.top, Modelling(simplified=True))

    @cached_property
    def branch_at(self) -> dict[Place | None, Branch]:
        return {branch.place: branch for branch in branches(self.circuit)}

    def busbar_circuits(self) -> Iterator[tuple[Place | None, Bus]]:
        """From the customer's own busbars, with the grid behind them (TOR D3 V2.1, figure 4-1 c)."""
        grid = grid_bus(self.grid.short_circuit_mva) if self.grid.short_circuit_mva else None
        transformers = [place for place, _ in self.placed(Transformer)]
        if grid and not transformers:
            yield None, Bus(self.circuit.members + grid.members)
        shown = sorted(transformers, key=lambda place: kvar_of(walk(place.below)), reverse=True)[
            :MOST_BUSBARS
        ]
        for place in transformers:
            branch = self.branch_at[place]
            if place in shown and (above := looking_up(route_to(self.circuit, branch), grid)):
                yield place, Bus(branch.below.members + above.members)

    @cached_property
    def feed(self) -> tuple[Place, ...] | None:
        feed = self.grid.feed
        return None if feed is None else place_feed(feed, self.grid.transmitter_kv, ("grid", "feed"))

    @property
    def has_feed(self) -> bool:
        return self.grid.feed is not None or self.attached is not None

    @cached_property
    def abnormal_feeds(self) -> list[tuple[Place, ...]]:
        return [
            place_feed(state.feed, self.grid.transmitter_kv, ("grid", "abnormal_feeds", index, "feed"))
            for index, state in enumerate(self.grid.abnormal_feeds)
        ]

    def stages(self, feed: Iterable[Place]) -> list[Branch]:
        return [member for member in build_bus(feed, self.modelling).members if isinstance(member, Branch)]

    @cached_property
    def only_transformer(self) -> Transformer | None:
        transformers = self.all(Transformer)
        return transformers[0] if sum(transformer.count for transformer in transformers) == 1 else None

    @property
    def has_loads(self) -> bool:
        measured = any(table.includes_loads for table in self.all(MeasuredImpedance))
        return bool(self.all(VaryingLoad) or self.all(Motor) or self.all(Lighting)) or measured

    @property
    def generates(self) -> bool:
        return bool(self.all(Generator) or self.all(Inverter))

    @property
    def only_generates(self) -> bool:
        """Other equipment may serve loads that were left out, unless the installer denies any."""
        others = any(
            not (place.below or isinstance(place.element, Generator | Inverter)) for place in self.places
        )
        return self.generates and not self.has_loads and (self.installation.generation_only or not others)
