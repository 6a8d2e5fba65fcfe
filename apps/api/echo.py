"""A body from GET may come back. Its read-only fields must be unchanged, as a change would be dropped."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timedelta
from typing import Any

from rest_framework.serializers import DateTimeField, Serializer

from apps.api.fields import Strict
from apps.api.problems import Path, ProblemError, invalid

# These differ if the resource has changed since the body was read.
_MARKS_OF_AGE = ("version", "changed_at")
_PRECISION = timedelta(milliseconds=1)  # of a time that has passed through JavaScript


def without_read_only(body: Any, taken: type[Strict], shown: Serializer[Any], current: Any) -> Any:
    """The body without the fields that `shown` gives out and `taken` does not take.

    `current` is what a GET would answer now, or None if there is nothing yet. Raises a problem if one of
    those fields differs from it.
    """
    if not isinstance(body, Mapping):
        return body
    differing: list[Path] = []
    rest = dict(_writable(body, taken(), shown, current or {}, (), differing))
    if current and any(path[-1] in _MARKS_OF_AGE for path in differing):
        raise ProblemError(
            409,
            "changed",
            "Its `version` or `changed_at` is not the current one, so this body could undo a later change. "
            "Read it again.",
        )
    if differing:
        detail = "This field is read-only. Leave it out, or send it as a GET gives it now."
        raise invalid([(path, "read_only", detail) for path in differing])
    return rest


def without_own_key(body: Any, external_id: str) -> Any:
    """The body of a PUT without `external_id`. Raises a problem if that is not the key in its address."""
    if not isinstance(body, Mapping):
        return body
    if body.get("external_id", external_id) != external_id:
        detail = "This is not the key in the address. A PATCH changes the key."
        raise invalid([(("external_id",), "read_only", detail)])
    return {name: value for name, value in body.items() if name != "external_id"}


def _writable(
    body: Mapping[str, Any],
    taken: Serializer[Any],
    shown: Serializer[Any],
    current: Mapping[str, Any],
    at: Path,
    differing: list[Path],
) -> Iterator[tuple[str, Any]]:
    """The fields of the body that are not read-only. A changed read-only one is added to `differing`."""
    for name, value in body.items():
        field_in = taken.fields.get(name)
        field_out = shown.fields.get(name)
        is_read_only = field_in is None and field_out is not None
        if is_read_only:
            if name not in current or not _is_same(value, current[name], field_out):
                differing.append((*at, name))
        elif (
            isinstance(field_in, Serializer) and isinstance(field_out, Serializer) and isinstance(value, dict)
        ):
            inner = _writable(value, field_in, field_out, current.get(name, {}), (*at, name), differing)
            yield name, dict(inner)
        else:
            yield name, value


def _is_same(given: Any, current: Any, field: object) -> bool:
    if given == current or not isinstance(field, DateTimeField):
        return bool(given == current)
    try:  # a program may write the same moment in another way
        return abs(datetime.fromisoformat(given) - datetime.fromisoformat(current)) < _PRECISION
    except (TypeError, ValueError, OverflowError):
        return False
