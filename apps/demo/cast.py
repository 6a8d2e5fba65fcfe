"""The invented people. Only the three demo logins have a password."""

from datetime import datetime

from apps.accounts.backends import demo_address
from apps.accounts.models import Company, Role, User

ADMINISTRATOR = Role.ADMINISTRATOR.value
ENGINEER = Role.ENGINEER.value
INSTALLER = Role.INSTALLER.value
COLLEAGUE = "colleague"  # a second engineer
SOLAR_FITTER = "solar-fitter"  # an installer of another company


def person(name: str) -> User:
    """The user who plays this part."""
    return User.objects.get(email=demo_address(name))


def add_cast(*, yesterday: datetime) -> None:
    """Add the second engineer, a second company, and one that has registered and waits to be admitted."""
    _add_person(COLLEAGUE, "Demo Colleague", Role.ENGINEER)
    solar, _is_new = Company.objects.get_or_create(name="Demo Solar Partners")
    _add_person(SOLAR_FITTER, "Demo Solar Fitter", Role.INSTALLER, solar)
    waiting, _is_new = Company.objects.get_or_create(
        name="Demo Heat & Power", defaults={"admitted": False, "registered_at": yesterday}
    )
    _add_person("newcomer", "Demo Newcomer", Role.INSTALLER, waiting)


def _add_person(name: str, full_name: str, role: Role, company: Company | None = None) -> None:
    if not User.objects.filter(email=demo_address(name)).exists():
        User.objects.create_user(demo_address(name), name=full_name, role=role, company=company)
