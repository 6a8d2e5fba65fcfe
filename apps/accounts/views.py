from functools import partial

from django.contrib.auth import views as auth
from django.contrib.messages.views import SuccessMessageMixin
from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse_lazy
from django.utils.translation import gettext, gettext_lazy

from apps.accounts.access import EVERYONE, SignedInRequest, allow
from apps.accounts.forms import CompanyForm, UserForm
from apps.accounts.models import Company, Role, User
from apps.core.pages import edit_page


class PasswordChange(SuccessMessageMixin, auth.PasswordChangeView):  # type: ignore[type-arg]
    template_name = "forms/page.html"
    title = gettext_lazy("Change password")
    extra_context = {"back": "home"}
    success_url = reverse_lazy("home")
    success_message = gettext_lazy("Your password is changed.")


sign_in = allow(EVERYONE)(auth.LoginView.as_view(template_name="accounts/sign_in.html"))
sign_out = allow(EVERYONE)(auth.LogoutView.as_view())
change_password = allow(*Role)(PasswordChange.as_view())


@allow(Role.ADMINISTRATOR)
def users(request: SignedInRequest) -> HttpResponse:
    context = {
        "users": User.objects.select_related("company"),
        "companies": Company.objects.annotate(user_count=Count("users")).order_by("name"),
    }
    return render(request, "accounts/users.html", context)


@allow(Role.ADMINISTRATOR)
def edit_user(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    user = None if pk is None else get_object_or_404(User, pk=pk)
    title = user.name if user else gettext("New user")
    return edit_page(request, partial(UserForm, editor=request.user), user, title=title, back="users")


@allow(Role.ADMINISTRATOR)
def edit_company(request: SignedInRequest, pk: int | None = None) -> HttpResponse:
    company = None if pk is None else get_object_or_404(Company, pk=pk)
    title = company.name if company else gettext("New company")
    return edit_page(request, CompanyForm, company, title=title, back="users")
