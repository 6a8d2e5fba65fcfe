"""The case of a capacity study."""

from typing import Any, Literal, Self

from pydantic import ModelWrapValidatorHandler, model_validator

from engine.case.capacity.grid import CapacityGrid
from engine.case.fields import Case
from engine.case.installation import Installation
from engine.case.plant_in_grid import validated_with_its_trees


class CapacityCase(Case):
    """Everything a capacity study needs. However it is built, faulty data raises `CaseError`."""

    kind: Literal["capacity"]
    grid: CapacityGrid
    installation: Installation

    @model_validator(mode="wrap")
    @classmethod
    def _all_faults_together(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        return validated_with_its_trees(data, handler)
