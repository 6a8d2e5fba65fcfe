"""The tables of docs/ripple-rules.md: the rules with their clauses, and the limits with their values."""

import inspect
from collections import defaultdict

from engine.case.fields import unit_of
from engine.case.limits import LIMITS
from engine.ripple.rule import CaseRule, Clause, Rule
from engine.ripple.rulebook import Rulebook
from engine.ripple.rulebooks import RULEBOOKS
from engine.ripple.titles import TITLES
from engine.wording import format_number
from tools.tables import markdown_table

_EDITIONS = [rulebook.edition for rulebook in RULEBOOKS.values()]
_NEW_LINE = "<br>"
_WITHOUT_UNIT = {"sigma_below_250_hz"}  # the end of its name says where it holds, and is not its unit


def rules() -> str:
    """Returns a table with a row for each rule, in the order in which their findings are reported."""
    by_function = {rule.check: rule for rulebook in RULEBOOKS.values() for rule in rulebook.all_rules}
    finding_order = list(TITLES)
    ordered = sorted(by_function.values(), key=lambda rule: finding_order.index(rule.gives[0].id))
    return markdown_table(["Finding", *_EDITIONS, "What it checks"], map(_row_of_rule, ordered))


def limits() -> str:
    """Returns a table with a row for each limit that an operator may override."""
    return markdown_table(["Limit", "Meaning", *_EDITIONS], map(_row_of_limit, LIMITS))


def _row_of_rule(rule: Rule | CaseRule) -> list[str]:
    source = "../" + rule.check.__module__.replace(".", "/") + ".py"
    findings = [f"{TITLES[declared.id]}: [`{declared.id}`]({source})" for declared in rule.gives]
    clauses = [_clauses(rule, rulebook) for rulebook in RULEBOOKS.values()]
    return [_NEW_LINE.join(findings), *clauses, _description(rule)]


def _clauses(rule: Rule | CaseRule, rulebook: Rulebook) -> str:
    if rule not in rulebook.all_rules:
        return ""
    return _NEW_LINE.join(_clause(rulebook.clauses[declared.id]) for declared in rule.gives)


def _clause(clause: Clause) -> str:
    """Such as “4.1”, or “3.2 (LV, MV); 3.1 (HV)”."""
    if isinstance(clause, str):
        return clause
    levels_of_place = defaultdict(list)
    for level, place in clause.items():
        levels_of_place[place].append(level)
    return "; ".join(f"{place} ({', '.join(levels)})" for place, levels in levels_of_place.items())


def _description(rule: Rule | CaseRule) -> str:
    """The first paragraph of the rule's docstring, on one line."""
    docstring = inspect.getdoc(rule.check)
    if not docstring:
        raise ValueError(f"The rule {rule.check.__name__} needs a docstring that says what it checks.")
    first_paragraph = docstring.split("\n\n")[0]
    return " ".join(first_paragraph.split())


def _row_of_limit(name: str) -> list[str]:
    limit = LIMITS[name]
    meaning = f"{limit.label} (ours)" if limit.ours else limit.label
    values = [_value(name, rulebook) for rulebook in RULEBOOKS.values()]
    return [f"`{name}`", meaning, *values]


def _value(name: str, rulebook: Rulebook) -> str:
    if name not in rulebook.limits:
        return ""
    unit = "" if name in _WITHOUT_UNIT else unit_of(name)
    return f"{format_number(rulebook.limits[name])} {unit}".rstrip()
