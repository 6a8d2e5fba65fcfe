"""The operator's planning limits at 50 Hz. None of them rests on a standard that we have read."""

from dataclasses import dataclass
from typing import Annotated, Self

from pydantic import BeforeValidator, Field, model_validator

from engine.case.faults import FieldError, quoted
from engine.case.fields import CaseModel, Span, Text, about
from engine.wording import mark as _
from engine.wording import phrase


@dataclass(frozen=True)
class PlanningLimit:
    """What a limit is called, its usual value, and the values to which an operator may set it."""

    label: str
    usual: float
    span: Span


_CHANGE = Span(0.1, 20, percent=True)
_LOADING = Span(10, 200, percent=True)

PLANNING_LIMITS = {
    "voltage_rise_lv_pct": PlanningLimit(_("Greatest voltage rise in LV"), 3, _CHANGE),
    "voltage_rise_mv_pct": PlanningLimit(_("Greatest voltage rise in MV"), 2, _CHANGE),
    "highest_voltage_pct": PlanningLimit(_("Highest voltage"), 110, Span(100, 120)),
    "lowest_voltage_pct": PlanningLimit(_("Lowest voltage"), 90, Span(80, 100, percent=True)),
    "line_loading_pct": PlanningLimit(_("Greatest loading of a line"), 100, _LOADING),
    "transformer_loading_pct": PlanningLimit(_("Greatest loading of a transformer"), 100, _LOADING),
    "rapid_change_lv_pct": PlanningLimit(_("Greatest rapid voltage change in LV"), 3, _CHANGE),
    "rapid_change_mv_pct": PlanningLimit(_("Greatest rapid voltage change in MV"), 2, _CHANGE),
    "generation_trip_lv_pct": PlanningLimit(_("Greatest change when generation trips in LV"), 3, _CHANGE),
    "generation_trip_mv_pct": PlanningLimit(_("Greatest change when generation trips in MV"), 5, _CHANGE),
    "unbalance_kva": PlanningLimit(_("Greatest unbalance between the phases"), 3.68, Span(0.1, 100)),
}


def _known_limit(name: object) -> object:
    if not isinstance(name, str) or name not in PLANNING_LIMITS:
        accepted = ", ".join(PLANNING_LIMITS)
        raise FieldError(
            phrase("{given} is not known. Accepted: {accepted}.", given=quoted(name), accepted=accepted)
        )
    return name


class PlanningLimitOverride(CaseModel):
    """The operator's own value for one of the planning limits."""

    limit: Annotated[str, BeforeValidator(_known_limit), Field(title=_("Limit"))]
    value: Annotated[float, Span(0, 1e7), about(_("Value"), _("In the limit's own unit."))]
    reason: Annotated[
        Text | None, about(_("Reason"), _("Only engineers read it. Applicants see the value without it."))
    ] = None

    @model_validator(mode="after")
    def _in_range(self) -> Self:
        try:
            PLANNING_LIMITS[self.limit].span.check(self.value)
        except FieldError as error:
            raise FieldError(error.wording, "value") from None
        return self
