"""A pipe under an even EMF, and the engine's voltages on any pipe."""

from tests.support.cases import report_of
from tests.support.studies import fault, overhead, section, study, v_per_ka_km

EXPECTATION = 0.7  # of a short circuit beside a pipeline
APART_M = 100


def evenly_induced(target, km, v_per_km=100):
    """Returns a case whose short circuit induces this EMF all along the pipe."""
    ka = v_per_km / (EXPECTATION * v_per_ka_km(APART_M))
    return study(overhead(section(APART_M, km=km), fault=fault(ka)), target=target)


def report_without_limits(document):
    """Without limits nothing fails, so no time goes into remedies."""
    target = {name: value for name, value in document["target"].items() if "_limit_" not in name}
    return report_of(document | {"target": target})


def curves_of(document):
    return report_without_limits(document).curves.pipe
