from datetime import datetime

from allauth.mfa.models import Authenticator
from django.db.models import Q, QuerySet

from apps.accounts.models import Company, Invitation, Policy, Role, User
from apps.core.keys import hashed
from apps.core.prepared import prepared


def second_factor_since(user: User) -> datetime | None:
    """Return when the user set up the authenticator app that they use, or None if they use none."""
    return _set_up_times.first(user.pk)


@prepared
def _set_up_times(user_id: int) -> QuerySet[Authenticator, datetime]:
    authenticators = Authenticator.objects.filter(user=user_id, type=Authenticator.Type.TOTP).order_by("pk")
    return authenticators.values_list("created_at", flat=True)  # type: ignore[no-any-return]


def has_second_factor(user: User) -> bool:
    """Return whether the user has set up an authenticator app."""
    return second_factor_since(user) is not None


def second_factor_mark(user: User) -> str:
    """Return a text that changes with the user's second factor, for keys that must not outlast that."""
    since = second_factor_since(user)
    return since.isoformat() if since else ""


def lacks_second_factor(user: User) -> bool:
    """Return whether the operator requires a second factor of this user, who has none yet."""
    return not user.is_installer and Policy.current().staff_need_two_factors and not has_second_factor(user)


def active(role: Role) -> QuerySet[User]:
    """Return the users of a role who are not switched off."""
    return User.objects.filter(role=role, is_active=True)


def open_invitation(key: str, *, now: datetime) -> Invitation | None:
    """Return the invitation with this key, or None if it can no longer be accepted."""
    return _open_invitations(now).filter(key_hash=hashed(key)).first()


def open_staff_invitations(*, now: datetime) -> QuerySet[Invitation]:
    """Return the invitations of engineers and administrators that can still be accepted."""
    return _open_invitations(now).filter(company=None).order_by("email")


def _open_invitations(now: datetime) -> QuerySet[Invitation]:
    """Those that are unexpired and for a new address, and for staff only while their host may invite."""
    may_invite = Q(company__isnull=False) | Q(host__in=active(Role.ADMINISTRATOR))
    unexpired = Invitation.objects.filter(may_invite, expires_at__gt=now)
    return unexpired.exclude(email__in=User.objects.values("email"))


def waiting_companies() -> QuerySet[Company]:
    """Return the companies that wait to be admitted, and have a user whose address is confirmed."""
    waiting = Company.objects.filter(
        admitted=False, users__is_active=True, users__emailaddress__verified=True
    )
    return waiting.distinct().prefetch_related("users")
