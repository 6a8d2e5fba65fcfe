"""What changes companies, invitations and users."""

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

_INVITATION_DAYS = 14
_MOST_INVITATIONS = 20  # that one company may have open
_UNCONFIRMED_DAYS = 14


def mail_administrators_about_company(founder: User) -> None:
    """Tell the administrators of a company that waits to be admitted, once its founder is confirmed."""
    company = founder.company
    if company is None or company.admitted:
        return
    for administrator in active(Role.ADMINISTRATOR):
        queue_mail(
            administrator.email, "company_registered", {"company": company}, language=administrator.speaks
        )


@transaction.atomic
def admit_company(company: Company) -> None:
    """Let a company submit applications, and tell its users. Admitting it again does nothing."""
    was_waiting = Company.objects.filter(pk=company.pk, admitted=False).update(admitted=True)
    if not was_waiting:
        return
    for user in company.users.filter(is_active=True):
        queue_mail(user.email, "company_admitted", {"company": company}, language=user.speaks)


@transaction.atomic
def invite_colleague(email: str, *, user: User, now: datetime) -> None:
    """Store and mail an invitation into the user's company, in place of an earlier one to that address.

    The user does not learn whether the address has an account. The invited person is told on accepting.
    """
    if not user.company or not user.company.admitted:
        raise PermissionDenied
    email = email.lower()
    invitations = user.company.invitations

    invitations.filter(email=email).delete()
    if invitations.filter(expires_at__gt=now).count() >= _MOST_INVITATIONS:
        raise ValidationError(_("Too many invitations are open. Cancel one first."))

    path = _store_invitation(Invitation(email=email, company=user.company), now)
    queue_mail(
        email, "invitation", {"host": user, "path": path, "days": _INVITATION_DAYS}, language=language()
    )


@transaction.atomic
def invite_staff(email: str, role: Role, *, user: User, now: datetime) -> str:
    """Store and mail an administrator's invitation, in place of an earlier one. Return its link's path."""
    if not user.is_administrator or role == Role.INSTALLER:
        raise PermissionDenied
    email = email.lower()
    if User.objects.filter(email=email).exists():
        raise ValidationError(_("This address has an account already. You can change its role under Users."))
    Invitation.objects.filter(company=None, email=email).delete()

    path = _store_invitation(Invitation(email=email, role=role, host=user), now)
    context = {"host": user, "role": role.label, "path": path, "days": _INVITATION_DAYS}
    queue_mail(email, "staff_invitation", context, language=language())
    return path


def _store_invitation(invitation: Invitation, now: datetime) -> str:
    """Store an invitation with the hash of a new key, and return the path that holds the key itself."""
    key = secrets.token_urlsafe(32)
    invitation.key_hash = hashed(key)
    invitation.expires_at = now + timedelta(days=_INVITATION_DAYS)
    invitation.save()
    return reverse("accept-invitation", args=[key])


@transaction.atomic
def accept_invitation(invitation: Invitation, *, name: str, password: str) -> User:
    """Use the invitation up, and create the user whom it invites."""
    deleted_count, _by_model = Invitation.objects.filter(pk=invitation.pk).delete()
    if not deleted_count:  # another request has accepted or cancelled it meanwhile
        raise PermissionDenied
    return User.objects.create_user(
        invitation.email,
        password,
        name=name,
        role=invitation.role,
        company=invitation.company,
        language=language(),
    )


@transaction.atomic
def delete_unconfirmed(*, now: datetime) -> None:
    """Delete expired invitations, and the registrations whose address nobody has confirmed in time.

    Otherwise anyone could hold a company's name or another person's address by merely typing it.
    """
    Invitation.objects.filter(expires_at__lt=now).delete()

    confirmed_users = EmailAddress.objects.filter(verified=True).values("user")
    stale = Company.objects.filter(admitted=False, registered_at__lt=now - timedelta(days=_UNCONFIRMED_DAYS))
    for company in stale.exclude(users__in=confirmed_users):
        # A company that an administrator has put to use is protected, and stays with its users.
        with suppress(ProtectedError), transaction.atomic():
            company.users.all().delete()
            company.delete()


def block_demo_logins() -> None:
    """Switch the demo users off and void their passwords, for a database that began as a demo."""
    demo_users = User.objects.filter(email__endswith=f"@{DEMO_DOMAIN}")
    demo_users.update(is_active=False, password=make_password(None))
