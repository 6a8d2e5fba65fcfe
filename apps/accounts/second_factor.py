"""A second factor belongs to each sign-in: a session must itself have given a code."""

import time
from typing import Any

from allauth.account.authentication import get_authentication_records
from allauth.mfa.signals import authenticator_added
from django.dispatch import receiver
from django.http import HttpRequest

from apps.accounts.models import User
from apps.accounts.selectors import second_factor_since

_SET_UP_AT = "second_factor_set_up_at"


def skipped_second_factor(request: HttpRequest, user: User) -> bool:
    """Return whether the user has a second factor for which this session has given no code.

    A code from before the factor was set up came from an earlier device, and does not count.
    """
    since = second_factor_since(user)
    if since is None:
        return False
    records = get_authentication_records(request, user)
    codes_given_at = [record["at"] for record in records if record["method"] == "mfa"]
    codes_given_at.append(request.session.get(_SET_UP_AT, 0))
    return bool(max(codes_given_at) < since.timestamp())


@receiver(authenticator_added)
def _note_the_first_code(request: HttpRequest, authenticator: Any, **details: Any) -> None:
    """Note in the session that it gave a code to set the app up. The library keeps no record of that."""
    if authenticator.type == authenticator.Type.TOTP:
        request.session.cycle_key()  # so that a copy of the earlier cookie gains nothing
        request.session[_SET_UP_AT] = time.time()
