"""What the entries of a switching state do to a network's branches and switches."""

import numpy as np

from engine.arrays import Indices
from engine.case.connection import SwitchingState
from engine.case.faults import FieldError, quoted
from engine.case.network import Flags, Network
from engine.wording import phrase


def switched(network: Network, state: SwitchingState | None) -> tuple[Flags, Flags]:
    """Which branches are in service, and which switches are closed. Raises `FieldError`.

    Closing a line or a transformer closes its switches, except those that the state itself opens.
    """
    branches, switches = network.branches, network.switches
    if state is None:
        return branches.in_service, switches.closed
    if both := set(state.open) & set(state.close):
        raise FieldError(phrase("{element} cannot be both open and closed.", element=quoted(min(both))))
    if missing := {*state.open, *state.close}.difference(branches.label, switches.label):
        raise FieldError(
            phrase(
                "The network has no {element}. Write line, trafo, trafo3w or switch, then the id.",
                element=quoted(min(missing)),
            )
        )
    closing = _among(branches.label, state.close)
    in_service = (branches.in_service | closing) & ~_among(branches.label, state.open)
    of_closing = ~switches.joins_buses & np.isin(switches.other, np.flatnonzero(closing))
    closed = switches.closed | of_closing | _among(switches.label, state.close)
    return in_service, closed & ~_among(switches.label, state.open)


def open_ends(network: Network, closed: Flags) -> Flags:
    """For the start and the end of each branch, whether it is parted from its bus."""
    branches, switches = network.branches, network.switches
    is_open = ~network.buses.in_service[np.array([branches.start, branches.end])]
    is_open[_ends_at(network, np.flatnonzero(~switches.joins_buses & ~closed))] = True
    return np.asarray(is_open)


def idle_entries(network: Network, state: SwitchingState) -> list[str]:
    """The entries whose element is connected in this state just as in the normal one."""
    (normal_ends, normal_closed), (ends, closed) = _connections(network, None), _connections(network, state)
    changed_ends = ends != normal_ends
    changed_switches = closed != normal_closed
    of_branches = np.flatnonzero(~network.switches.joins_buses)
    changed_switches[of_branches] &= changed_ends[_ends_at(network, of_branches)]
    changed = {network.branches.label[row] for row in np.flatnonzero(changed_ends.any(axis=0))}
    changed |= {network.switches.label[row] for row in np.flatnonzero(changed_switches)}
    return [label for label in (*state.open, *state.close) if label not in changed]


def _connections(network: Network, state: SwitchingState | None) -> tuple[Flags, Flags]:
    """Whether each end of each branch is connected, and whether each switch is closed."""
    in_service, closed = switched(network, state)
    return in_service & ~open_ends(network, closed), closed


def _ends_at(network: Network, switches: Indices) -> tuple[Indices, Indices]:
    """The end and the branch at which each of these switches sits."""
    branches = network.switches.other[switches]
    return (network.branches.end[branches] == network.switches.bus[switches]).astype(np.intp), branches


def _among(labels: list[str], entries: list[str]) -> Flags:
    wanted = set(entries)
    return np.array([label in wanted for label in labels], dtype=np.bool_)
