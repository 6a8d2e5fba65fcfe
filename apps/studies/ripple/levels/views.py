"""The levels in an area's network, and its buses as connection points."""

from typing import Any

import numpy as np
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.applications.selectors import applications_for
from apps.assessments.selectors import latest_assessment
from apps.core.language import say
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.grid.selectors import points_with_unplaced_approvals
from apps.networks import services
from apps.networks.buses import bus_list, label_of
from apps.networks.forms import FindBusForm, PointAtBusForm
from apps.networks.models import NetworkVersion
from apps.networks.selectors import VERSIONS, basis_of
from apps.reviews.selectors import shown_calculation
from apps.studies.ripple.levels import charts, workbooks
from apps.studies.ripple.levels.summary import survey_behind
from apps.studies.ripple.levels.survey import NetworkWithLimits
from apps.studies.ripple.levels.unserved import counts_by_reason, unserved_buses
from engine.case.face import FieldError
from engine.circuit.face import UnsolvableError
from engine.propagation.face import Levels, NetworkSurvey, Unserved, connectable_kvar, impedance

_LISTED = 25
_LISTED_UNSERVED = 200
_SWEEP_HZ = np.linspace(50, 2500, 197)


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def network(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show the levels in an area's network at one frequency. Posting calculates them again."""
    area = get_object_or_404(SupplyArea, pk=pk)
    if not area.network:
        return redirect("network-versions", pk)
    if request.method == "POST":
        services.queue_survey(area, now=timezone.now())
        return redirect("network", pk)
    job = area.surveys.latest("pk")
    version = _version_in_use(area)
    buses = bus_list(version)
    context = {
        "area": area,
        "job": job,
        "version": version,
        "transmitter": buses.label(area.network["transmitter_bus"]),
        "stale": job.basis != basis_of(area),
        "points": [(point, buses.label(point.bus)) for point in area.points.exclude(bus="")],
        "unplaced_points": points_with_unplaced_approvals(area),
        "find_bus": FindBusForm(None, version, typed=request.GET.get("id")),
        "point_to_attach": _point_to_attach(request, area),
    }
    if job.found and job.unserved:
        by_number = {str(number): levels for number, levels in enumerate(job.found.levels)}
        chosen = by_number.get(request.GET.get("frequency", ""), job.found.levels[0])
        context |= _levels_context(job.found, job.unserved, chosen)
        context |= _unserved_context(job.found, job.unserved)
    return render(request, "studies/ripple/levels/network.html", context)


def _version_in_use(area: SupplyArea) -> NetworkVersion:
    return VERSIONS.get(pk=(area.network or {})["version"])


def _point_to_attach(request: SignedInRequest, area: SupplyArea) -> ConnectionPoint | None:
    """The point for which a bus is being sought, if the visitor comes from its page."""
    return next((each for each in area.points.all() if str(each.pk) == request.GET.get("point")), None)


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


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
@require_GET
def level_table(request: SignedInRequest, pk: int) -> FileResponse:
    """Download the levels of the area's latest survey."""
    job = get_object_or_404(SupplyArea, pk=pk).surveys.order_by("pk").last()
    if job is None or job.found is None:
        raise Http404
    return FileResponse(
        workbooks.survey_table(job.found, job.unserved), as_attachment=True, filename="levels.xlsx"
    )


@allow(Role.ADMINISTRATOR, Role.ENGINEER)
def bus(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show the impedance and the connectable kvar at a bus. Posting puts a connection point at it."""
    area = get_object_or_404(SupplyArea, pk=pk, network__isnull=False)
    find_bus = FindBusForm(request.GET, _version_in_use(area))
    if not find_bus.is_valid():
        return _back_to_the_search(request, area, str(find_bus.errors["id"][0]))
    bus_id = find_bus.cleaned_data["id"]
    limited = NetworkWithLimits.on(basis_of(area))
    buses = limited.operated.network.buses
    try:
        row = limited.operated.network.bus(bus_id)
    except FieldError as error:
        return _back_to_the_search(request, area, say(error.wording))
    form = PointAtBusForm(request.POST if request.method == "POST" else None, area, request.GET.get("point"))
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
    context = {"area": area, "label": label_of(bus_id, buses.name[row]), "kv": buses.kv[row], "form": form}
    served = _bus_context(limited, row) if row in limited.operated.served[0] else {}
    return render(request, "studies/ripple/levels/bus.html", context | served)


def _back_to_the_search(request: SignedInRequest, area: SupplyArea, why: str) -> HttpResponse:
    """Lead to the network's page, with what was typed still in its input."""
    messages.error(request, why)
    kept = {name: request.GET[name] for name in ("id", "point") if request.GET.get(name)}
    return redirect(reverse("network", args=[area.pk], query=kept))


def _bus_context(limited: NetworkWithLimits, row: int) -> dict[str, Any]:
    """What the page shows of a bus that the signal reaches in the normal state."""
    operated, basis = limited.operated, limited.basis
    loads = {_("Heavy load"): 1, _("Light load"): operated.operation.light_load_pct / 100}
    curves = {
        name: np.abs(impedance(operated.equations[0], row, _SWEEP_HZ, load)) for name, load in loads.items()
    }
    why_no_kvar = None
    try:
        kvar = _connectable_kvar(limited, row)
    except UnsolvableError as error:
        kvar = []
        why_no_kvar = error.wording
    bus_id = operated.network.buses.id[row]
    return {
        "chart": charts.impedance_chart(_SWEEP_HZ, curves, basis["ripple_hz"]),
        "short_circuit_mva": operated.short_circuit_mva(row),
        "kvar_headings": workbooks.kvar_headings(),
        "kvar": kvar,
        "without_kvar": why_no_kvar,
        "cut_off_in": [each.name for each in operated.state_effects if bus_id in each.cut_off],
    }


def _connectable_kvar(limited: NetworkWithLimits, row: int) -> list[float]:
    """The kvar of each detuning that fit at a bus at all ripple frequencies; none if a level is not given."""
    operated, basis = limited.operated, limited.basis
    if not basis["sent_pct"] or not basis["operate_pct"]:
        return []
    at_each_frequency = []
    for hz in basis["ripple_hz"]:
        band = limited.band(hz, operated.network.buses.kv)
        (kvar,) = connectable_kvar(operated, np.array([row]), hz, basis["sent_pct"], band)
        at_each_frequency.append(kvar)
    least: list[float] = np.min(at_each_frequency, axis=0).tolist()
    return least


@allow(Role.ENGINEER)
@require_GET
def bus_table(request: SignedInRequest, pk: int) -> FileResponse:
    """Download the levels at each bus, without and with the installation of an application."""
    application = get_object_or_404(applications_for(request.user), pk=pk)
    calculation = shown_calculation(application, latest_assessment(application))
    report = calculation.report_of("ripple")
    if report is None or not report.network:
        raise Http404
    job = survey_behind(calculation.cases["ripple"], report)
    table = workbooks.assessment_table(report.network, job.unserved if job else None)
    return FileResponse(table, as_attachment=True, filename=f"{application}-buses.xlsx")
