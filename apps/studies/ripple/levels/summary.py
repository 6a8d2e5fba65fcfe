"""What an engineer sees of an assessment in a network."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.core.charts import Chart
from apps.networks.models import Survey
from apps.studies.ripple.levels.charts import map_chart
from engine import Report
from engine.propagation.face import NetworkSurvey
from engine.report.face import NetworkLevels

_LISTED = 50


@dataclass(frozen=True)
class LevelsView:
    """What the page shows of the levels at one frequency. `states` names the abnormal switching states."""

    levels: NetworkLevels
    chart: Chart | None
    states: list[str]
    listed: int = _LISTED

    @property
    def shown(self) -> list[Any]:
        """The affected buses that are listed on the page."""
        return self.levels.affected[: self.listed]


def levels_views(case: Mapping[str, Any], report: Report) -> Iterator[LevelsView]:
    """A view of the report's levels at each ripple frequency."""
    operation = case["grid"]["network"]
    # Any survey of this version has the places of its buses.
    job = Survey.objects.filter(version=operation["version"], result__isnull=False).last()
    states = [each["name"] for each in operation.get("states", ())]
    for levels in report.network or ():
        chart = _map_of(levels, job.stored, operation["bus"]) if job and job.stored else None
        yield LevelsView(levels, chart, states)


def _map_of(levels: NetworkLevels, survey: NetworkSurvey, applicants_bus: str) -> Chart | None:
    """The map of the least levels in the normal state, or None if the survey has other buses."""
    normal = [each for each in levels.situations if not each.situation.state]
    if survey.ids != normal[0].buses:
        return None
    least_pct = np.min([each.least_pct for each in normal], axis=0)
    marked = {_("Affected"): {each.bus for each in levels.affected}, _("Applicant"): {applicants_bus}}
    caption = _("The least level with the installation, in the normal state.")
    return map_chart(survey, least_pct, caption, marked)
