"""From a document to a case, and from a case to its report, for any study in the table."""

from engine.case.faults import CaseError, Fault, quoted
from engine.case.fields import Case
from engine.case.network import Network
from engine.readers.json_text import parse_json
from engine.readers.text import decode
from engine.report.document import Report
from engine.studies import STUDIES, engine_of
from engine.wording import Phrase, phrase


def read_case(data: bytes) -> Case:
    """The case in the bytes of a JSON file. Raises `CaseError` with every fault."""
    return parse_case(parse_json(decode(data)))


def parse_case(document: object) -> Case:
    """The case in a document of dicts and lists. Raises `CaseError` with every fault."""
    # A document that is no object names no kind. Any study's model refuses it, and says why.
    kind = document.get("kind") if isinstance(document, dict) else next(iter(STUDIES))
    if not isinstance(kind, str) or kind not in STUDIES:
        raise CaseError([Fault(("kind",), _why_unknown(kind))])
    case: Case = engine_of(kind).parse(document)
    return case


def assess(case: Case, network: Network | None = None) -> Report:
    """The report on a case. Raises `CaseError` if `grid.network` does not fit the network."""
    refuse_a_network_without_a_bus(case, network)
    return engine_of(case.kind).assess(case, network)


def refuse_a_network_without_a_bus(case: Case, network: Network | None) -> None:
    """Raises `CaseError` if a network is given, and the case does not say where in it the plant is."""
    if network and not engine_of(case.kind).is_in_a_network(case):
        wording = phrase("With a network, the case must name its bus here.")
        raise CaseError([Fault(("grid", "network"), wording)])


def _why_unknown(kind: object) -> Phrase:
    if kind is None:
        return phrase("This value is required.")
    accepted = ", ".join(f"'{each}'" for each in STUDIES)
    return phrase("{given} is not known. Accepted: {accepted}.", given=quoted(kind), accepted=accepted)
