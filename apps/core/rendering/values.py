"""From a template's variables, filters and conditions to functions of the context."""

import operator
from collections.abc import Callable
from contextlib import suppress
from html import escape
from inspect import signature
from typing import Any

from django.template import Context
from django.template.base import FilterExpression, Variable, render_value_in_context
from django.utils.functional import Promise
from django.utils.safestring import SafeData, SafeString, mark_safe
from django.utils.timezone import template_localtime  # type: ignore[attr-defined]

Getter = Callable[[Context], Any]

_MISSING = object()
_types_without_items: set[type] = set()  # those met so far
_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "is": operator.is_,
    "is not": operator.is_not,
    "in": lambda item, among: item in among,
    "not in": lambda item, among: item not in among,
}


def as_text(value: Any, context: Context) -> str:
    """The value as `{{ value }}` shows it: localised, and escaped unless it is safe."""
    kind = type(value)
    if kind is str:
        return escape(value) if context.autoescape else value  # type: ignore[no-any-return]
    if kind is SafeString or kind is int:  # no setting here groups the digits of whole numbers
        return str(value)
    if isinstance(value, Promise):
        return as_text(str(value), context)
    return render_value_in_context(value, context)


def getter_of(expression: FilterExpression, if_missing: str | None = "") -> Getter:
    """A function that gives the value of a variable or a constant, after its filters.

    Django takes a missing variable as None in a condition or a loop, and as an empty text elsewhere.
    """
    variable = expression.var
    get: Getter
    if not isinstance(variable, Variable):
        get = lambda _context: variable  # noqa: E731
    elif variable.lookups is None or variable.translate:
        get = variable.resolve
    else:
        get = _looking_up(variable.lookups, if_missing)
    for function, arguments in expression.filters:
        get = _filtered(get, function, arguments)
    return get


def _looking_up(path: tuple[str, ...], if_missing: str | None) -> Getter:
    name, *members = path

    def look_up(context: Context) -> Any:
        for scope in reversed(context.dicts):
            if name in scope:
                value = scope[name]
                break
        else:
            return if_missing
        try:
            if callable(value):
                value = _called(value)
            for member in members:
                holder = value
                # Nearly every member is a dictionary's item or an object's attribute, and is found at once.
                if type(holder) is dict:
                    value = holder.get(member, _MISSING)
                elif type(holder) in _types_without_items:
                    value = getattr(holder, member, _MISSING)
                else:
                    value = _MISSING
                if value is _MISSING and (value := _member_of(holder, member)) is _MISSING:
                    return if_missing
                if callable(value):
                    value = _called(value)
        except Exception as error:
            if getattr(error, "silent_variable_failure", False):  # such as a row that does not exist
                return ""
            raise
        return value

    return look_up


def _member_of(holder: Any, name: str) -> Any:
    """The item of this name, or else the attribute, or else the entry with this number."""
    kind: Any = type(holder)
    if kind is dict:
        if name in holder:
            return holder[name]
    elif not hasattr(kind, "__getitem__"):
        _types_without_items.add(kind)
    else:
        try:
            return holder[name]
        except (TypeError, AttributeError, KeyError, ValueError, IndexError):
            pass
    try:
        return getattr(holder, name)
    except (TypeError, AttributeError):
        if hasattr(kind, name):  # a property has failed, which must not pass for a missing value
            raise
    if name.isdecimal():
        with suppress(IndexError, ValueError, KeyError, TypeError):
            return holder[int(name)]
    return _MISSING


def _called(function: Any) -> Any:
    if getattr(function, "do_not_call_in_templates", False):
        return function
    if getattr(function, "alters_data", False):
        return ""
    try:
        return function()
    except TypeError:
        if _needs_arguments(function):
            return ""
        raise


def _needs_arguments(function: Any) -> bool:
    try:
        signature(function).bind()
    except (TypeError, ValueError):
        return True
    return False


def _filtered(get: Getter, function: Any, arguments: list[tuple[bool, Any]]) -> Getter:
    expects_localtime = getattr(function, "expects_localtime", False)
    needs_autoescape = getattr(function, "needs_autoescape", False)
    keeps_safe = getattr(function, "is_safe", False)

    def apply(context: Context) -> Any:
        value = get(context)
        if expects_localtime:
            value = template_localtime(value, context.use_tz)
        if not (arguments or needs_autoescape):
            result = function(value)
        else:
            # As in Django, a text that stands in the template itself is safe.
            given = [each.resolve(context) if varies else mark_safe(each) for varies, each in arguments]  # noqa: S308
            options = {"autoescape": context.autoescape} if needs_autoescape else {}
            result = function(value, *given, **options)
        return mark_safe(result) if keeps_safe and isinstance(value, SafeData) else result  # noqa: S308

    return apply


def test_of(condition: Any) -> Getter:
    """A function that gives the value of the condition of an `if`."""
    if condition.id == "literal":
        return getter_of(condition.value, if_missing=None)
    first = test_of(condition.first)
    second = test_of(condition.second or condition.first)
    operation = condition.id
    compare = _COMPARISONS.get(operation)

    def test(context: Context) -> Any:
        try:
            if compare:
                return compare(first(context), second(context))
            if operation == "and":
                return first(context) and second(context)
            if operation == "or":
                return first(context) or second(context)
            return not first(context)
        except Exception:  # as in Django, so that `None > 1` is simply false
            return False

    return test
