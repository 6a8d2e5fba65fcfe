"""The pages on which an engineer says how imported sites count."""

from collections.abc import Sequence

from django.contrib import messages
from django.db.models import Prefetch, Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.accounts.access import SignedInRequest, allow
from apps.accounts.models import Role
from apps.core.paging import page_of
from apps.core.text import has_control_characters
from apps.grid.models import Reservation, SupplyArea
from apps.installations.models import Installation
from apps.studies.capacity import fingerprints, sites
from apps.studies.capacity.operator.settings_forms import CHANGED_MEANWHILE
from apps.studies.capacity.operator.site_forms import OverlapForm, PlacingForm
from apps.studies.capacity.selectors import open_sites, sites_of

_LONGEST_SEARCH = 200


@allow(Role.ENGINEER)
def site_list(request: SignedInRequest, pk: int) -> HttpResponse:
    """List an area's imported sites. Posting says of several open ones that the grid's data hold them."""
    area = get_object_or_404(SupplyArea, pk=pk)
    # A site that is placed and has changed since needs a look of its own, or its power would vanish unseen.
    placed = sites.standing_placements().exclude(reservation=None)
    unplaced = open_sites(area).exclude(pk__in=placed.values("site")).order_by("pk")
    listed = list(unplaced.values_list("pk", "point", "contracted_kva"))
    seen = fingerprints.of(repr(listed))  # as one text, since there can be 100,000
    if request.method == "POST":
        _mark(request, area, listed, seen)
        return redirect("capacity-sites", area.pk)
    search = request.GET.get("q", "").strip()[:_LONGEST_SEARCH]
    tab = "" if search else request.GET.get("show", "open")
    shown = _found(area, search) if search else _in_tab(area, tab)
    standing = Prefetch("placements", sites.standing_placements(), to_attr="standing")
    page = page_of(shown.select_related("point").prefetch_related(standing).order_by("name", "pk"), request)
    open_on_page = open_sites(area).filter(pk__in=[site.pk for site in page.rows])
    context = {
        "area": area,
        "page": page,
        "tab": tab,
        "search": search,
        "open_ids": set(open_on_page.values_list("pk", flat=True)),
        "unplaced_count": len(listed),
        "seen": seen,
    }
    return render(request, "studies/capacity/operator/sites.html", context)


def _mark(request: SignedInRequest, area: SupplyArea, listed: Sequence[sites.ListedSite], seen: str) -> None:
    """Mark the ticked sites, or all, unless the list has changed since the engineer saw it."""
    if request.POST.get("seen") != seen:
        messages.error(request, CHANGED_MEANWHILE)
        return
    ticked = set(request.POST.getlist("site"))
    chosen = listed if "all" in request.POST else [site for site in listed if str(site[0]) in ticked]
    if not chosen:
        messages.error(request, _("Tick at least one site."))
        return
    sites.mark_listed(area, chosen, user=request.user, now=timezone.now())
    messages.success(request, _("Saved."))


def _in_tab(area: SupplyArea, tab: str) -> QuerySet[Installation]:
    standing = sites.standing_placements()
    if tab == "placed":
        return Installation.objects.filter(
            pk__in=standing.filter(reservation__point__area=area).values("site")
        )
    if tab == "held":
        return Installation.objects.filter(
            point__area=area, pk__in=standing.filter(reservation=None).values("site")
        )
    return open_sites(area)


def _found(area: SupplyArea, search: str) -> QuerySet[Installation]:
    """The sites of this area, or of none, whose name, street or number holds the text."""
    if has_control_characters(search, several_lines=False):
        return Installation.objects.none()
    fits = Q(name__icontains=search) | Q(street__icontains=search) | Q(operator_key__icontains=search)
    return sites_of(area).filter(fits)


@allow(Role.ENGINEER)
def site(request: SignedInRequest, pk: int, site_pk: int) -> HttpResponse:
    """Show how one site counts. Posting places it in this area, takes it away, or says what holds it."""
    area = get_object_or_404(SupplyArea, pk=pk)
    found = get_object_or_404(sites_of(area).select_related("point"), pk=site_pk)
    placement = sites.standing_placements().filter(site=found).first()
    placed = placement.reservation if placement else None
    action = request.POST.get("action")
    placing = PlacingForm(request.POST if action == "place" else None, area, found, placed)
    overlap = OverlapForm(request.POST if action == "overlap" else None, placed) if placed else None
    if _carry_out(request, found, placed, placing, overlap):
        messages.success(request, _("Saved."))
        return redirect("capacity-site", area.pk, found.pk)
    context = {
        "area": area,
        "site": found,
        "placement": placement,
        "has_changed": placement and open_sites(area).filter(pk=found.pk).exists(),
        "placing": placing,
        "overlap": overlap,
    }
    return render(request, "studies/capacity/operator/site.html", context)


def _carry_out(
    request: SignedInRequest,
    found: Installation,
    placed: Reservation | None,
    placing: PlacingForm,
    overlap: OverlapForm | None,
) -> bool:
    """Do what was posted, and return whether anything was done."""
    user, now = request.user, timezone.now()
    if placing.is_valid():
        sites.place_site(found, **placing.cleaned_data, user=user, now=now)
    elif placed and overlap and overlap.is_valid():
        sites.state_overlap(placed, overlap.chosen(), user=user, now=now)
    elif request.POST.get("action") == "held":
        sites.mark_as_in_the_data([found], user=user, now=now)
    elif request.POST.get("action") == "take_away":
        sites.take_away(found, user=user, now=now)
    else:
        return False
    return True
