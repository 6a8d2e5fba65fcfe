"""What the page of a network shows of a survey's levels."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.template.loader import render_to_string
from django.utils.translation import gettext as _

from apps.accounts.models import Role
from apps.downloads.orders import PageOrder
from apps.networks.buses import label_of
from apps.networks.models import Survey
from apps.studies.ripple.levels import charts, workbooks
from apps.studies.ripple.levels.unserved import counts_by_reason, unserved_buses
from engine.progress import begin
from engine.propagation.face import Levels, NetworkSurvey, Unserved

_LISTED = 25
_LISTED_UNSERVED = 200


@dataclass(frozen=True)
class Overview(PageOrder):
    """The parts of the page, as HTML, that show a finished survey at one of its frequencies."""

    roles = (Role.ADMINISTRATOR, Role.ENGINEER)

    survey_id: int
    frequency: int  # its place in the survey's list

    def may_be_about(self, application_ids: Collection[int]) -> bool:
        return False

    def context(self) -> dict[str, Any]:
        begin(_("Reading the data"))
        job = Survey.objects.get(pk=self.survey_id)
        survey, unserved = job.found, job.unserved
        if survey is None or unserved is None:
            return {}
        begin(_("Drawing the map"))
        context = {"area": job.area} | _unserved_context(survey, unserved)
        context |= _levels_context(survey, unserved, survey.levels[self.frequency])
        names = ("verdict", "details", "unserved") if unserved.ids else ("verdict", "details")
        return {name: render_to_string(f"studies/ripple/levels/{name}.html", context) for name in names}


def _unserved_context(survey: NetworkSurvey, unserved: Unserved) -> dict[str, Any]:
    return {
        "bus_count": len(survey.ids) + len(unserved.ids),
        "unserved": unserved,
        "unserved_counts": counts_by_reason(unserved),
        "unserved_rows": list(unserved_buses(unserved, _LISTED_UNSERVED)),
    }


def _levels_context(survey: NetworkSurvey, unserved: Unserved, levels: Levels) -> dict[str, Any]:
    """What the page shows of the levels at one frequency. It lists the buses nearest to a limit."""
    lowest = np.minimum(levels.light_pct, levels.heavy_pct)
    highest = np.array(levels.greatest_pct or np.maximum(levels.light_pct, levels.heavy_pct))
    # The ratio to the nearer limit, which is below 1 at a bus outside its limits.
    margin = np.minimum(lowest / levels.least_pct, levels.most_pct / np.maximum(highest, 1e-9))
    outside = {survey.ids[n] for n in np.flatnonzero(margin < 1)}
    caption = _("The lower of the levels at light and heavy load, in the normal state.")
    return {
        "survey": survey,
        "levels": levels,
        "lowest": lowest.min(),
        "highest": highest.max(),
        "outside": len(outside),
        "is_in_doubt": any(each.doubts for each in survey.levels),
        "holds": not (
            outside or levels.doubts or any(levels.outside_in_states) or unserved.may_have_customers
        ),
        "states": list(zip(survey.states, levels.outside_in_states, strict=True)),
        "charts": [
            charts.map_chart(survey, unserved, lowest, caption, {_("Outside its limits"): outside}),
            charts.distance_chart(survey, levels),
        ],
        "kvar_headings": workbooks.kvar_headings() if levels.kvar else [],
        "rows": [_listed_bus(survey, levels, row) for row in np.argsort(margin, kind="stable")[:_LISTED]],
    }


def _listed_bus(survey: NetworkSurvey, levels: Levels, row: int) -> dict[str, Any]:
    figures = [survey.kv[row], survey.km[row], levels.light_pct[row], levels.heavy_pct[row]]
    if levels.kvar:
        figures += levels.kvar[row]
    return {"id": survey.ids[row], "label": label_of(survey.ids[row], survey.names[row]), "figures": figures}
