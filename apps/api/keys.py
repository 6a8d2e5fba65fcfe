"""`external_id`: the operator has one for each row, and so has the company. Neither sees the other's."""

from typing import Any

from apps.accounts.models import User
from apps.api.problems import ProblemError
from apps.core.models import Keyed

LONGEST_KEY = 100


def key_filter(user: User, external_id: str | None) -> dict[str, Any]:
    """The column and value in which this user's side stores a key. A company's begins with its id."""
    if user.is_engineer:
        return {"operator_key": external_id}
    return {"company_key": external_id and f"{user.company_id}:{external_id}"}


def external_id_of(row: Keyed, user: User) -> str | None:
    """The key that this user's side has given the row, or None."""
    if user.is_engineer:
        return row.operator_key
    owner, _colon, external_id = (row.company_key or "").partition(":")
    return external_id if owner == str(user.company_id) else None


def set_external_id(row: Any, user: User, external_id: str | None) -> None:
    """Give the row this side's key, without saving it. Raises a problem if another row has that key."""
    key = key_filter(user, external_id)
    if external_id and type(row).objects.filter(**key).exclude(pk=row.pk).exists():
        raise ProblemError(409, "external_id_taken", "Another entry of this kind has this external_id.")
    vars(row).update(key)
