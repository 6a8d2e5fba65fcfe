"""What a study gives to the first screen of an application's page."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.accounts.models import Role
from apps.case_forms.fault_places import place_in_words
from apps.case_forms.paths import Document, anchor_at
from apps.core.charts import Chart
from apps.studies.parts import Part
from engine import Report
from engine.case.face import Path
from engine.report.face import Remedy
from engine.wording import Phrase


@dataclass(frozen=True)
class Answer:
    """What should be done about a report, and the one chart that shows why."""

    remedy: Remedy | None = None  # the recommended one
    advice: Phrase | None = None  # shown where a failing case has no remedy
    chart: Chart | None = None
    advice_can_be_ordered: bool = False  # whether an engineer can write the advice into the conditions


@dataclass(frozen=True)
class OutlineLine:
    """One thing that is applied for, such as “Wallbox” with “11 kW”."""

    name: str
    details: str = ""


@dataclass(frozen=True)
class Gap:
    """An input that a finding lacks or doubts, and who must give it."""

    label: str
    giver: Role
    anchor: str = ""  # of the input in its form
    form_url: str = ""  # of a form with that input which an engineer may use
    question: str = ""  # that asks the installer for it

    @property
    def url(self) -> str:
        """Where an engineer can enter it, or an empty text if they cannot."""
        return f"{self.form_url}#{self.anchor}" if self.form_url and self.anchor else self.form_url


def recommended_remedy(report: Report) -> Remedy | None:
    """The remedy that the report recommends, or else its first."""
    first = report.remedies[0] if report.remedies else None
    return next((remedy for remedy in report.remedies if remedy.recommended), first)


def steps_of(path: str) -> Path:
    """The keys and indices of a path such as `installation.equipment[0].uk_pct`."""
    return tuple(int(step) if step.isdigit() else step for step in re.findall(r"\w+", path))


def label_in(part: Part, steps: Path, case: Document) -> str:
    """What the forms call the input at this path, such as “C1 Capacitor bank, Detuning p”."""
    vocabulary = part.layout.vocabulary
    label = place_in_words(steps, case, vocabulary)
    # The name of the whole part would stand before every label, and tell nothing.
    return label.removeprefix(place_in_words(part.path, case, vocabulary) + ", ")


def applicants_gap(label: str, steps: Path, question: str = "", form_url: str = "") -> Gap:
    """A gap that the installer must fill. Without a question of its own, it gets a general one."""
    general = _("Please give this value, or check it against the data sheet: %(input)s.") % {"input": label}
    return Gap(label, Role.INSTALLER, anchor_at(steps), form_url, question or general)
