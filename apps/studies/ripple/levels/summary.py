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
from engine.report.face import NetworkLevels

_LISTED = 50


@dataclass(frozen=True)
class LevelsView:
    levels: NetworkLevels
    chart: Chart | None
    states: list[str]
    listed: int = _LISTED

    @property
    def shown(self) -> list[Any]:
        return self.levels.affected[: self.listed]


def levels_views(case: Mapping[str, Any], report: Report) -> Iterator[LevelsView]:
    attachment = case["grid"]["network"]
    # Any survey of this version has the places of its buses.
    job = Survey.objects.filter(version=attachment["version"], result__isnull=False).last()
    for levels in report.network or ():
        normal, chart = [each for each in levels.situations if not each.situation.state], None
        if job and job.stored and job.stored.ids == normal[0].buses:
            marked = {
                _("Affected"): {each.bus for each in levels.affected},
                _("Applicant"): {attachment["bus"]},
            }
            caption = _("The least level with the installation, in the normal state.")
            chart = map_chart(
                job.stored, np.min([each.least_pct for each in normal], axis=0), caption, marked
            )
        yield LevelsView(levels, chart, [each["name"] for each in attachment.get("states", ())])
