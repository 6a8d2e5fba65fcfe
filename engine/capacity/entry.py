"""The entry of the capacity study in the engine's table of studies."""

from engine.case.capacity.case import CapacityCase
from engine.case.network import Network
from engine.report.document import Report
from engine.study import StudyEngine


class CapacityEngine(StudyEngine[CapacityCase]):
    """The study of whether an installation fits the grid at 50 Hz.

    `StudyEngine` describes the methods, and says why they import only when they are called.
    """

    case_model = CapacityCase

    def assess(self, case: CapacityCase, network: Network | None) -> Report:
        from engine.capacity.assessment import assess

        return assess(case, network)

    def is_in_a_network(self, case: CapacityCase) -> bool:
        return case.grid.network is not None


ENTRY = CapacityEngine()
