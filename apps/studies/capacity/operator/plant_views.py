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
from apps.studies.capacity.operator.plant_forms import PlantForm, QuestionForm, label_of, prefix_of
from apps.studies.capacity.operator.settings_views import posted
from apps.studies.capacity.plants import plants_that_count, with_their_names
from apps.studies.capacity.settling import Question
from apps.studies.capacity.sites import sites_that_may_count_twice

QUESTIONS_ON_A_PAGE = 10  # each can list every feed of the area


@allow(Role.ENGINEER)
def plants(request: SignedInRequest, pk: int) -> HttpResponse:
    """List what is unsettled in an area, and all that counts there. Posting settles any number of points."""
    area = get_object_or_404(SupplyArea, pk=pk)
    questions = settling.questions_in(area)
    first = _first_question(request, len(questions))
    forms = [QuestionForm(posted(request), each) for each in _asked(request, questions, first)]
    if request.method == "POST" and all(form.is_valid() for form in forms):
        answers = [answer for form in forms for answer in form.answers()]
        settling.settle(area, answers, user=request.user, now=timezone.now())
        if answers:
            messages.success(request, _("Saved."))
        return redirect("capacity-plants", area.pk)
    page = page_of_list(plants_that_count(area)[::-1], request)
    in_effect = SettingsInEffect(area)
    removed = Reservation.objects.filter(point__area=area, removed_at__isnull=False).order_by("-removed_at")
    context = {
        "area": area,
        "is_on": is_on(area),
        "forms": forms,
        "asked": _with_named_plants(forms),
        "question_count": len(questions),
        "further_questions": _where_further_questions_begin(first, len(questions)),
        "has_errors": any(form.errors for form in forms),
        "need_a_bus": settling.points_that_need_a_bus(area) if area.network else [],
        "twice": sites_that_may_count_twice(area),
        "standing": _standing_answers(area),
        "page": page,
        "rows": [
            (each, _notes_on(each, in_effect), removals.may_be_removed(each))
            for each in with_their_names(page.rows)
        ],
        "removed": removed.select_related("removed_by", *NAMES_OF_PLANTS),
    }
    return render(request, "studies/capacity/operator/plants.html", context)


def _first_question(request: SignedInRequest, count: int) -> int:
    """The place in the list of the first question on the page, as `?questions=` gives it."""
    starts = {str(start): start for start in range(0, count, QUESTIONS_ON_A_PAGE)}
    return starts.get(request.GET.get("questions", ""), 0)


def _where_further_questions_begin(first: int, count: int) -> int:
    """The place of the next page's first question. After the last page, the first follows."""
    return first + QUESTIONS_ON_A_PAGE if first + QUESTIONS_ON_A_PAGE < count else 0


def _asked(request: SignedInRequest, questions: list[Question], first: int) -> list[Question]:
    """The questions on the page. Those that a posted form holds count too, since the list may have moved."""
    posted_prefixes = {name.partition("-")[0] for name in request.POST}
    return [
        question
        for place, question in enumerate(questions)
        if first <= place < first + QUESTIONS_ON_A_PAGE or prefix_of(question) in posted_prefixes
    ]


def _with_named_plants(forms: list[QuestionForm]) -> list[tuple[QuestionForm, list[Reservation]]]:
    """Each form with the plants that it asks about, whose names are loaded together."""
    all_plants = [plant for form in forms for plant in form.question.plants]
    named = {plant.pk: plant for plant in with_their_names(all_plants)}
    return [(form, [named[plant.pk] for plant in form.question.plants]) for form in forms]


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
