from engine.case.faults import CaseError, Fault
from engine.case.interference.case import InterferenceCase
from engine.case.network import Network
from engine.case.ripple import RippleCase
from engine.report import Report
from engine.wording import phrase


def assess(case: RippleCase | InterferenceCase, network: Network | None = None) -> Report:
    """The report on a case. Raises `CaseError` if `grid.network` does not fit the network.

    Each kind is imported when it is needed, which keeps the command line quick.
    """
    if network and not (isinstance(case, RippleCase) and case.grid.network):
        raise CaseError(
            [Fault(("grid", "network"), phrase("With a network, the case must name its bus here."))]
        )
    if isinstance(case, RippleCase):
        from engine.ripple.assessment import assess as assess_ripple

        return assess_ripple(case, network)
    from engine.interference.assessment import assess as assess_interference

    return assess_interference(case)
