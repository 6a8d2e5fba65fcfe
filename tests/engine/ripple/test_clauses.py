"""Each rule carries its clauses, and a rulebook cannot be made from a rule that lacks one."""

import inspect
import random
import re
from dataclasses import replace
from pathlib import Path

import pytest

from engine import parse_case
from engine.case.limits import LIMITS
from engine.ripple.findings import at_each_frequency
from engine.ripple.rule import rule
from engine.ripple.rulebooks import RULEBOOKS
from engine.ripple.titles import TITLES
from tests.properties.random_plants import random_case
from tests.support.cases import PNE, case, finding, findings_of, load

TOR_D3 = RULEBOOKS["tor-d3"]
each_rulebook = pytest.mark.parametrize("rulebook", RULEBOOKS.values(), ids=RULEBOOKS.keys())


def needs_the_feed(subject):
    subject.need("grid.feed")
    return []


def places_of(clause):
    return [clause] if isinstance(clause, str) else list(clause.values())


@each_rulebook
def test_a_search_for_a_clause_finds_its_rule(rulebook):
    """Keyword and clause stand on one line above the function, as `git grep 'pne=.*4.1'` needs them."""
    for used in rulebook.all_rules:
        decorators = inspect.getsource(used.check).partition("\ndef ")[0]
        cited = [line.partition(f"{rulebook.keyword}=")[2] for line in decorators.splitlines()]
        for declared in used.gives:
            for place in places_of(rulebook.clauses[declared.id]):
                assert any(f'"{place}"' in line for line in cited), declared.id


def modules_found(keyword, clause):
    """The modules that the search in docs/ripple-rules.md finds for a clause."""
    root = Path(__file__).parents[3]
    manual = (root / "docs/ripple-rules.md").read_text(encoding="utf-8")
    (documented,) = re.findall(rf"git grep -E '(\({keyword}=.*)' engine/ripple", manual)
    search = re.compile(documented.replace(r"4\.1", re.escape(clause)))
    lines = {
        path.stem: path.read_text(encoding="utf-8").splitlines()
        for path in root.glob("engine/ripple/rules/*.py")
    }
    return {module for module, text in lines.items() if any(map(search.search, text))}


def test_the_documented_search_tells_the_rulebooks_apart():
    assert modules_found("tor_d3", "10.1") == {"impedance"}
    assert "disturbance" in modules_found("pne", "8")
    assert "disturbance" not in modules_found("tor_d3", "8")


@each_rulebook
def test_a_rule_cites_only_rulebooks_that_use_it(rulebook):
    """So a rule that was left out of a rulebook's list is noticed, and so is a mistyped keyword."""
    for used in rulebook.all_rules:
        users = {each.keyword for each in RULEBOOKS.values() if used in each.all_rules}
        for declared in used.gives:
            assert declared.clauses.keys() == users, declared.id


@each_rulebook
def test_a_rulebook_has_each_limit_that_the_docstrings_of_its_rules_name(rulebook):
    for used in rulebook.all_rules:
        named = set(re.findall(r"`(\w+)`", used.check.__doc__)) & LIMITS.keys()
        assert named <= rulebook.limits.keys(), used.check.__name__


def test_each_finding_with_a_title_has_a_clause_in_some_rulebook():
    with_a_clause = {finding_id for rulebook in RULEBOOKS.values() for finding_id in rulebook.clauses}
    assert with_a_clause == set(TITLES)


@pytest.mark.parametrize("seed", range(8))
def test_a_rule_gives_only_the_findings_that_it_declares(seed):
    (subject,) = at_each_frequency(parse_case(random_case(random.Random(seed))))
    for used in (*subject.rulebook.rules, *subject.rulebook.advice):
        given = {found.id for found in used(subject)}
        assert given <= {declared.id for declared in used.gives}


@pytest.mark.parametrize(
    ("rulebook", "kv", "clause"),
    [
        ("tor-d3", 0.4, "TOR D3 V2.1 (2006), 3.3"),
        ("tor-d3", 20, "TOR D3 V2.1 (2006), 3.2"),
        ("tor-d3", 110, "TOR D3 V2.1 (2006), 3.1"),
        (PNE, 110, "PNE 33 3430-6 (2011), 3.1.1"),
    ],
)
def test_a_finding_cites_the_clause_of_its_rulebook_and_voltage_level(rulebook, kv, clause):
    findings = findings_of(case(load(100), kv=kv, rulebook=rulebook))
    assert finding(findings, "impedance_factor").clause == clause


@pytest.mark.parametrize(
    ("declare", "reason"),
    [
        (rule("scope", pne="2.3"), "scope of the rule needs_the_feed has no clause for TOR D3"),
        (rule("scope", tor_d3={"MV": "3.2", "HV": "3.1"}), "for each voltage level"),
        (rule("unheard_of", tor_d3="3"), "has no title"),
        (rule("lighting", tor_d3="4.4"), "is given by another rule"),
    ],
)
def test_a_rulebook_refuses_a_rule_whose_finding_it_could_not_cite(declare, reason):
    with pytest.raises(ValueError, match=reason):
        replace(TOR_D3, advice=[declare(needs_the_feed)])


def test_a_rule_that_lacks_data_gives_each_finding_as_review_unless_it_is_to_be_omitted():
    @rule("lowest_level", tor_d3="3")
    @rule("level_drop", tor_d3="3", if_unsolvable="omit")
    @rule("lighting", tor_d3="4.4")
    def three_findings(subject):
        return needs_the_feed(subject)

    (subject,) = at_each_frequency(parse_case(case(load(100))))
    findings = three_findings(subject)
    assert [found.id for found in findings] == ["lowest_level", "lighting"]
    for found in findings:
        assert found.status == "review"
        assert found.missing == ["grid.feed"]
