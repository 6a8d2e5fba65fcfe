"""The calculations of gridreview. The names exported here are its whole public surface."""

from engine.assessment import assess, parse_case, read_case
from engine.case.capacity.case import CapacityCase
from engine.case.faults import CaseError, Fault
from engine.case.interference.case import InterferenceCase
from engine.case.network import Network
from engine.case.ripple import RippleCase
from engine.readers.networks.network_file import read_network
from engine.report.document import Finding, Report
from engine.version import __version__

__all__ = [
    "CapacityCase",
    "CaseError",
    "Fault",
    "Finding",
    "InterferenceCase",
    "Network",
    "Report",
    "RippleCase",
    "__version__",
    "assess",
    "parse_case",
    "read_case",
    "read_network",
]
