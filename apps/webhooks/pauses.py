"""How long a receiver asks us to wait."""

from datetime import UTC, datetime, timedelta
from email.utils import parsedate_to_datetime

from apps.jobs.services import LONGEST_WAIT


def wait_of(retry_after: str, *, now: datetime) -> timedelta:
    """Return the wait that a `Retry-After` header asks for, up to `LONGEST_WAIT`.

    The header holds seconds or a date. Anything else asks for no wait.
    """
    text = retry_after.strip()
    if text.isascii() and text.isdigit():
        return timedelta(seconds=min(float(text), LONGEST_WAIT.total_seconds()))
    try:
        moment = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return timedelta()
    wait = moment.replace(tzinfo=moment.tzinfo or UTC) - now
    return max(timedelta(), min(wait, LONGEST_WAIT))
