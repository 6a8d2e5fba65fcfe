"""What an engineer sees of an assessment in a network."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.utils.translation import gettext as _

from apps.assessments.abridging import LISTED_AFFECTED, AbridgedLevels, AbridgedReport
from apps.core.charts import Chart
from apps.networks.buses import label_of
from apps.networks.models import Survey
from apps.networks.selectors import is_large
from apps.studies.ripple.levels.charts import map_chart
from engine import Report
from engine.propagation.face import NetworkSurvey, Unserved
from engine.report.face import NetworkLevels


@dataclass(frozen=True)
class MapView:
    """The map of the levels at one frequency, and the buses that are not served. Both need a survey."""

    chart: Chart | None
    unserved: Unserved | None


@dataclass(frozen=True)
class LevelsView:
    """What the page shows of the levels at one frequency. `states` names the abnormal switching states."""

    levels: NetworkLevels
    map: MapView | None  # None for a large network or report, where the page fetches it: see `large_maps`
    states: list[str]
    listed: int = LISTED_AFFECTED

    @property
    def affected_count(self) -> int:
        """The number of all affected buses, listed or not."""
        levels = self.levels
        return levels.affected_count if isinstance(levels, AbridgedLevels) else len(levels.affected)

    @property
    def shown(self) -> list[tuple[str, Any]]:
        """The affected buses that are listed on the page, each after its label."""
        return [(label_of(each.bus, each.name), each) for each in self.levels.affected[: self.listed]]


def levels_views(case: Mapping[str, Any], report: Report) -> Iterator[LevelsView]:
    """A view of the report's levels at each ripple frequency."""
    operation = case["grid"]["network"]
    is_drawn_at_once = not isinstance(report, AbridgedReport) and not is_large(operation["version"])
    job = survey_behind(case, report) if is_drawn_at_once else None
    states = [each["name"] for each in operation.get("states", ())]
    for levels in report.network or ():
        yield LevelsView(levels, map_view(case, levels, job) if is_drawn_at_once else None, states)


def map_view(case: Mapping[str, Any], levels: NetworkLevels, job: Survey | None) -> MapView:
    """The map of these levels. `job` is what `survey_behind` gives."""
    if job is None or job.stored is None:
        return MapView(None, None)
    return MapView(_map_of(levels, job.stored, job.unserved, case["grid"]["network"]["bus"]), job.unserved)


def survey_behind(case: Mapping[str, Any], report: Report) -> Survey | None:
    """A survey with the buses of this report, which says where to draw them and which others there are."""
    operation = case["grid"]["network"]
    surveys = Survey.objects.filter(version=operation["version"], result__isnull=False)
    # The area's transmitter may have moved since, and would then serve other buses.
    transmitter = operation["transmitter_bus"]
    bases = surveys.values_list("pk", "basis")
    fitting = [pk for pk, basis in bases if basis["operation"]["transmitter_bus"] == transmitter]
    job = surveys.filter(pk__in=fitting).last()
    if job and job.stored and all(_normal(each)[0].buses == job.stored.ids for each in report.network or ()):
        return job
    return None


def _normal(levels: NetworkLevels) -> list[Any]:
    """The levels in the situations of the normal switching state."""
    return [each for each in levels.situations if not each.situation.state]


def _map_of(
    levels: NetworkLevels, survey: NetworkSurvey, unserved: Unserved | None, applicants_bus: str
) -> Chart:
    """The map of the least levels in the normal state."""
    least_pct = np.min([each.least_pct for each in _normal(levels)], axis=0)
    marked = {_("Affected"): {each.bus for each in levels.affected}, _("Applicant"): {applicants_bus}}
    caption = _("The least level with the installation, in the normal state.")
    return map_chart(survey, unserved, least_pct, caption, marked)
