from datetime import datetime

from allauth.mfa.models import Authenticator
from django.db.models import QuerySet

from apps.accounts.models import Invitation, Policy, Role, User
from apps.core.keys import hashed


def second_factor_since(user: User) -> datetime | None:
    """When the user set up the authenticator app that they use, or None if they use none."""
    authenticators = Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP)
    since: datetime | None = authenticators.values_list("created_at", flat=True).first()
    return since


def has_second_factor(user: User) -> bool:
    return second_factor_since(user) is not None


def second_factor_mark(user: User) -> str:
    """A text that changes with the user's second factor, for keys that must not outlast such a change."""
    since = second_factor_since(user)
    return since.isoformat() if since else ""


def lacks_second_factor(user: User) -> bool:
    return not user.is_installer and Policy.current().staff_need_two_factors and not has_second_factor(user)


def active(role: Role) -> QuerySet[User]:
    return User.objects.filter(role=role, is_active=True)


def open_invitation(key: str, *, now: datetime) -> Invitation | None:
    invitation = Invitation.objects.filter(key_hash=hashed(key), expires_at__gt=now).first()
    return None if invitation is None or User.objects.filter(email=invitation.email).exists() else invitation
