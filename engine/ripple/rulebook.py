"""What a rulebook is: its limits and its list of rules. The rulebooks themselves are in `rulebooks`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import get_args

from engine.case.grid import VoltageLevel
from engine.case.ripple import RulebookId
from engine.ripple.rule import CaseRule, Clause, DeclaredFinding, Rule
from engine.ripple.titles import TITLES


@dataclass
class Rulebook:
    """One country's rules on ripple control.

    It collects its clauses from its rules when it is made. So a rule that has no clause for it raises
    `ValueError` on import, and never in the assessment of a case.
    """

    id: RulebookId
    keyword: str  # under which `@rule` gives this rulebook's clause
    edition: str  # as reports cite it
    factor_symbol: str  # of the impedance factor
    motor_reactance_factor: float  # K, for a motor that does not give its own
    limits: Mapping[str, float]  # by the names in `engine.case.limits.LIMITS`
    rules: Sequence[Rule]  # these can fail a case, and are applied again to each varied site
    advice: Sequence[Rule]  # these never fail a case, so they are applied only to the site as it is
    case_rules: Sequence[CaseRule]  # these come last, once for all ripple frequencies
    factor_in_figure: float | None = None  # the least impedance factor in MV, where a figure asks for more
    clauses: dict[str, Clause] = field(init=False)  # by finding id

    def __post_init__(self) -> None:
        self.clauses = {}
        for rule in self.all_rules:
            for declared in rule.gives:
                self._add_clause(declared, rule.check.__name__)

    @property
    def all_rules(self) -> list[Rule | CaseRule]:
        """Every rule that it uses, in the order in which they are applied."""
        return [*self.rules, *self.advice, *self.case_rules]

    def citation(self, finding_id: str, level: VoltageLevel) -> str:
        """Returns the edition and the clause of a finding at this voltage level, as a report prints them."""
        clause = self.clauses[finding_id]
        place = clause if isinstance(clause, str) else clause[level]
        return f"{self.edition}, {place}"

    def _add_clause(self, declared: DeclaredFinding, rule_name: str) -> None:
        subject = f"The finding {declared.id} of the rule {rule_name}"
        if declared.id not in TITLES:
            raise ValueError(f"{subject} has no title in TITLES.")
        clause = declared.clauses.get(self.keyword)
        if not clause:
            raise ValueError(f"{subject} has no clause for {self.edition}. Add {self.keyword}= to its @rule.")
        if not isinstance(clause, str) and set(clause) != set(get_args(VoltageLevel)):
            raise ValueError(f"{subject} needs a clause of {self.edition} for each voltage level.")
        if declared.id in self.clauses:
            raise ValueError(f"{subject} is given by another rule of {self.edition} too.")
        self.clauses[declared.id] = clause
