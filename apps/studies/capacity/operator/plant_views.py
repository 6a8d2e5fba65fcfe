"""The pages on which an engineer settles which feeds the approved plants and placed sites load."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.paging import page_of_list
from apps.grid.built_plants import physical_plants
from apps.grid.models import ConnectionPoint, Reservation, SupplyArea
from apps.grid.selectors import NAMES_OF_PLANTS
from apps.studies.capacity import removals, settling
from apps.studies.capacity.cases import is_on
from apps.studies.capacity.in_effect import SettingsInEffect
from apps.studies.capacity.operator.plant_forms import PlantForm, QuestionForm, label_of
from apps.studies.capacity.operator.settings_views import posted
from apps.studies.capacity.plants import plants_that_count
from apps.studies.capacity.sites import sites_that_may_count_twice


@allow(Role.ENGINEER)
def plants(request: SignedInRequest, pk: int) -> HttpResponse:
    """List what is unsettled in an area, and all that counts there. Posting settles any number of points."""
    area = get_object_or_404(SupplyArea, pk=pk)
    forms = [QuestionForm(posted(request), question) for question in settling.questions_in(area)]
    if request.method == "POST" and all(form.is_valid() for form in forms):
        answers = [answer for form in forms for answer in form.answers()]
        settling.settle(area, answers, user=request.user, now=timezone.now())
        if answers:
            messages.success(request, _("Saved."))
        return redirect("capacity-plants", area.pk)
    page = page_of_list(plants_that_count(area, with_names=True)[::-1], request)
    in_effect = SettingsInEffect(area)
    removed = Reservation.objects.filter(point__area=area, removed_at__isnull=False).order_by("-removed_at")
    context = {
        "area": area,
        "is_on": is_on(area),
        "forms": forms,
        "has_errors": any(form.errors for form in forms),
        "need_a_bus": settling.points_that_need_a_bus(area) if area.network else [],
        "twice": sites_that_may_count_twice(area),
        "standing": _standing_answers(area),
        "page": page,
        "rows": [(each, _notes_on(each, in_effect), removals.may_be_removed(each)) for each in page.rows],
        "removed": removed.select_related("removed_by", *NAMES_OF_PLANTS),
    }
    return render(request, "studies/capacity/operator/plants.html", context)


def _notes_on(plant: Reservation, in_effect: SettingsInEffect) -> list[str]:
    """Why a plant still counts, and how it counts otherwise than its application describes it."""
    notes = list(in_effect.departures_of(plant))
    if removals.may_be_removed(plant):
        return [_("It was built under an earlier approval, and counts until it has been removed."), *notes]
    if plant.is_built and plant.decision.application.is_open:
        beside = _(
            "It is built. It counts beside its application's revision, unless that is for the same site and "
            "point, and lists at least its generation and its demand."
        )
        return [beside, *notes]
    return notes


def _standing_answers(area: SupplyArea) -> list[dict[str, object]]:
    """For each point with answers for all its plants: what those load, and the latest of the answers."""
    return [
        {
            "source": source,
            "loaded": [label_of(target) for target, answer in answers.items() if answer.loads],
            "latest": max(answers.values(), key=lambda answer: answer.pk),
        }
        for source, answers in settling.standing_answers(area).items()
    ]


@allow(Role.ENGINEER)
def plant(request: SignedInRequest, pk: int) -> HttpResponse:
    """Show which feeds one plant loads, and who has said so. Posting changes that."""
    found = get_object_or_404(Reservation.objects.select_related("point__area"), pk=pk)
    form = PlantForm(posted(request), found)
    if form.is_valid():
        settling.settle(found.point.area, form.answers(), user=request.user, now=timezone.now())
        messages.success(request, _("Saved."))
        return redirect("capacity-plants", found.point.area_id)
    counts = physical_plants(found.point.area).filter(pk=found.pk).exists()
    context = {"plant": found, "form": form, "counts": counts}
    return render(request, "studies/capacity/operator/plant.html", context)


@allow(Role.ENGINEER)
@require_POST
def removal(request: SignedInRequest, pk: int) -> HttpResponse:
    """Say that a built plant has been removed, or take that back."""
    found = get_object_or_404(Reservation.objects.select_related("point"), pk=pk)
    if "removed" not in request.POST:
        removals.take_back(found)
    elif removals.mark_as_removed(found, user=request.user, now=timezone.now()):
        messages.success(request, _("Saved."))
    else:
        messages.error(request, _("Only a built plant whose approval has ended can be marked as removed."))
    return redirect("capacity-plants", found.point.area_id)


@allow(Role.ENGINEER)
@require_POST
def take_back(request: SignedInRequest, pk: int) -> HttpResponse:
    """End the answers that hold for all plants at a point."""
    source = get_object_or_404(ConnectionPoint, pk=pk)
    settling.take_back_standing_answers(source, user=request.user, now=timezone.now())
    return redirect("capacity-plants", source.area_id)
