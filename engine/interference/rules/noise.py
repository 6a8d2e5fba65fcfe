"""The rule on the noise in a telecom line."""

from collections.abc import Iterator

from engine.findings import at_most, status_of
from engine.interference import limits
from engine.interference.induction import Induction
from engine.interference.rule import finding, rule
from engine.report.document import Finding
from engine.wording import mark as _
from engine.wording import phrase


@rule("noise", _("Noise"), te_3="3.3")
def noise(induction: Induction) -> Iterator[Finding]:
    """Measured noise must keep 0.5 mV. If only the weighted longitudinal voltage was measured, that must keep
    200 mV. Noise is never calculated.
    """
    target = induction.case.target
    if target.noise_mv is not None:
        template = _("The measured noise is {value} mV, and the limit is {limit} mV.")
        yield _finding(template, target.noise_mv, limits.NOISE_MV)
    elif target.weighted_longitudinal_mv is not None:
        template = _("The weighted longitudinal voltage is {value} mV, and the limit is {limit} mV.")
        yield _finding(template, target.weighted_longitudinal_mv, limits.WEIGHTED_LONGITUDINAL_MV)


def _finding(template: str, measured_mv: float, limit_mv: float) -> Finding:
    status = status_of(at_most(measured_mv, limit_mv))
    wording = phrase(template, value=measured_mv, limit=limit_mv)
    return finding("noise", status, wording, value=measured_mv, limit=limit_mv, unit="mV")
