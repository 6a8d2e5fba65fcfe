"""From a capacity case to its report."""

from engine.capacity.assumptions import assumptions_of
from engine.capacity.connection import Connection
from engine.capacity.curves import curves_of
from engine.capacity.grid_model import GridModel
from engine.capacity.opening import FITS, opening_of
from engine.capacity.remedies.search import remedies_for
from engine.capacity.rules import findings_of
from engine.capacity.rules.hosting import hosting
from engine.capacity.titles import CLAUSE, TITLES
from engine.case.capacity.case import CapacityCase
from engine.case.network import Network
from engine.findings import URGENCY
from engine.progress import announce, begin
from engine.report.curves import Curves
from engine.report.document import Report, verdict_of
from engine.version import __version__
from engine.wording import phrase

_RULEBOOK = "operator"
_FINDING_ORDER = list(TITLES)
_NO_REMEDY = phrase(
    "No limit, setting or smaller size that was tried makes this installation fit. The grid may have to be "
    "reinforced."
)


def assess(case: CapacityCase, network: Network | None) -> Report:
    """Judges the installation by the operator's planning limits, and seeks remedies if it fails."""
    begin(phrase("Solving the load flows"))
    connection = Connection(GridModel(case.grid, network), case.installation)
    findings = [*findings_of(connection), *hosting(connection.model)]
    findings.sort(key=lambda each: (URGENCY.index(each.status), _FINDING_ORDER.index(each.id)))
    verdict = verdict_of(findings)
    announce("capacity", verdict)
    deciding = findings[0]
    wording = FITS if verdict == "pass" else deciding.wording
    opening = opening_of(connection.plant, findings, deciding)
    remedies = remedies_for(case, connection, findings) if verdict == "fail" else []
    begin(phrase("Drawing the curves"))
    return Report(
        kind="capacity",
        verdict=verdict,
        message=wording.render(),
        wording=wording,
        cause=opening.cause,
        gist=opening.gist,
        findings=findings,
        assumptions=assumptions_of(connection),
        remedies=remedies,
        no_remedy=_NO_REMEDY if verdict == "fail" and not remedies else None,
        curves=Curves(capacity=curves_of(connection)),
        engine_version=__version__,
        rulebook=_RULEBOOK,
        edition=CLAUSE,
    )
