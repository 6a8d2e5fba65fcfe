"""Issuing tokens, and checking the token of a call."""

import secrets
from collections.abc import Iterable
from datetime import datetime, timedelta

from django.conf import settings
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.db.models import QuerySet

from apps.accounts.backends import may_sign_in
from apps.accounts.models import User
from apps.accounts.selectors import lacks_second_factor
from apps.api.models import Scope, Token
from apps.api.problems import ProblemError
from apps.core.keys import hashed
from apps.core.prepared import prepared

USUAL_DAYS = 365
MOST_DAYS = 730
# Written out, since each call runs it, and Django would take longer to build it than the database to run it.
_COUNT_CALL = """
UPDATE api_token SET
    calls = CASE WHEN minute < %(minute)s THEN 1 ELSE calls + 1 END,
    minute = CASE WHEN minute < %(minute)s THEN %(minute)s ELSE minute END,
    last_used_at = %(now)s
WHERE id = %(id)s AND (minute < %(minute)s OR calls < %(most)s)
"""


def scopes_for(user: User) -> list[Scope]:
    """The scopes that this user's tokens can have. Only engineers decide."""
    if user.is_engineer:
        return list(Scope)
    if user.is_admitted:
        return [each for each in Scope if each != Scope.DECIDE]
    return []


def issue_token(user: User, *, name: str, scopes: Iterable[str], days: int, now: datetime) -> str:
    """Store a new token, and return its key. Only the key's hash is kept, so it cannot be shown again."""
    allowed = scopes_for(user)
    if not allowed or not set(scopes) <= set(allowed):
        raise PermissionDenied
    key = "grv_" + secrets.token_urlsafe(32)
    user.tokens.create(
        name=name,
        key_hash=hashed(key),
        hint=key[:8],
        scopes=sorted(scopes),
        created_at=now,
        expires_at=now + timedelta(days=days),
    )
    return key


def revoke_token(token: Token, *, now: datetime) -> None:
    """End a token for good. One that is revoked already keeps that time."""
    token.revoked_at = token.revoked_at or now
    token.save(update_fields=["revoked_at"])


def tokens_for(user: User) -> QuerySet[Token]:
    """The tokens that a user may see and revoke: an administrator all, and an engineer their own.

    Installers see their colleagues' too, so that a company can revoke the token of someone who is away.
    """
    tokens = Token.objects.select_related("user__company").order_by("-pk")
    if user.is_installer:
        return tokens.filter(user__company=user.company_id)
    return tokens if user.is_administrator else tokens.filter(user=user)


def live_token(key: str, *, now: datetime) -> Token | None:
    """The token with this key, or None if it is unknown, expired or revoked, or its user is blocked."""
    token = _unexpired.first(hashed(key), now)
    return token if token and may_sign_in(token.user) else None


@prepared
def _unexpired(key_hash: str, now: datetime) -> QuerySet[Token]:
    tokens = Token.objects.filter(key_hash=key_hash, revoked_at=None, expires_at__gt=now)
    return tokens.select_related("user__company")


def check_second_factor(token: Token, scope: Scope) -> None:
    """Refuses to sign for a user who is locked out of the pages for lacking a second factor.

    The other scopes keep working, so that switching the rule on does not cut a CRM off.
    """
    if scope == Scope.DECIDE and lacks_second_factor(token.user):
        detail = (
            "The operator requires two-factor login, and this token's user has not set it up. "
            "The token can decide once they have signed in and done so."
        )
        raise ProblemError(403, "second_factor_required", detail)


def count_call(token: Token, *, now: datetime) -> bool:
    """Count a call against the token's rate, and return False if this minute's calls are used up.

    It is one statement, so that parallel calls all count.
    """
    values = {
        "id": token.pk,
        "minute": int(now.timestamp() // 60),
        "most": settings.API_CALLS_PER_MINUTE,
        "now": connection.ops.adapt_datetimefield_value(now),
    }
    with connection.cursor() as cursor:
        cursor.execute(_COUNT_CALL, values)
        return bool(cursor.rowcount)
