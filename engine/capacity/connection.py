"""A plant at its connection point: all that the rules read."""

from functools import cached_property
from itertools import product

from engine.capacity.baseline import LOAD_CASES
from engine.capacity.circuit import Circuit
from engine.capacity.comparison import Comparison, Reading
from engine.capacity.extension import Extension
from engine.capacity.grid_model import GridModel
from engine.capacity.load_flow import LoadFlow
from engine.capacity.plant import Plant
from engine.capacity.short_circuit import (
    ShortCircuitPower,
    VoltageChange,
    short_circuit_powers,
    voltage_change,
)
from engine.capacity.states import Seat
from engine.capacity.steps import Step, steps_of
from engine.case.installation import Installation
from engine.report.capacity import LoadCase


class Connection:
    """The applicant's installation in the grid. Each result is calculated when it is first asked for.

    Many connections can share one model of the grid, which makes the trials of remedies cheap.
    """

    def __init__(self, model: GridModel, installation: Installation, bus: int | None = None) -> None:
        self.model = model
        self.grid = model.grid
        self.installation = installation
        self.bus = model.bus if bus is None else bus
        self.plant = Plant.of(installation, self.grid.nominal_kv)
        self._comparisons: dict[LoadCase, list[Comparison]] = {}

    @cached_property
    def seats(self) -> list[Seat]:
        """Where the connection point lies, in each switching state that has a load flow for it."""
        return [seat for state in self.model.states if (seat := state.seat(self.bus))]

    def comparisons(self, *load_cases: LoadCase) -> list[Comparison]:
        """Returns the load flows of all switching states, in these load cases or else in both."""
        found = []
        for load_case in load_cases or LOAD_CASES:
            if load_case not in self._comparisons:
                self._comparisons[load_case] = [Comparison(*each, load_case) for each in self._with_plant]
            found += self._comparisons[load_case]
        return found

    def worst(self, finding_id: str) -> Reading | None:
        """Returns the worst bus or branch that counts for this finding, in any state and load case."""
        readings = [each for comparison in self.comparisons() for each in comparison.readings]
        of_the_finding = [each for each in readings if each.finding_id == finding_id]
        return max(of_the_finding, key=lambda each: each.excess, default=None)

    @cached_property
    def short_circuit_powers(self) -> list[ShortCircuitPower]:
        """The grid's strength at the connection point, in each switching state in which it is known."""
        return short_circuit_powers(self.model, self.bus)

    def changes(self, kva: complex, *, has_angle: bool = True) -> list[VoltageChange]:
        """Returns the change of voltage that this power causes, in each of those states."""
        return [voltage_change(kva, each, has_angle=has_angle) for each in self.short_circuit_powers]

    def changes_by_all(self, load_case: LoadCase) -> list[VoltageChange]:
        """Returns the changes by all the generation or all the loads, within their limit."""
        powers = [sum(each.counted(load_case).values()) for each in self.plant.on_each_phase]
        return [change for kva in powers for change in self.changes(kva)]

    def trips(self) -> list[VoltageChange]:
        """Returns the changes if all the generation trips. A limit may not have acted yet, so none counts."""
        powers = [sum(each.weighted("feed_in").values()) for each in self.plant.on_each_phase]
        return [change for kva in powers for change in self.changes(kva)]

    @cached_property
    def steps(self) -> list[Step]:
        """The steps of power that its single units make."""
        return list(steps_of(self.plant))

    def changes_by(self, step: Step) -> list[VoltageChange]:
        """Returns the changes that one unit's step causes."""
        return self.changes(step.kva, has_angle=step.has_angle)

    @cached_property
    def _with_plant(self) -> list[tuple[Seat, Circuit, LoadFlow]]:
        """For each seat and each phase that counts, the island with the plant and the solver for that."""
        prepared = []
        for seat, plant in product(self.seats, self.plant.on_each_phase):
            extension = Extension(seat.baseline.circuit, self.grid.nominal_kv)
            extension.add_plant(plant, seat.node)
            circuit = extension.circuit()
            has_own_branches = len(circuit) > len(seat.baseline.circuit)
            prepared.append((seat, circuit, LoadFlow(circuit) if has_own_branches else seat.baseline.flow))
        return prepared
