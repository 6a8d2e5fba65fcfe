"""What `serve --demo` does before the site answers."""

from django.conf import settings
from django.core.exceptions import ImproperlyConfigured
from django.db import transaction
from django.utils import timezone

from apps.accounts.backends import DEMO_DOMAIN
from apps.accounts.models import Role, User
from apps.applications.models import Application
from apps.demo import progress
from apps.demo.basics import add_basics
from apps.demo.logins import Login, set_up_login
from apps.demo.stories import STORIES


@transaction.atomic
def set_up_demo() -> list[Login]:
    """Return a login for each role. An empty instance also gets the operator, and the plan for its work.

    Raises `ImproperlyConfigured` in production, and on an instance that has real users and was never a demo.
    """
    if settings.PRODUCTION:
        raise ImproperlyConfigured("Production has no demo logins. Start without --demo.")
    was_a_demo = User.objects.filter(email__endswith=f"@{DEMO_DOMAIN}").exists()
    has_real_users = User.objects.exclude(email__endswith=f"@{DEMO_DOMAIN}").exists()
    if has_real_users and not was_a_demo:
        raise ImproperlyConfigured(
            "This instance has real users, so it gets no demo logins. "
            "Start without --demo, or set GRIDREVIEW_DATA_DIR to another folder."
        )
    if not was_a_demo:
        add_basics()
    _plan_the_work(has_real_users)
    return [set_up_login(role) for role in Role]


def _plan_the_work(has_real_users: bool) -> None:
    """Plan the stories for an empty demo, and call off those of a demo that has come into use meanwhile."""
    planned = progress.stored()
    has_begun = planned is not None and planned.played > 0
    is_in_use = has_real_users or (Application.objects.exists() and not has_begun)
    if is_in_use and progress.unfinished():
        progress.plan([], today=timezone.localdate())
    elif not is_in_use and planned is None:
        progress.plan([story.customer for story in STORIES], today=timezone.localdate())
