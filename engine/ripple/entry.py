"""The entry of ripple control in the engine's table of studies."""

from collections.abc import Mapping

from engine.case.faults import Fault, Path
from engine.case.network import Network
from engine.case.ripple import RippleCase
from engine.report.document import Report
from engine.study import AreaRulebook, StudyEngine


class RippleEngine(StudyEngine[RippleCase]):
    """The study of whether an installation absorbs or disturbs the ripple-control signal.

    `StudyEngine` describes the methods, and says why they import only when they are called.
    """

    case_model = RippleCase

    def assess(self, case: RippleCase, network: Network | None) -> Report:
        from engine.ripple.assessment import assess

        return assess(case, network)

    def is_in_a_network(self, case: RippleCase) -> bool:
        return case.grid.network is not None

    def area_rulebooks(self) -> Mapping[str, AreaRulebook]:
        from engine.ripple.rulebooks import RULEBOOKS

        return {str(name): rulebook for name, rulebook in RULEBOOKS.items()}

    def contradicted_statements(self, case: RippleCase) -> list[Fault]:
        from engine.ripple.statements import contradictions

        return contradictions(case)

    def used_statements(self, case: RippleCase, report: Report) -> list[Path]:
        from engine.ripple.statements import used

        return [("installation", name) for name in used(case, report)]


ENTRY = RippleEngine()
