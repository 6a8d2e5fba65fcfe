"""An installation with the grid at its connection point, apart from any study of it."""

from typing import Any, Self, TypeVar

from pydantic import ModelWrapValidatorHandler, ValidationError, model_validator

from engine.case.faults import CaseError, faults_of
from engine.case.fields import CaseModel
from engine.case.grid import Grid
from engine.case.installation import Installation
from engine.case.structure import size_faults, tree_faults

Model = TypeVar("Model", bound=CaseModel)


def validated_with_its_trees(data: Any, handler: ModelWrapValidatorHandler[Model]) -> Model:
    """The model of a document with `grid` and `installation`. Raises `CaseError` with all faults together.

    Those of single fields come first, and then those that span a tree of equipment.
    """
    if too_large := size_faults(data):
        raise CaseError(too_large)
    try:
        model = handler(data)
    except ValidationError as error:
        raise CaseError(faults_of(error) + tree_faults(data)) from None
    if faults := tree_faults(model):
        raise CaseError(faults)
    return model


class PlantInGrid(CaseModel):
    """What every study of a connection starts from. The forms for the grid's data are checked with it."""

    grid: Grid
    installation: Installation

    @model_validator(mode="wrap")
    @classmethod
    def _all_faults_together(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        return validated_with_its_trees(data, handler)
