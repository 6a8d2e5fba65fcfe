from engine.case.interference.case import InterferenceCase
from engine.case.ripple import RippleCase
from engine.report import Report


def assess(case: RippleCase | InterferenceCase) -> Report:
    """The report on a case. Each kind is imported when it is needed, which keeps the command line quick."""
    if isinstance(case, RippleCase):
        from engine.ripple.assessment import assess as assess_ripple

        return assess_ripple(case)
    from engine.interference.assessment import assess as assess_interference

    return assess_interference(case)
