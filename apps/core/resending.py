"""A form that met an outage can be sent again, and is never carried out twice without a warning.

The page that keeps the form carries a ticket, which is spent when the form arrives. For an hour after
that, the same fields from the same user get the warning without a ticket too, since a browser's Back button
can repeat the first attempt.
"""

import json
import re
import secrets
from contextlib import suppress
from enum import StrEnum

from django.core.cache import cache
from django.db import Error as DatabaseError
from django.db import OperationalError
from django.http import HttpRequest, HttpResponse
from django.utils.crypto import salted_hmac

from apps.core.kept_form import chosen_files, kept_fields, kept_form_page, typed_secrets
from apps.core.writes import WriteWatch

TICKET_FIELD = "resend-ticket"
CHECKED_FIELD = "resend-checked"  # the user has made sure that the form was not carried out
_TICKET_SECONDS = 30 * 86_400  # longer than a session lasts
_REPEAT_SECONDS = 3600


class Cause(StrEnum):
    """Why a form comes back to its user. `kept_form.html` has a text for each."""

    OUTAGE = "outage"
    SERVER_ERROR = "server_error"
    SIGNED_OUT = "signed_out"
    SENT_BEFORE = "sent_before"


class Sending:
    """One arrival of a form that a browser has sent as a whole page.

    `StorageMiddleware` begins and closes it. In between, `AccessMiddleware` opens it and asks whether it is a
    repeat.
    """

    def __init__(self, request: HttpRequest) -> None:
        self.request = request
        self.writes = WriteWatch()
        self.is_genuine = False  # whether it has passed the CSRF check
        self.ticket = ""
        self._was_checked = False
        self._has_spent_ticket = False
        self._fingerprint = ""

    def open(self) -> None:
        """Take the kept page's own fields out of the form. Call this once the CSRF check has passed."""
        self.is_genuine = True
        if TICKET_FIELD not in self.request.POST:
            return
        fields = self.request.POST.copy()
        ticket = fields.pop(TICKET_FIELD)[-1]
        self.ticket = ticket if re.fullmatch("[0-9a-f]{32}", ticket) else _new_ticket()
        self._was_checked = bool(fields.pop(CHECKED_FIELD, None))
        self.request.POST = fields  # type: ignore[assignment]

    def refuse_repeat(self) -> HttpResponse | None:
        """Return the warning if this form was carried out before. Otherwise spend its ticket, if any."""
        self._fingerprint = _fingerprint(self.request)
        is_repeat = bool(self._fingerprint) and not self._was_checked and cache.has_key(self._fingerprint)
        if not is_repeat and self.ticket:
            is_repeat = not self._spend_ticket()
        if not is_repeat:
            return None
        return HttpResponse(self._page(Cause.SENT_BEFORE, _new_ticket(), must_check=True), status=409)

    def page(self, cause: Cause) -> str:
        """Return the HTML of the page that keeps this form, so that it can be sent again."""
        # Until it is spent, a ticket stays with its form, however often the form comes back.
        is_unspent = self.ticket and not self._has_spent_ticket
        ticket = self.ticket if is_unspent else _new_ticket()
        return self._page(cause, ticket, must_check=self.writes.may_have_written)

    def close(self) -> None:
        """Remember a form that was sent again, or give its ticket back if it changed nothing."""
        if not self._has_spent_ticket:
            return
        with suppress(DatabaseError):  # the answer stands, and so does the spent ticket
            if not self.writes.may_have_written:
                cache.delete(self._ticket_key)
            elif self._fingerprint:
                cache.set(self._fingerprint, True, _REPEAT_SECONDS)

    @property
    def _ticket_key(self) -> str:
        return f"resend-ticket:{self.ticket}"

    def _spend_ticket(self) -> bool:
        """Store the ticket as spent, and return False if it was so already."""
        self._has_spent_ticket = cache.add(self._ticket_key, True, _TICKET_SECONDS)
        # Django's cache answers alike to a key that is taken and to a write that has failed.
        if not self._has_spent_ticket and not cache.has_key(self._ticket_key):
            raise OperationalError("The ticket of a form could not be stored.")
        return self._has_spent_ticket

    def _page(self, cause: Cause, ticket: str, *, must_check: bool) -> str:
        return kept_form_page(
            self.request, cause=cause, ticket=ticket, must_check=must_check, was_checked=self._was_checked
        )


def begin_sending(request: HttpRequest) -> Sending | None:
    """Attach a `Sending` to a request that posts a whole page, and return it.

    htmx leaves its page as it is when a request fails, so its requests need nothing kept.
    """
    if request.method == "POST" and "HX-Request" not in request.headers:
        vars(request)["sending"] = Sending(request)
    return sending_of(request)


def sending_of(request: HttpRequest) -> Sending | None:
    """Return the `Sending` that `begin_sending` has attached to the request, if any."""
    return getattr(request, "sending", None)


def _new_ticket() -> str:
    return secrets.token_hex(16)


def _fingerprint(request: HttpRequest) -> str:
    """Return a key that is the same for the same form from the same user.

    It is empty where the kept fields do not tell forms apart.
    """
    if not request.user.is_authenticated or typed_secrets(request):
        return ""
    content = [request.user.pk, request.get_full_path(), kept_fields(request), chosen_files(request)]
    return "resent:" + salted_hmac("resent", json.dumps(content), algorithm="sha256").hexdigest()
