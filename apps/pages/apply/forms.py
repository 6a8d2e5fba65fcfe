import secrets
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.applications.models import Application
from apps.applications.selectors import latest_revision
from apps.applications.services import Submission
from apps.case_forms.documents import DocumentForm
from apps.case_forms.paths import Document
from apps.core.forms import Form, LongTextField
from apps.core.language import Language, language
from apps.customers.forms import CustomerForm
from apps.grid.models import ConnectionPoint
from apps.grid.selectors import open_points
from apps.installations.forms import SiteForm
from apps.pages.application.forms import AttachmentField
from apps.pages.apply.subjects import RadioSelect, all_subjects, number_of, subject_with
from apps.studies.lookup import all_parts, studies_on
from apps.studies.parts import PLANT, Documents, Part

DRAFT_NAME = r"\w{1,64}"


def new_token() -> str:
    return secrets.token_hex(16)


class SubjectForm(Form):
    token = forms.RegexField(f"^{DRAFT_NAME}\\Z", widget=forms.HiddenInput)
    subject = forms.ChoiceField(
        label=_("What is to be reviewed"),
        choices=lambda: [(name, subject.label) for name, subject in all_subjects().items()],
        widget=RadioSelect,
    )


class LanguageForm(Form):
    language = forms.ChoiceField(label=_("Language of the letter"), choices=Language, required=False)


class ConnectionForm(Form):
    point = forms.TypedChoiceField(
        label=_("Connection point"), help_text=_("As named in the operator's offer.")
    )

    def __init__(self, data: QueryDict, *, kept: ConnectionPoint | None) -> None:
        """A revision may keep a point that has been closed since."""
        super().__init__(data)
        points = {str(each.pk): each for each in open_points(or_id=kept.pk if kept else None)}
        field: Any = self.fields["point"]
        field.coerce = points.__getitem__
        field.choices = [("", _("Choose…"))] + [
            (
                f"{area.name}: {area.get_rulebook_display()}, {area.frequencies} Hz",
                [(p.pk, str(p)) for p in group],
            )
            for area, group in groupby(points.values(), key=lambda point: point.area)
        ]


class RevisionForm(Form):
    after = forms.IntegerField(widget=forms.HiddenInput)
    text = LongTextField(label=_("Message to the engineer"), required=False)


class DraftFileForm(Form):
    file = AttachmentField()


def blank_data(token: str | None = None) -> QueryDict:
    data = QueryDict(mutable=True)
    data.update(
        {"token": token or new_token(), "subject": next(iter(all_subjects())), "language": language()}
    )
    return data


def data_of(application: Application) -> QueryDict:
    """Its latest revision, as a browser would post it."""
    data, revision = blank_data(), latest_revision(application)
    for prefix, details in application.current_parties.items():
        data.update({f"{prefix}-{name}": value for name, value in details.items()})
    data["subject"] = subject_with(set(revision.parts))
    data["language"], data["after"] = application.language, str(revision.number)
    data["point"] = str(revision.point_id or "")
    for name, document in revision.parts.items():
        data = with_document(data, all_parts()[name], document)
    return data


def with_document(data: QueryDict, part: Part, document: Document) -> QueryDict:
    """What the browser would post after this document was typed over that part of the form."""
    return DocumentForm.retyped(part.layout, data, part.put_into({}, document))


@dataclass(frozen=True)
class TechnicalData:
    """All that the form holds for the studies."""

    point: ConnectionPoint | None
    parts: Documents


@dataclass(frozen=True)
class PartForm:
    """The inputs of one part."""

    part: Part
    form: DocumentForm

    @property
    def number(self) -> int:
        return number_of(self.part)

    @property
    def title(self) -> object:
        return studies_on(self.part)[0].title

    def is_valid_at(self, point: ConnectionPoint | None) -> bool:
        """Whether every study of this part accepts what was typed. The form then shows any faults."""
        document = self.part.typed_in(self.form)
        cases = (study.case_to_check(document, point) for study in studies_on(self.part))
        return all(self.form.check(case) for case in cases if case is not None)


class ApplicationForm:
    """The parts of the page on which an installer applies, or revises an application."""

    def __init__(self, data: QueryDict, revises: Application | None = None) -> None:
        self.data = data
        self.subject, self.language = SubjectForm(data), LanguageForm(data)
        self.customer = CustomerForm(data, prefix="customer")
        self.site = SiteForm(data, prefix="site")
        self.connection = ConnectionForm(data, kept=revises.point if revises else None)
        self.parts = {
            name: PartForm(part, DocumentForm(part.layout, data)) for name, part in all_parts().items()
        }
        self.plant = self.parts[PLANT.name]
        self.revision = RevisionForm(data) if revises else None

    @property
    def point(self) -> ConnectionPoint | None:
        self.connection.is_valid()
        return self.connection.cleaned_data.get("point")

    def technical(self) -> TechnicalData | None:
        """The point and the chosen parts. None if anything is wrong; each part then shows its own faults."""
        valid = [self.subject.is_valid()]
        subject = self.subject.cleaned_data.get("subject")
        chosen = all_subjects()[subject].parts if subject else tuple(all_parts().values())
        point = None
        if PLANT in chosen:
            point = self.point
            valid.append(point is not None)
        valid += [self.parts[part.name].is_valid_at(point) for part in chosen]
        if not all(valid):
            return None
        return TechnicalData(point, {part.name: part.typed_in(self.parts[part.name].form) for part in chosen})

    def submission(self) -> Submission | None:
        technical, others = self.technical(), (self.customer, self.site, self.language, self.revision)
        if not all(form.is_valid() for form in others if form) or technical is None:
            return None
        return Submission(
            self.subject.cleaned_data["token"],
            self.customer.cleaned_data,
            self.site.cleaned_data,
            technical.point,
            technical.parts,
            self.language.cleaned_data["language"] or language(),
        )

    def excuse_gaps(self, *, technical: bool) -> None:
        """A draft is not told off for what has not been typed yet."""
        excused: list[forms.BaseForm] = [self.customer, self.site]
        if technical:
            excused += [
                self.connection,
                *(form for each in self.parts.values() for form in each.form.forms()),
            ]
        for form in excused:
            for name, faults in form.errors.as_data().items():
                if all(fault.code == "required" for fault in faults):
                    del form.errors[name]
