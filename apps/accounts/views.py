"""What administrators do with users, companies and the operator's rules."""

from functools import partial

from django.contrib import messages
from django.db.models import Prefetch
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_POST

from apps.accounts import services
from apps.accounts.access import SignedInRequest, allow
from apps.accounts.forms import CompanyForm, PolicyForm, UserForm
from apps.accounts.models import Company, Policy, Role, User
from apps.accounts.selectors import open_staff_invitations, waiting_companies
from apps.core.pages import edit_page


@allow(Role.ADMINISTRATOR)
@require_GET
def users(request: SignedInRequest) -> HttpResponse:
    """List the users, the companies, and those companies that wait to be admitted."""
    context = {
        "users": User.objects.select_related("company"),
        "companies": Company.objects.prefetch_related(Prefetch("users", User.objects.only("company"))),
        "waiting": waiting_companies(),
        "invitations": open_staff_invitations(now=timezone.now()),
    }
    return render(request, "accounts/users.html", context)


@allow(Role.ADMINISTRATOR)
def edit_user(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    """Show and save the form that adds or changes a user."""
    user = None if pk is None else get_object_or_404(User, pk=pk)
    title = user.name if user else _("New user")
    return edit_page(request, partial(UserForm, editor=request.user), user, title=title, back="users")


@allow(Role.ADMINISTRATOR)
def edit_company(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    """Show and save the form that adds or changes a company."""
    company = None if pk is None else get_object_or_404(Company, pk=pk)
    title = company.name if company else _("New company")
    return edit_page(request, CompanyForm, company, title=title, back="users")


@allow(Role.ADMINISTRATOR)
@require_POST
def admit(request: SignedInRequest, pk: int) -> HttpResponse:
    """Let a company that has registered itself submit applications."""
    company = get_object_or_404(Company, pk=pk)
    services.admit_company(company)
    messages.success(request, _("%(company)s may now submit applications.") % {"company": company})
    return redirect("setup" if request.POST.get("back") == "setup" else "users")


@allow(Role.ADMINISTRATOR)
def policy(request: SignedInRequest) -> HttpResponse:
    """Show and save the operator's rules."""
    return edit_page(request, PolicyForm, Policy.objects.first(), title=_("Rules"), back="policy")
