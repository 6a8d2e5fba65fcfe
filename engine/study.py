"""All that a study must give the rest of the engine."""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Generic, Protocol, TypeVar

from pydantic import ValidationError

from engine.case.faults import CaseError, Fault, Path, faults_of
from engine.case.fields import Case
from engine.case.network import Network
from engine.report.document import Report

OwnCase = TypeVar("OwnCase", bound=Case)


class AreaRulebook(Protocol):
    """What an operator sees of a rulebook that can be chosen for a supply area."""

    @property
    def edition(self) -> str: ...

    @property
    def limits(self) -> Mapping[str, float]: ...


class StudyEngine(ABC, Generic[OwnCase]):
    """The engine's half of a study. The table in `engine.studies` has one for each kind of case.

    An entry is loaded to parse a case, so its methods import the calculations only when they are called.
    """

    case_model: type[OwnCase]

    def parse(self, document: object) -> OwnCase:
        """The case in a document of dicts and lists. Raises `CaseError` with every fault."""
        try:
            return self.case_model.model_validate(document)
        except ValidationError as error:
            raise CaseError(faults_of(error)) from None

    @abstractmethod
    def assess(self, case: OwnCase, network: Network | None) -> Report:
        """The report on the case. A network is passed only if the case names its place in one."""

    def is_in_a_network(self, case: OwnCase) -> bool:
        """Whether the case names its place in a network."""
        return False

    def area_rulebooks(self) -> Mapping[str, AreaRulebook]:
        """The rulebooks, by their ids, among which an operator chooses for each supply area."""
        return {}

    def contradicted_statements(self, case: OwnCase) -> list[Fault]:
        """A fault at each statement that the rest of the case contradicts.

        A statement is a box that the applicant ticks, for what the rest of a case cannot show. A form
        refuses a contradicted one. The engine accepts it, but lets no `pass` rest on it.
        """
        return []

    def used_statements(self, case: OwnCase, report: Report) -> list[Path]:
        """The paths of the statements on which this report of the case rests."""
        return []
