"""The templates whose grammar follows one of their values.

A phrase stores one template, whichever form it is shown in. So a stored report gets the right form too.
"""

import re
from typing import NamedTuple

_ANY_FRACTION = 5  # each of the languages has its last form for this count


class Plural(NamedTuple):
    """The two English forms of a template. The catalogues hold the forms of the other languages."""

    counted: str  # the name of the value that decides
    one: str
    more: str


_PLURALS = (
    Plural("steps", "{element} {kvar} kvar (step {steps})", "{element} {kvar} kvar (steps {steps})"),
    Plural(
        "elements",
        "In a plant without loads, {elements} counts as a filter circuit, so it is not exempt.",
        "In a plant without loads, {elements} count as filter circuits, so it is not exempt.",
    ),
    Plural(
        "elements",
        "Nothing is listed behind {elements}. The installer must add what it feeds, or give the number in "
        "parallel if it shares another transformer's busbar.",
        "Nothing is listed behind {elements}. The installer must add what they feed, or give the number in "
        "parallel if they share another transformer's busbar.",
    ),
    Plural(
        "cores",
        "Earth {cores} spare core at both ends, for a factor of {factor}.",
        "Earth {cores} spare cores at both ends, for a factor of {factor}.",
    ),
    Plural("fired", "At {earth} Ω, {fired} arrester fires.", "At {earth} Ω, {fired} arresters fire."),
    Plural(
        "cores",
        "Fit arresters to {count} of {cores} core, at the exchange and at the cabinet.",
        "Fit arresters to {count} of the {cores} cores, at the exchange and at the cabinet.",
    ),
    Plural(
        "days",
        "The record covers {days} day, and a week is required.",
        "The record covers {days} days, and a week is required.",
    ),
    Plural(
        "hours",
        "No telegram was found for {hours} hour. The signal may have been too weak to count as one.",
        "No telegram was found for {hours} hours. The signal may have been too weak to count as one.",
    ),
    Plural(
        "count",
        "The record has {count} gap of {hours} h.",
        "The record has {count} gaps, together {hours} h, the longest {longest} h.",
    ),
    Plural("count", "{culprit} absorbs the ripple signal.", "{culprit} absorb the ripple signal."),
    Plural(
        "count",
        "{culprit} weakens the ripple signal too much.",
        "{culprit} weaken the ripple signal too much.",
    ),
    Plural(
        "count",
        "{culprit} makes the ripple signal too strong.",
        "{culprit} make the ripple signal too strong.",
    ),
    Plural(
        "count",
        "{culprit} has capacitors without reactors, which are not allowed here.",
        "{culprit} have capacitors without reactors, which are not allowed here.",
    ),
    Plural(
        "count",
        "{culprit} has reactors that are too small: at least {limit} % are required here.",
        "{culprit} have reactors that are too small: at least {limit} % are required here.",
    ),
    Plural(
        "count",
        "{culprit} has filter circuits, whose effect an engineer must judge.",
        "{culprit} have filter circuits, whose effect an engineer must judge.",
    ),
)
# Either form of a template leads to its entry.
PLURALS = {template: plural for plural in _PLURALS for template in (plural.one, plural.more)}


def count_of(value: object) -> int:
    """The count that decides a template's form.

    A whole number counts as itself, and a text such as “1+2” or “C1, C2” as the number of its items. Anything
    else takes the form for fractions.
    """
    if isinstance(value, str):
        return len(re.split("[+,]", value))
    if isinstance(value, int | float) and value == int(value):
        return int(value)
    return _ANY_FRACTION
