"""The impedance at one bus against frequency, and the kvar that could still be connected there."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from apps.accounts.models import Role
from apps.case_forms.fault_places import say_faults
from apps.core.language import say
from apps.downloads.orders import PageOrder
from apps.jobs.services import JobError
from apps.studies.networks import is_in_a_large_network
from apps.studies.ripple.levels import charts, workbooks
from apps.studies.ripple.levels.survey import NetworkWithLimits
from engine import CaseError
from engine.arrays import Floats
from engine.circuit.face import UnsolvableError
from engine.progress import begin, counted
from engine.propagation.face import OperatedNetwork, connectable_kvar, impedance

_SWEEP_HZ = np.linspace(50, 2500, 197)
_STEPS_IN_A_LARGE_NETWORK = 5  # of each curve, between which the progress is told


@dataclass(frozen=True)
class BusSweep(PageOrder):
    """What a bus's page shows of it: `details` as HTML, and its `short_circuit_mva` if that is known."""

    roles = (Role.ADMINISTRATOR, Role.ENGINEER)

    basis: dict[str, Any]  # see `basis_of`
    reading: int  # of the network's file
    bus_id: str

    def is_large(self) -> bool:
        return is_in_a_large_network({"grid": {"network": self.basis["operation"]}})

    def may_be_about(self, application_ids: Collection[int]) -> bool:
        return False

    def context(self) -> dict[str, Any]:
        begin(_("Loading the network"))
        try:
            limited = NetworkWithLimits.on(self.basis)
            row = limited.operated.network.bus(self.bus_id)
            step_count = _STEPS_IN_A_LARGE_NETWORK if self.is_large() else 1
            found = _bus_context(limited, row, step_count) if row in limited.operated.served[0] else {}
        except CaseError as error:
            raise JobError(say_faults(error)) from None
        except UnsolvableError as error:
            raise JobError(say(error.wording)) from None
        details = render_to_string("studies/ripple/levels/bus_details.html", found)
        return {"details": details, "short_circuit_mva": found.get("short_circuit_mva")}


def _impedances(operated: OperatedNetwork, row: int, step_count: int) -> dict[str, Floats]:
    """The ohms at each frequency of the sweep, by the name of the load."""
    loads = {_("Heavy load"): 1, _("Light load"): operated.operation.light_load_pct / 100}
    steps = [(name, hz) for name in loads for hz in np.array_split(_SWEEP_HZ, step_count)]
    pieces: dict[str, list[Floats]] = {name: [] for name in loads}
    for name, hz in counted(steps, _("Calculating the impedance at each frequency")):
        pieces[name].append(np.abs(impedance(operated.equations[0], row, hz, loads[name])))
    return {name: np.concatenate(each) for name, each in pieces.items()}


def _bus_context(limited: NetworkWithLimits, row: int, step_count: int) -> dict[str, Any]:
    """What the page shows of a bus that the signal reaches in the normal state."""
    operated, basis = limited.operated, limited.basis
    curves = _impedances(operated, row, step_count)
    begin(_("Seeking the room for capacitors"))
    why_no_kvar = None
    try:
        kvar = _connectable_kvar(limited, row)
    except UnsolvableError as error:
        kvar = []
        why_no_kvar = error.wording
    bus_id = operated.network.buses.id[row]
    return {
        "chart": charts.impedance_chart(_SWEEP_HZ, curves, basis["ripple_hz"]),
        "short_circuit_mva": operated.short_circuit_mva(row),
        "kvar_headings": workbooks.kvar_headings(),
        "kvar": kvar,
        "without_kvar": why_no_kvar,
        "cut_off_in": [each.name for each in operated.state_effects if bus_id in each.cut_off],
    }


def _connectable_kvar(limited: NetworkWithLimits, row: int) -> list[float]:
    """The kvar of each detuning that fit at a bus at all ripple frequencies; none if a level is not given."""
    operated, basis = limited.operated, limited.basis
    if not basis["sent_pct"] or not basis["operate_pct"]:
        return []
    at_each_frequency = []
    for hz in basis["ripple_hz"]:
        band = limited.band(hz, operated.network.buses.kv)
        (kvar,) = connectable_kvar(operated, np.array([row]), hz, basis["sent_pct"], band)
        at_each_frequency.append(kvar)
    least: list[float] = np.min(at_each_frequency, axis=0).tolist()
    return least
