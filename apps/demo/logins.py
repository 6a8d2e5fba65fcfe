"""The demo's login for each role."""

from dataclasses import dataclass

from django.utils.crypto import salted_hmac

from apps.accounts.backends import demo_address
from apps.accounts.models import Company, Role, User

_COMPANY = "Demo Electrical Ltd"


@dataclass(frozen=True)
class Login:
    """What somebody types to sign in as a demo user of this role."""

    role: str
    email: str
    password: str


def set_up_login(role: Role) -> Login:
    """Add the demo user of this role, or restore them if they have been changed.

    The password follows from the instance's secret, so each start prints the same one.
    """
    email = demo_address(role.value)
    password = salted_hmac("demo login", email, algorithm="sha256").hexdigest()[:16]
    company = _company_of(email) if role == Role.INSTALLER else None
    user, is_new = User.objects.update_or_create(
        email=email,
        defaults={"name": f"Demo {role.label}", "role": role, "company": company, "is_active": True},
    )
    if is_new or not user.check_password(password):  # each check takes as long as setting a password
        user.set_password(password)
        user.save()
        user.confirm_address()
    return Login(role.value, email, password)


def _company_of(email: str) -> Company:
    """The installer's company, under whatever name it has by now, so that they keep their applications."""
    present = Company.objects.filter(users__email=email).first()
    return present or Company.objects.get_or_create(name=_COMPANY)[0]
