"""Calculating the levels in an area's network, under the limits of its rulebook."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.case_forms.fault_places import say_faults
from apps.core.language import say_for_programs
from apps.jobs import services as jobs
from apps.networks.models import Survey
from apps.networks.selectors import network_of
from engine import CaseError
from engine.arrays import Floats
from engine.case.face import Operation, Transmitter
from engine.circuit.face import UnsolvableError
from engine.propagation.face import Band, OperatedNetwork, survey, unserved_in
from engine.readers.networks.face import READING
from engine.ripple.face import RULEBOOKS, band_for_banks


@dataclass(frozen=True)
class NetworkWithLimits:
    """A network with the area's signal and limits."""

    basis: Mapping[str, Any]
    operated: OperatedNetwork

    @classmethod
    def on(cls, basis: Mapping[str, Any]) -> "NetworkWithLimits":
        """Build the network for a basis, which is what `basis_of` gives for an area."""
        operation = basis["operation"]
        motor_factor = RULEBOOKS[basis["rulebook"]].motor_reactance_factor
        operated = OperatedNetwork(network_of(operation), Operation.model_validate(operation), motor_factor)
        return cls(basis, operated)

    def band(self, hz: float, kv: Floats) -> Band:
        """The limits at this frequency, for buses of these voltages."""
        limits = {**RULEBOOKS[self.basis["rulebook"]].limits, **self.basis["limits"]}
        transmitter_kv = float(self.operated.network.buses.kv[self.operated.transmitter])
        # A survey that was queued by an earlier release has no entry for the transmitter.
        stated = Transmitter(**self.basis.get("transmitter", {}))
        transmitter = stated.model_copy(update={"nominal_kv": transmitter_kv})
        return band_for_banks(limits, transmitter, self.basis["operate_pct"], hz, kv)


def calculate_survey(job: Survey) -> dict[str, Any]:
    """Calculate the levels, and return the fields that the job stores.

    Raises `JobError` if the area's data do not allow a calculation.
    """
    basis = job.basis
    if not basis["sent_pct"] or not basis["operate_pct"]:
        raise jobs.JobError(_("An administrator must give the area's transmitted level and operate level."))
    try:
        limited = NetworkWithLimits.on(basis)
        found = survey(limited.operated, basis["ripple_hz"], basis["sent_pct"], limited.band)
    except CaseError as error:
        raise jobs.JobError(say_faults(error)) from None
    except UnsolvableError as error:
        raise jobs.JobError(say_for_programs(error.wording)) from None
    unserved = unserved_in(limited.operated.network, found)
    result = found.model_dump(mode="json") | {"unserved": unserved.model_dump(mode="json")}
    return {"result": result, "reading": READING}
