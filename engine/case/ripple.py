"""The case of a ripple-control review."""

from typing import Annotated, Any, Literal, Self

from pydantic import ModelWrapValidatorHandler, model_validator

from engine.case.faults import FieldError
from engine.case.fields import Case, CaseModel, Span
from engine.case.grid import Grid
from engine.case.installation import Installation
from engine.case.plant_in_grid import validated_with_its_trees
from engine.wording import phrase

RulebookId = Literal["tor-d3", "pne-33-3430-6"]


class SweepRange(CaseModel):
    """The frequencies that the report's curves cover. They are widened to hold each ripple frequency."""

    start_hz: Annotated[float, Span(10, 10_000)] = 50
    stop_hz: Annotated[float, Span(10, 10_000)] = 2500

    @model_validator(mode="after")
    def _ascending(self) -> Self:
        if self.stop_hz <= self.start_hz:
            raise FieldError(phrase("The sweep must stop above {start} Hz.", start=self.start_hz), "stop_hz")
        return self


class RippleCase(Case):
    """Everything a ripple-control review needs. However it is built, faulty data raises `CaseError`."""

    kind: Literal["ripple"]
    rulebook: RulebookId
    grid: Grid
    installation: Installation
    sweep: SweepRange = SweepRange()

    @model_validator(mode="wrap")
    @classmethod
    def _all_faults_together(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        return validated_with_its_trees(data, handler)
