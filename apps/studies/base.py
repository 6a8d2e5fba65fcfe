"""All that a study must give the web application. docs/how-to/add-a-study.md walks through it."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, ClassVar, Literal, final

from django.utils.translation import gettext as _

from apps.accounts.models import Role
from apps.case_forms.paths import Document
from apps.grid.models import ConnectionPoint
from apps.studies.answers import (
    Answer,
    Gap,
    OutlineLine,
    applicants_gap,
    label_in,
    recommended_remedy,
)
from apps.studies.disclosure import is_override, outline_of
from apps.studies.limit_chart import nearness_to_limits
from apps.studies.parts import PLANT, Part
from engine import Report
from engine.case.face import Path
from engine.report.face import Remedy

Context = dict[str, Any]


@dataclass(frozen=True)
class Surroundings:
    """What a case depends on beside the applicant's document.

    A new field must also join the key under which `apps.assessments.staleness` shares cases.
    """

    point: ConnectionPoint | None = None
    own_reservations: Sequence[int] = ()  # the application's own approvals, which must not count against it
    transformer_as_base: bool = False  # an engineer's allowance


@dataclass(frozen=True)
class Origin:
    """Where the inputs of a case were entered, for the links to them."""

    revision_id: int
    point: ConnectionPoint | None


@dataclass(frozen=True)
class Prescription:
    """A finding whose figure is measured on the built installation."""

    title: str  # of the finding, in the engine's English
    figure: Literal["value", "limit"]  # the field of the finding that holds it
    is_least: bool  # else it is a greatest value
    believable_factor: float  # a measurement this many times above or below it is more likely a slip
    # Given for one that the letter prescribes. Without its measurement, a case closes only with a reason.
    if_unmeasured: object = None
    # A measurement above this figure was read in another unit, and is refused with this sentence.
    greatest_reading: tuple[float, object] | None = None
    only_with_working: bool = False  # a finding of this id that has no working prescribes nothing
    # It is set on a device and not measured. The letter prescribes it in the finding's `conditions`.
    is_setting: bool = False
    is_exact: bool = False  # any other value misses it, whether higher or lower


@dataclass(frozen=True)
class LetterWords:
    """How page 1 of a letter speaks of a study. Its reader is the customer, who is no engineer."""

    subject: object  # of a letter about this study alone
    in_a_subject: object  # after "review of", in a letter about several
    topic: object  # after "As regards"
    meanings: Mapping[str, object] = field(default_factory=dict)  # of each finding that can fail
    # Explanations of terms, each under a pattern that calls for it in the English text of the sentences.
    terms: Mapping[str, object] = field(default_factory=dict)
    # For a failed finding whose value the applicant may not see: one sentence with its `%(limit)s`.
    broken_limits: Mapping[str, object] = field(default_factory=dict)
    # The kinds of remedies that the changed plant's findings prescribe in full, in their `conditions`.
    prescribed_remedies: Collection[str] = ()
    # The ids of the findings whose `conditions` say what must be built. An approval puts those first.
    works: Collection[str] = ()
    lists_remedies: bool = False  # whether a rejection names them on page 1, and not only in the annex
    # For a study of the grid's loading or voltage: what replaces the sentence that these are not assessed.
    not_assessed: object = ""


class Study(ABC):
    """The web application's half of a study.

    Its templates are in `studies/<kind>/`. For each that it lacks, the one in `studies/default/` is taken.
    """

    kind: str  # as in both tables
    title: object
    choice_label: object = ""  # under "What is to be reviewed"; only a part's first study needs one
    part: Part
    letter_words: LetterWords
    example_case: ClassVar[Document]  # for the API's documentation
    prescriptions: ClassVar[Mapping[str, Prescription]] = {}  # by the ids of their findings
    urls: str | None = None  # the module with its own pages
    has_operators_data = True  # whether its case holds more than the applicant's document, and can go stale
    may_be_batched = True  # whether a pass may be signed together with others, without opening its page

    @property
    def download_prefix(self) -> str:
        """What stands before `case.json` and `report.json` in their addresses."""
        return f"{self.kind}-"

    # Its case

    @abstractmethod
    def build_case(self, document: Document, surroundings: Surroundings) -> Document | None:
        """The case to assess for the applicant's document, or None if this study is not made here."""

    def case_to_check(self, document: Document, point: ConnectionPoint | None) -> Document | None:
        """A case in which the engine can find the faults of a document that is being typed or sent.

        The document may have any shape, and a point may not be chosen yet. The applicant reads every fault of
        this case, so by default it is the example with their document, and holds none of the operator's data.
        None says that there is nothing to check: for the plant, one study's check serves all.
        """
        return None if self.part is PLANT else self.part.put_into(self.example_case, document)

    def what_operators_data_depend_on(self, document: Document) -> Hashable:
        """Documents that give the same value get the same data, so a list builds their case only once."""
        return repr(document)

    def cannot_assess_at(self, point: ConnectionPoint) -> Mapping[object, Sequence[object]]:
        """What the study cannot assess at this point yet: each sort of plant, with the data that it lacks.

        Both are texts in an operator's words. The set-up page asks this for every point, so it must be quick.
        """
        return {}

    def objection_to_moving(self, point: ConnectionPoint) -> str:
        """Why the point, as it is stored, must not move to another supply area. Empty if it may."""
        return ""

    def tidy(self, *, now: datetime) -> None:
        """Delete the study's own rows that have served their purpose. Housekeeping calls this every hour."""
        return

    def is_large(self, case: Document) -> bool:
        """A guess at whether it takes long. What turns out slow in the quick queue moves to the long one."""
        return False

    # What an applicant sees. By default that is each finding's result, without any figure or sentence.

    def applicants_case(self, case: Mapping[str, Any]) -> Document:
        """The case with only what an applicant may see."""
        return {"kind": self.kind}

    def applicants_report(self, report: Report) -> Report:
        """The report with only what an applicant may see."""
        return outline_of(report)

    @final
    def disclosed_remedy_kinds(self, report: Report) -> list[str]:
        """The kinds of the remedies that `applicants_report` keeps. Only those can be carried out."""
        return [remedy.kind for remedy in self.applicants_report(report).remedies]

    # Page and letter. The report is what the reader may see, but the case is whole: pick from it with care.

    def answer(self, report: Report) -> Answer:
        """The remedy and the chart with which an application's page opens, if this report is its worst."""
        return Answer(recommended_remedy(report), report.no_remedy)

    def share_used(self, case: Document, report: Report) -> float:
        """How near a pass comes to its tightest limit, from 0 to 1. If all pass, a page opens on the nearest.

        By default it is the ratio of a value and its limit, which suits values that begin at 0.
        """
        return nearness_to_limits(report)

    def outline(self, document: Document) -> list[OutlineLine]:
        """What the applicant's document describes, in a few lines. A part's first study is asked."""
        return []

    def is_household(self, document: Document) -> bool:
        """Whether its applicant is no specialist, so that their first screen has no figures and no chart."""
        return False

    def gap(self, steps: Path, case: Document, origin: Origin) -> Gap | None:
        """The input at one of the paths in a finding's `missing`, or None if no form has such an input."""
        is_in_the_part = steps[: len(self.part.path)] == self.part.path
        if is_in_the_part and steps[len(self.part.path) :] not in self.part.operators_fields:
            return applicants_gap(label_in(self.part, steps, case), steps)
        return Gap(_("Data of the grid"), Role.ENGINEER)

    def page_context(self, case: Document, report: Report | None) -> Context:
        """What its templates on an application's page need. There is no report while it is calculated."""
        return {}

    def precheck_context(self, case: Document, report: Report) -> Context:
        """What its template in a pre-check needs. The pre-check repeats no id in `told_findings` below it."""
        return {}

    def needs_annex(self, report: Report, change: Remedy | None) -> bool:
        """Whether even the approval of a house needs an annex. `change` is its remedy that is a condition.

        By default the annex must show such a change, and a limit that the operator has set for a rulebook's.
        """
        has_an_override = any(is_override(note) for finding in report.findings for note in finding.notes)
        return change is not None or has_an_override

    def letter_context(self, case: Document, report: Report, *, approves: bool) -> Context:
        """What its templates in a letter need."""
        return {}

    def options(self, report: Report, *, approves: bool) -> list[tuple[str, list[str]]]:
        """The ways out that its annex lists, each with its name and its sentences."""
        return []
