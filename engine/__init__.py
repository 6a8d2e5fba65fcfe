"""The calculations of gridreview. The names exported here are its whole public surface.

Each is imported when it is first used, so that a command loads only the study and the readers that it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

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

_MODULE_OF = {
    "CapacityCase": "engine.case.capacity.case",
    "CaseError": "engine.case.faults",
    "Fault": "engine.case.faults",
    "Finding": "engine.report.document",
    "InterferenceCase": "engine.case.interference.case",
    "Network": "engine.case.network",
    "Report": "engine.report.document",
    "RippleCase": "engine.case.ripple",
    "assess": "engine.assessment",
    "parse_case": "engine.assessment",
    "read_case": "engine.assessment",
    "read_network": "engine.readers.networks.network_file",
}

# A type checker sees the plain imports. If it saw `__getattr__`, it would accept any name.
if TYPE_CHECKING:
    from engine.assessment import assess, parse_case, read_case
    from engine.case.capacity.case import CapacityCase
    from engine.case.faults import CaseError, Fault
    from engine.case.interference.case import InterferenceCase
    from engine.case.network import Network
    from engine.case.ripple import RippleCase
    from engine.readers.networks.network_file import read_network
    from engine.report.document import Finding, Report
else:

    def __getattr__(name: str) -> object:
        if name not in _MODULE_OF:
            raise AttributeError(f"module 'engine' has no attribute '{name}'")
        globals()[name] = getattr(import_module(_MODULE_OF[name]), name)
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
