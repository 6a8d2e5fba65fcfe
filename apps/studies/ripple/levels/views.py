"""The levels in an area's network, and its buses as connection points."""

from typing import Any

import numpy as np
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.selectors import applications_for
from apps.assessments.selectors import latest_assessment
from apps.core.language import say
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.networks import services
from apps.networks.forms import PointAtBusForm
from apps.networks.selectors import VERSIONS, basis_of
from apps.reviews.selectors import shown_calculation
from apps.studies.ripple.levels import charts, workbooks
from apps.studies.ripple.levels.survey import NetworkWithLimits
from engine.case.face import FieldError
from engine.circuit.face import UnsolvableError
from engine.propagation.face import Levels, NetworkSurvey, connectable_kvar, impedance

_LISTED = 25
_SWEEP_HZ = np.linspace(50, 2500, 197)


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def network(request: SignedInRequest, pk: int) -> HttpResponse:
    """Posting calculates the levels again."""
    area = get_object_or_404(SupplyArea, pk=pk)
    if not area.network:
        return redirect("network-versions", pk)
    if request.method == "POST":
        services.queue_survey(area, now=timezone.now())
        return redirect("network", pk)
    job = area.surveys.latest("pk")
    context = {
        "area": area,
        "job": job,
        "version": VERSIONS.get(pk=area.network["version"]),
        "stale": job.basis != basis_of(area),
        "points": area.points.exclude(bus=""),
    }
    if job.found:
        chosen = [each for n, each in enumerate(job.found.levels) if str(n) == request.GET.get("frequency")]
        context |= _of_levels(job.found, (chosen or job.found.levels)[0])
    return render(request, "studies/ripple/levels/network.html", context)


def _of_levels(survey: NetworkSurvey, levels: Levels) -> dict[str, Any]:
    lowest = np.minimum(levels.light_pct, levels.heavy_pct)
    highest = np.array(levels.greatest_pct or np.maximum(levels.light_pct, levels.heavy_pct))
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
        "holds": not (outside or levels.doubts or any(levels.outside_in_states)),
        "states": list(zip(survey.states, levels.outside_in_states, strict=True)),
        "charts": [
            charts.map_chart(survey, lowest, caption, {_("Outside its limits"): outside}),
            charts.distance_chart(survey, levels),
        ],
        "kvar_headings": workbooks.kvar_headings() if levels.kvar else [],
        "rows": [
            {
                "id": survey.ids[n],
                "name": survey.names[n],
                "figures": [
                    survey.kv[n],
                    survey.km[n],
                    levels.light_pct[n],
                    levels.heavy_pct[n],
                    *(levels.kvar[n] if levels.kvar else ()),
                ],
            }
            for n in np.argsort(margin, kind="stable")[:_LISTED]
        ],
    }


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
@require_GET
def level_table(request: SignedInRequest, pk: int) -> FileResponse:
    job = get_object_or_404(SupplyArea, pk=pk).surveys.order_by("pk").last()
    if job is None or job.found is None:
        raise Http404
    return FileResponse(workbooks.survey_table(job.found), as_attachment=True, filename="levels.xlsx")


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def bus(request: SignedInRequest, pk: int) -> HttpResponse:
    """Posting makes it a connection point."""
    area, bus_id = (
        get_object_or_404(SupplyArea, pk=pk, network__isnull=False),
        request.GET.get("id", "").strip(),
    )
    running = NetworkWithLimits.on(basis_of(area))
    buses = running.operated.network.buses
    try:
        row = running.operated.network.bus(bus_id)
    except FieldError as error:
        messages.error(request, say(error.wording))
        return redirect("network", pk)
    form = PointAtBusForm(request.POST if request.method == "POST" else None, area)
    if form.is_valid():
        new = ConnectionPoint(
            area=area, name=form.cleaned_data["name"], grid={"nominal_kv": buses.kv[row].item()}
        )
        try:
            services.attach_point(form.cleaned_data["point"] or new, bus_id)
        except ValidationError as error:
            form.add_error(None, error)
        else:
            messages.success(request, _("The connection point now takes its feed from the network."))
            return redirect("network", pk)
    context = {"area": area, "id": bus_id, "name": buses.name[row], "kv": buses.kv[row], "form": form}
    served = _of_bus(running, row) if row in running.operated.served[0] else {}
    return render(request, "studies/ripple/levels/bus.html", context | served)


def _of_bus(running: NetworkWithLimits, row: int) -> dict[str, Any]:
    operated, basis = running.operated, running.basis
    loads = {_("Heavy load"): 1, _("Light load"): operated.operation.light_load_pct / 100}
    curves = {
        name: np.abs(impedance(operated.equations[0], row, _SWEEP_HZ, load)) for name, load in loads.items()
    }
    kvar, without_kvar = [], None
    try:
        for hz in basis["ripple_hz"] if basis["sent_pct"] and basis["operate_pct"] else ():
            band = running.band(hz, operated.network.buses.kv)
            (found,) = connectable_kvar(operated, np.array([row]), hz, basis["sent_pct"], band)
            kvar.append(found)
    except UnsolvableError as error:
        kvar, without_kvar = [], error.wording
    bus_id = operated.network.buses.id[row]
    return {
        "chart": charts.impedance_chart(_SWEEP_HZ, curves, basis["ripple_hz"]),
        "short_circuit_mva": operated.short_circuit_mva(row),
        "kvar_headings": workbooks.kvar_headings(),
        "kvar": np.min(kvar, axis=0).tolist() if kvar else [],
        "without_kvar": without_kvar,
        "cut_off_in": [each.name for each in operated.state_effects if bus_id in each.cut_off],
    }


@allow(Role.ENGINEER)
@require_GET
def bus_table(request: SignedInRequest, pk: int) -> FileResponse:
    application = get_object_or_404(applications_for(request.user), pk=pk)
    report = shown_calculation(application, latest_assessment(application)).report_of("ripple")
    if report is None or not report.network:
        raise Http404
    return FileResponse(
        workbooks.assessment_table(report.network), as_attachment=True, filename=f"{application}-buses.xlsx"
    )
