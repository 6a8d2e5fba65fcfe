"""What the rules ask about an installation, worked out once."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, TypeVar

from engine.case.elements import SeriesElement, Transformer
from engine.case.grid import voltage_level
from engine.case.loads import Lighting, MeasuredImpedance, VaryingLoad
from engine.case.machines import Converter, Generator, Inverter, Motor
from engine.case.places import Place, place_equipment, place_feed, walk
from engine.case.ripple import RippleCase
from engine.circuit.build import Modelling, build_bus, grid_bus
from engine.circuit.deviation import AS_RATED, Deviation
from engine.circuit.tree import Branch, Bus, branches, looking_up, route_to
from engine.circuit.unbalanced import PHASES, is_unbalanced, one_phase
from engine.circuit.worst_case import WorstCase, greatest_admittance
from engine.findings import at_least
from engine.ripple.compensation import Capacitor, Controller, controllers_of
from engine.ripple.limits import LimitsInForce
from engine.ripple.traits import consumes, is_load, kvar_of, measured_kva, rated_kva

if TYPE_CHECKING:
    from engine.ripple.network import Attached

Kind = TypeVar("Kind")

MOST_BUSBARS = 8


class Site:
    """The `deviation` changes its circuits alone. Rules on ratings still see the rated values."""

    def __init__(
        self,
        case: RippleCase,
        limits: LimitsInForce,
        motor_reactance_factor: float,
        attached: "Attached | None" = None,
        deviation: Deviation = AS_RATED,
    ) -> None:
        self.case = case
        self.limits = limits
        self.attached = attached
        self.deviation = deviation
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
        return build_bus(self.top, replace(self.modelling, deviation=self.deviation))

    @cached_property
    def phase_circuits(self) -> dict[str | None, Bus]:
        if not is_unbalanced(self.circuit):
            return {None: self.circuit}
        return {name: one_phase(self.circuit, phase) for phase, name in enumerate(PHASES)}

    @cached_property
    def simplified_circuit(self) -> Bus:
        return build_bus(self.top, Modelling(simplified=True, with_lines=False, deviation=self.deviation))

    @cached_property
    def simplified_circuit_with_lines(self) -> Bus:
        return build_bus(self.top, Modelling(simplified=True, deviation=self.deviation))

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
        """They start at the voltage for which they were typed, even where a network has another."""
        return [
            place_feed(state.feed, self.case.grid.transmitter_kv, ("grid", "abnormal_feeds", index, "feed"))
            for index, state in enumerate(self.grid.abnormal_feeds)
        ]

    def stages(self, feed: Iterable[Place]) -> list[Branch]:
        return [member for member in build_bus(feed, self.modelling).members if isinstance(member, Branch)]

    @cached_property
    def only_transformer(self) -> Transformer | None:
        transformers = self.all(Transformer)
        return transformers[0] if sum(transformer.count for transformer in transformers) == 1 else None

    @cached_property
    def sharing_transformers(self) -> list[Place]:
        """Those from HV to MV, behind any of which the operator's own MV network may hang."""
        return [
            place
            for place, transformer in self.placed(Transformer)
            if self.grid.shared_mv_load_kw
            if (voltage_level(place.kv), voltage_level(transformer.secondary_kv)) == ("HV", "MV")
        ]

    @cached_property
    def controllers(self) -> list[Controller]:
        return controllers_of(self.top, self.limits)

    @cached_property
    def capacitors(self) -> list[Capacitor]:
        """All compensation, wherever it was entered."""
        return [capacitor for controller in self.controllers for capacitor in controller.capacitors]

    @cached_property
    def tuned_equipment(self) -> list[Place]:
        """What may resonate with the signal: capacitors, and measured impedances, which may hold some."""
        with_capacitors = {capacitor.place for capacitor in self.capacitors}
        return [
            place
            for place in self.places
            if place in with_capacitors
            or isinstance(place.element, MeasuredImpedance)
            or (isinstance(place.element, Converter) and place.element.filter_kvar)
        ]

    def counts(self, kva: float) -> bool:
        """Whether equipment of this power is more than a token beside the contracted power."""
        return at_least(100 * kva / self.installation.contracted_kva, self.limits["given_loads_pct"])

    @cached_property
    def installed_kw(self) -> float:
        """Of loads, lamps and motors."""
        loads = sum(load.power_kw for load in self.all(VaryingLoad))
        return loads + sum(lamps.power_kw for lamps in self.all(Lighting)) + self.motors_kva

    @cached_property
    def motors_kva(self) -> float:
        return sum(motor.count * motor.rated_kva for motor in self.all(Motor))

    @cached_property
    def measured_loads_kva(self) -> float:
        return sum(
            measured_kva(place) for place, table in self.placed(MeasuredImpedance) if table.includes_loads
        )

    @cached_property
    def generation_kva(self) -> float:
        return sum(
            rated_kva(place) for place in self.places if isinstance(place.element, Generator | Inverter)
        )

    @cached_property
    def has_loads(self) -> bool:
        listed_kva = self.installed_kw + self.measured_loads_kva
        return listed_kva > 0 and self.counts(listed_kva)

    @property
    def lacks_stated_motors(self) -> bool:
        """The installer states that there are many motors, and neither lists nor measures them."""
        return self.installation.many_motors and not self.counts(self.motors_kva + self.measured_loads_kva)

    @property
    def generates(self) -> bool:
        return self.generation_kva > 0

    @cached_property
    def only_generates(self) -> bool:
        """Capacitors and filters may serve loads that were left out, unless the installer denies any."""
        if not self.generates or self.has_loads or self.installation.many_motors:
            return False
        others = [
            place
            for place in self.places
            if not isinstance(place.element, SeriesElement | Generator | Inverter)
        ]
        if not others:
            return True
        are_token_loads = all(is_load(place) and place not in self.tuned_equipment for place in others)
        return self.counts(self.generation_kva) and (are_token_loads or self.denies_loads)

    @property
    def denies_loads(self) -> bool:
        """The installer states that the plant has no consumption, and no listed load contradicts that."""
        return self.installation.generation_only and not any(map(consumes, self.places))
