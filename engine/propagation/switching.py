"""What the entries of a switching state do to a network's branches and switches."""

import numpy as np

from engine.arrays import Flags, Indices
from engine.case.connection import SwitchingState
from engine.case.faults import FieldError, quoted
from engine.case.network import Network
from engine.wording import phrase


def switched(network: Network, state: SwitchingState | None) -> tuple[Flags, Flags]:
    """Which branches are in service in this state, and which switches are closed. None is the normal state.

    Closing a line or a transformer closes its switches, except those that the state itself opens. Raises
    `FieldError` if the state contradicts itself, or names what the network lacks.
    """
    branches, switches = network.branches, network.switches
    if state is None:
        return branches.in_service, switches.closed
    check_entries(network, state)

    is_switched_on = _is_among(branches.label, state.close)
    in_service = (branches.in_service | is_switched_on) & ~_is_among(branches.label, state.open)

    closes_with_its_branch = ~switches.joins_buses & np.isin(switches.other, np.flatnonzero(is_switched_on))
    is_closed = switches.closed | closes_with_its_branch | _is_among(switches.label, state.close)
    return in_service, is_closed & ~_is_among(switches.label, state.open)


def open_ends(network: Network, is_closed: Flags) -> Flags:
    """For the start and the end of each branch, whether an open switch or a dead bus leaves it open."""
    branches, switches = network.branches, network.switches
    is_open = ~network.buses.in_service[np.array([branches.start, branches.end])]
    open_branch_switches = np.flatnonzero(~switches.joins_buses & ~is_closed)
    is_open[_ends_at(network, open_branch_switches)] = True
    return np.asarray(is_open)


def idle_entries(network: Network, state: SwitchingState) -> list[str]:
    """The entries whose element is connected in this state just as in the normal one."""
    normally_connected, normally_closed = _connections(network, None)
    is_connected, is_closed = _connections(network, state)
    end_changes = is_connected != normally_connected
    switch_changes = is_closed != normally_closed
    # A branch's switch has no effect unless the end at which it sits changes too.
    branch_switches = np.flatnonzero(~network.switches.joins_buses)
    switch_changes[branch_switches] &= end_changes[_ends_at(network, branch_switches)]

    changed = {network.branches.label[row] for row in np.flatnonzero(end_changes.any(axis=0))}
    changed |= {network.switches.label[row] for row in np.flatnonzero(switch_changes)}
    return [label for label in (*state.open, *state.close) if label not in changed]


def check_entries(network: Network, state: SwitchingState) -> None:
    """Raise `FieldError` if the state contradicts itself, or names what the network lacks."""
    if both := set(state.open) & set(state.close):
        raise FieldError(phrase("{element} cannot be both open and closed.", element=quoted(min(both))))
    if missing := {*state.open, *state.close}.difference(network.branches.label, network.switches.label):
        raise FieldError(
            phrase(
                "The network has no {element}. Write line, trafo, trafo3w or switch, then the id.",
                element=quoted(min(missing)),
            )
        )


def _connections(network: Network, state: SwitchingState | None) -> tuple[Flags, Flags]:
    """Whether each end of each branch is connected, and whether each switch is closed."""
    in_service, is_closed = switched(network, state)
    return in_service & ~open_ends(network, is_closed), is_closed


def _ends_at(network: Network, switches: Indices) -> tuple[Indices, Indices]:
    """Where these switches sit, as an index into a table of 2 × branches. Side 0 is a branch's start."""
    branches = network.switches.other[switches]
    is_at_end = network.branches.end[branches] == network.switches.bus[switches]
    return is_at_end.astype(np.intp), branches


def _is_among(labels: list[str], entries: list[str]) -> Flags:
    wanted = set(entries)
    return np.array([label in wanted for label in labels], dtype=np.bool_)
