"""`gridreview manage token` makes an API token without a browser, for scripts that set up an instance."""

from argparse import ArgumentParser
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.db import Error as DatabaseError
from django.utils import timezone, translation

from apps.accounts.backends import may_sign_in
from apps.accounts.models import User
from apps.accounts.selectors import lacks_second_factor
from apps.api.models import Scope
from apps.api.pages import TokenForm
from apps.api.tokens import MOST_DAYS, USUAL_DAYS, issue_token, scopes_for


class Command(BaseCommand):
    help = "Prints a new API token for a user, and nothing else."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", metavar="EMAIL", help="the user for whom the token acts")
        parser.add_argument("--name", required=True, help="what the timeline calls the token")
        parser.add_argument("--scopes", required=True, help=f"one or more of {','.join(Scope)}")
        parser.add_argument(
            "--days",
            type=int,
            default=USUAL_DAYS,
            metavar="N",
            help=f"until it expires, from 1 to {MOST_DAYS} (default: {USUAL_DAYS})",
        )

    def handle(self, *args: Any, **options: Any) -> str:
        try:
            user = _user(options["email"])
            scopes = _scopes(options["scopes"], user)
            details = _checked({"name": options["name"], "days": options["days"], "scopes": scopes}, user)
            return issue_token(user, **details, now=timezone.now())
        except UnicodeError:
            raise CommandError("EMAIL and --name must be text in UTF-8.") from None
        except DatabaseError as error:
            raise CommandError(
                f"The database cannot be used: {error}. Check GRIDREVIEW_DATA_DIR and DATABASE_URL."
            ) from None


def _user(email: str) -> User:
    """The user with this address. Raises `CommandError` unless they can have a token."""
    try:
        user = User.objects.get_by_natural_key(email)
    except User.DoesNotExist:
        raise CommandError(f"No user has the address {email!r}.") from None
    if not may_sign_in(user):
        raise CommandError(f"{user.email} is blocked.")
    if not scopes_for(user):
        raise CommandError(
            f"{user.email} can have no token. Tokens are for engineers and installers of admitted companies."
        )
    return user


def _scopes(text: str, user: User) -> list[str]:
    """The scopes in a list with commas. Raises `CommandError` for one that the user cannot have."""
    scopes = list(dict.fromkeys(each.strip() for each in text.split(",")))
    allowed = scopes_for(user)
    for scope in scopes:
        if scope not in allowed:
            raise CommandError(f"--scopes: {user.email} can have {', '.join(allowed)}, but not {scope!r}.")
    if Scope.DECIDE in scopes and lacks_second_factor(user):
        raise CommandError(f"--scopes: {user.email} must set up two-factor login before a token can decide.")
    return scopes


def _checked(given: dict[str, Any], user: User) -> dict[str, Any]:
    """The token's details as the page's form accepts them. Its errors are raised in English."""
    with translation.override("en-gb"):
        form = TokenForm(given, user=user)
        if not form.is_valid():
            raise CommandError(" ".join(f"--{name}: {errors[0]}" for name, errors in form.errors.items()))
    return form.cleaned_data
