"""Each rule carries its clause, and is applied."""

import pytest

from engine.interference import findings
from engine.interference.rule import RULES, rule


@pytest.mark.parametrize("finding_id", RULES)
def test_a_rule_is_named_after_its_finding_and_known_where_rules_are_applied(finding_id):
    assert getattr(findings, finding_id) is RULES[finding_id].check


@pytest.mark.parametrize("clauses", [{}, {"te_1": "4", "te_3": "5"}])
def test_a_rule_needs_a_clause_in_exactly_one_source(clauses):
    with pytest.raises(TypeError, match="exactly one source"):
        rule("new_finding", "Title", **clauses)
