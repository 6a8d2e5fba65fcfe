"""The table of rules in docs/interference.md."""

import inspect

from engine.interference.findings import RULES
from engine.interference.rule import InterferenceRule
from tools.tables import markdown_table


def rules() -> str:
    """Returns a table with a row for each rule, in the order of their clauses."""
    ordered = sorted(RULES, key=lambda finding_id: RULES[finding_id].clause)
    return markdown_table(["Finding", "Clause", "What it checks"], map(_row, ordered))


def _row(finding_id: str) -> list[str]:
    rule = RULES[finding_id]
    source = "../" + rule.check.__module__.replace(".", "/") + ".py"
    return [f"{rule.title}: [`{finding_id}`]({source})", rule.clause, _description(rule)]


def _description(rule: InterferenceRule) -> str:
    """The first paragraph of the rule's docstring, on one line."""
    docstring = inspect.getdoc(rule.check)
    if not docstring:
        raise ValueError(f"The rule {rule.check.__name__} needs a docstring that says what it checks.")
    first_paragraph = docstring.split("\n\n")[0]
    return " ".join(first_paragraph.split())
