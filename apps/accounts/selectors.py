from datetime import datetime

from allauth.mfa.models import Authenticator
from django.db.models import QuerySet

from apps.accounts.models import Invitation, Policy, Role, User
from apps.core.keys import hashed


def has_second_factor(user: User) -> bool:
    return bool(Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).exists())


def lacks_second_factor(user: User) -> bool:
    return not user.is_installer and Policy.current().staff_need_two_factors and not has_second_factor(user)


def active(role: Role) -> QuerySet[User]:
    return User.objects.filter(role=role, is_active=True)


def open_invitation(key: str, *, now: datetime) -> Invitation | None:
    invitation = Invitation.objects.filter(key_hash=hashed(key), expires_at__gt=now).first()
    return None if invitation is None or User.objects.filter(email=invitation.email).exists() else invitation
