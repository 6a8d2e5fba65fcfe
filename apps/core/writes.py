"""Finds out whether a request that failed may have changed the database all the same."""

import re
from collections.abc import Callable
from typing import Any

from django.db import InterfaceError, OperationalError

_READING = re.compile(r"[\s(]*(SELECT|BEGIN|SAVEPOINT|RELEASE|ROLLBACK|PRAGMA)\b", re.IGNORECASE)
# The throttle, tickets and sessions. Writing them twice does nothing twice for a user.
_BOOKKEEPING = re.compile(r'(INSERT INTO|UPDATE|DELETE FROM) "(cache|django_session)"')


class WriteWatch:
    """Watches a request's SQL through `connection.execute_wrapper`. In doubt, a write counts as lasting."""

    def __init__(self) -> None:
        self.may_have_written = False
        self.met_outage = False

    def __call__(self, execute: Callable[..., Any], sql: str, params: Any, many: bool, context: Any) -> Any:
        is_write = not _READING.match(sql) and not _BOOKKEEPING.match(sql)
        # Outside a transaction, a statement may have lasted although its answer never came.
        if is_write and not context["connection"].in_atomic_block:
            self.may_have_written = True
        try:
            result = execute(sql, params, many, context)
        except (OperationalError, InterfaceError):
            self.met_outage = True
            raise
        if is_write:
            self.may_have_written = True
        return result
