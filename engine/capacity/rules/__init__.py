"""The rules of the capacity study. Each takes a `Connection`, and yields findings."""

from engine.capacity.connection import Connection
from engine.capacity.doubts import doubts_of
from engine.capacity.rules.changes import generation_trip, rapid_change, unusual_power
from engine.capacity.rules.conditions import prescribed_settings
from engine.capacity.rules.load_flows import load_flow, voltage_drop, voltages_and_loadings
from engine.capacity.rules.unbalance import unbalance
from engine.report.document import Finding


def findings_of(connection: Connection) -> list[Finding]:
    """Returns all findings that depend on the applicant's plant."""
    doubts = doubts_of(connection)
    return [
        load_flow(connection, doubts),
        *voltages_and_loadings(connection, doubts),
        *rapid_change(connection),
        *generation_trip(connection),
        *unbalance(connection),
        *voltage_drop(connection),
        *unusual_power(connection),
        *prescribed_settings(connection),
    ]
