"""Access is denied unless a view names who may use it."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.contrib import messages
from django.contrib.auth import logout
from django.contrib.auth.middleware import get_user
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.db import Error as DatabaseError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import translation
from django.utils.cache import patch_cache_control
from django.utils.deprecation import MiddlewareMixin

from apps.accounts.models import User
from apps.accounts.second_factor import skipped_second_factor
from apps.accounts.selectors import lacks_second_factor
from apps.core.language import django_code
from apps.core.resending import Cause, sending_of
from apps.core.storage import unavailable
from apps.core.uploads import check_uploads

View = TypeVar("View", bound=Callable[..., Any])

EVERYONE = "everyone"  # signed in or not
PROGRAMS = "programs"  # no session is read: the view is public, or checks a token itself


class SignedInRequest(HttpRequest):
    """The request that a view gets once the middleware has let a signed-in user through."""

    user: User


def allow(*roles: str, without_second_factor: bool = False) -> Callable[[View], View]:
    """Return a decorator that names who may use a view: some roles, `EVERYONE` or `PROGRAMS`.

    `without_second_factor` also lets staff in who still have to set up the two-factor login that the operator
    requires.
    """

    def mark(view: View) -> View:
        vars(view).update(allowed_roles=frozenset(roles), without_second_factor=without_second_factor)
        return view

    return mark


class AccessMiddleware(MiddlewareMixin):
    """Lets a request reach its view only if `allow` has named the user's role."""

    def process_view(self, request: HttpRequest, view: Callable[..., Any], *_: Any) -> HttpResponse | None:
        """Return the answer that refuses the request, or None to let the view run."""
        if PROGRAMS in getattr(view, "allowed_roles", ()):
            return None
        sending = sending_of(request)
        # Django's CSRF middleware sets this when it accepts a request, and not for a view that is exempt.
        if sending and getattr(request, "csrf_processing_done", False):
            sending.open()
        try:
            request.user = get_user(request)  # the user itself, since each use of the lazy one is slow
            _speak_the_users_language(request)
            _end_session_without_second_factor(request)
            refusal = _refusal(request, view)
            if refusal:
                return refusal
            check_uploads(request)
            return sending.refuse_repeat() if sending else None
        except (DatabaseError, OSError) as error:
            return unavailable(error)

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        """Keep shared caches from storing the answer, since it may be meant for one user."""
        patch_cache_control(response, private=True, no_cache=True)
        return response


def _speak_the_users_language(request: HttpRequest) -> None:
    if isinstance(request.user, User) and request.user.language:
        translation.activate(django_code(request.user.language))


def _end_session_without_second_factor(request: HttpRequest) -> None:
    """Sign out a session that has given no code although its user has a second factor.

    This runs before public pages too, so that no view ever takes such a session for its user.
    """
    if isinstance(request.user, User) and skipped_second_factor(request, request.user):
        logout(request)
        messages.info(request, translation.gettext("Your account uses two-factor login. Sign in again."))


def _refusal(request: HttpRequest, view: Callable[..., Any]) -> HttpResponse | None:
    """Return the answer for someone who must first sign in or set up a second factor, or else None.

    Raises `PermissionDenied` for a user whose role is not allowed.
    """
    allowed = getattr(view, "allowed_roles", ())
    if EVERYONE in allowed:
        return None
    # A redirect would put another page into the middle of a half-filled form.
    is_part_of_a_page = "HX-Request" in request.headers
    if not isinstance(request.user, User):
        return HttpResponse(status=401) if is_part_of_a_page else _ask_to_sign_in(request)
    if request.user.role not in allowed:
        raise PermissionDenied
    if getattr(view, "without_second_factor", False) or not lacks_second_factor(request.user):
        return None
    if is_part_of_a_page:
        return HttpResponse(status=401)
    messages.info(request, translation.gettext("The operator requires two-factor login of its staff."))
    return redirect("mfa_activate_totp")


def _ask_to_sign_in(request: HttpRequest) -> HttpResponse:
    """Lead to the sign-in page, or keep a form that has waited out an outage while its session ended."""
    sending = sending_of(request)
    if sending and sending.ticket:
        return HttpResponse(sending.page(Cause.SIGNED_OUT), status=403)
    return redirect_to_login(request.get_full_path())
