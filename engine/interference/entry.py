"""The entry of induced voltages in the engine's table of studies."""

from engine.case.faults import Fault, Path
from engine.case.interference.case import InterferenceCase
from engine.case.network import Network
from engine.report.document import Report
from engine.study import StudyEngine


class InterferenceEngine(StudyEngine[InterferenceCase]):
    """What voltage does a power line or a railway induce in a cable or a pipeline?"""

    case_model = InterferenceCase

    def assess(self, case: InterferenceCase, network: Network | None) -> Report:
        from engine.interference.assessment import assess

        return assess(case)

    def contradicted_statements(self, case: InterferenceCase) -> list[Fault]:
        from engine.interference.statements import contradictions

        return contradictions(case)

    def used_statements(self, case: InterferenceCase, report: Report) -> list[Path]:
        from engine.interference.statements import used

        return used(case, report)


ENTRY = InterferenceEngine()
