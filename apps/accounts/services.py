import secrets
from contextlib import suppress
from datetime import datetime, timedelta

from allauth.account.models import EmailAddress
from django.contrib.auth.hashers import make_password
from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import ProtectedError
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.accounts.backends import DEMO_DOMAIN
from apps.accounts.models import Company, Invitation, Role, User
from apps.accounts.selectors import active
from apps.core.keys import hashed
from apps.core.language import language
from apps.mails.services import queue_mail

INVITATION_DAYS = 14
_MOST_INVITATIONS = 20
_UNCONFIRMED_DAYS = 14


def announce_company(user: User) -> None:
    """Once its founder's address is confirmed, the administrators hear of a new company."""
    if user.company and not user.company.admitted:
        for each in active(Role.ADMINISTRATOR):
            queue_mail(each.email, "company_registered", {"company": user.company}, language=each.speaks)


@transaction.atomic
def admit(company: Company) -> None:
    if Company.objects.filter(pk=company.pk, admitted=False).update(admitted=True):
        for each in company.users.filter(is_active=True):
            queue_mail(each.email, "company_admitted", {"company": company}, language=each.speaks)


@transaction.atomic
def invite(email: str, *, user: User, now: datetime) -> None:
    """Says nothing of whether the address has an account; the invited person is told when they accept."""
    if not user.company or not user.company.admitted:
        raise PermissionDenied
    email, key = email.lower(), secrets.token_urlsafe(32)
    user.company.invitations.filter(email=email).delete()
    if user.company.invitations.filter(expires_at__gt=now).count() >= _MOST_INVITATIONS:
        raise ValidationError(_("Too many invitations are open. Cancel one first."))
    user.company.invitations.create(
        email=email, key_hash=hashed(key), expires_at=now + timedelta(days=INVITATION_DAYS)
    )
    context = {"host": user, "path": reverse("accept-invitation", args=[key]), "days": INVITATION_DAYS}
    queue_mail(email, "invitation", context, language=language())


@transaction.atomic
def accept(invitation: Invitation, *, name: str, password: str) -> User:
    if not Invitation.objects.filter(pk=invitation.pk).delete()[0]:
        raise PermissionDenied
    return User.objects.create_user(
        invitation.email,
        password,
        name=name,
        role=Role.INSTALLER,
        company=invitation.company,
        language=language(),
    )


@transaction.atomic
def forget_unconfirmed(*, now: datetime) -> None:
    """So that nobody holds a company's name or another's address by merely typing it."""
    Invitation.objects.filter(expires_at__lt=now).delete()
    confirmed = EmailAddress.objects.filter(verified=True).values("user")
    stale = Company.objects.filter(admitted=False, registered_at__lt=now - timedelta(days=_UNCONFIRMED_DAYS))
    for company in stale.exclude(users__in=confirmed):
        with suppress(ProtectedError), transaction.atomic():  # an administrator has put it to use
            company.users.all().delete()
            company.delete()


def block_demo_logins() -> None:
    """For a database that began as a demo."""
    User.objects.filter(email__endswith=f"@{DEMO_DOMAIN}").update(
        is_active=False, password=make_password(None)
    )
