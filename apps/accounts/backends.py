from allauth.account.auth_backends import AuthenticationBackend
from django.conf import settings

from apps.accounts.models import User

DEMO_DOMAIN = "demo.example"


class Backend(AuthenticationBackend):  # type: ignore[misc]
    def user_can_authenticate(self, user: User) -> bool:
        return may_sign_in(user)


def may_sign_in(user: User) -> bool:
    return user.is_active and not (settings.PRODUCTION and user.email.endswith(f"@{DEMO_DOMAIN}"))
