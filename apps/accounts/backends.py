from allauth.account.auth_backends import AuthenticationBackend
from django.conf import settings
from django.db.models import QuerySet

from apps.accounts.models import User
from apps.core.prepared import prepared

DEMO_DOMAIN = "demo.example"


class Backend(AuthenticationBackend):  # type: ignore[misc]
    """Checks an address and a password, and applies `may_sign_in`."""

    def user_can_authenticate(self, user: User) -> bool:
        """Return whether the user may sign in, or go on with a session."""
        return may_sign_in(user)

    def get_user(self, user_id: int) -> User | None:
        """Return the user of a session, unless they may no longer sign in."""
        user = _user_with.first(user_id)
        return user if user and may_sign_in(user) else None


@prepared
def _user_with(user_id: int) -> QuerySet[User]:
    return User.objects.filter(pk=user_id).select_related("company").order_by()


def may_sign_in(user: User) -> bool:
    """Return whether the user is active and, in production, is no demo login."""
    is_demo_user = user.email.endswith(f"@{DEMO_DOMAIN}")
    return user.is_active and not (settings.PRODUCTION and is_demo_user)


def is_demo() -> bool:
    """Return whether this web server was started by `gridreview serve --demo`."""
    return bool(settings.DEMO and not settings.PRODUCTION)


def demo_address(name: str) -> str:
    """Return the address of an invented user. The demo login of a role has the role as its name."""
    return f"{name}@{DEMO_DOMAIN}"
