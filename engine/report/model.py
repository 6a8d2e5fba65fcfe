"""The base class of every part of a report."""

from pydantic import BaseModel, ConfigDict


class ReportModel(BaseModel):
    """A part of a report. It cannot be changed, and its numbers are finite, as JSON demands."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False)
