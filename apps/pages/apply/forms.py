"""The application form, which is several Django forms on one page, and the data that fill it."""

import secrets
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.applications.models import Application
from apps.applications.selectors import latest_revision
from apps.applications.services import Submission
from apps.case_forms.documents import DocumentForm
from apps.case_forms.paths import Document
from apps.core.forms import Form, LongTextField, SearchableSelect
from apps.core.language import Language, language
from apps.customers.forms import CustomerForm
from apps.grid.models import ConnectionPoint, SupplyArea
from apps.grid.selectors import open_points
from apps.installations.forms import SiteForm
from apps.pages.application.forms import AttachmentField
from apps.pages.apply.subjects import RadioSelect, all_subjects, number_of, subject_with
from apps.studies.lookup import all_parts, studies_on
from apps.studies.parts import PLANT, Documents, Part

DRAFT_NAME = r"\w{1,64}"  # the pattern of the token that names a draft


class SubjectForm(Form):
    """Which parts the application has, and the token of its draft."""

    token = forms.RegexField(f"^{DRAFT_NAME}\\Z", widget=forms.HiddenInput)
    subject = forms.ChoiceField(
        label=_("What is to be reviewed"),
        choices=lambda: [(name, subject.label) for name, subject in all_subjects().items()],
        widget=RadioSelect,
    )


class LanguageForm(Form):
    """The language in which the applicant wants the letter."""

    language = forms.ChoiceField(label=_("Language of the letter"), choices=Language, required=False)


class ConnectionForm(Form):
    """The connection point, searched among the open ones, or left for an engineer to set."""

    point = forms.TypedChoiceField(
        label=_("Connection point"),
        help_text=_("As named in the operator's offer."),
        widget=SearchableSelect,
        required=False,
        empty_value=None,
    )
    point_unknown = forms.BooleanField(
        label=_("I don't know. An engineer will set the connection point."), required=False
    )

    def __init__(self, data: QueryDict, *, kept: ConnectionPoint | None) -> None:
        """`kept` is the point of the application that is revised. It is offered even if it is closed now."""
        super().__init__(data)
        points = {str(each.pk): each for each in open_points(or_id=kept.pk if kept else None)}
        self.offered = list(points.values())
        field: Any = self.fields["point"]
        field.coerce = points.__getitem__
        groups = []
        for area, its_points in groupby(points.values(), key=lambda point: point.area):
            groups.append((self.heading_of(area), [(point.pk, str(point)) for point in its_points]))
        field.choices = [("", _("Choose…")), *groups]

    def heading_of(self, area: SupplyArea) -> str:
        """The words above an area's points in the list."""
        return f"{area.name}: {area.get_rulebook_display()}, {area.frequencies}\N{NO-BREAK SPACE}Hz"

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        if values.get("point_unknown"):
            self.errors.pop("point", None)  # the tick hides the list
            return values | {"point": None}
        if "point" not in self.errors and values["point"] is None:
            message = _("Choose the connection point, or tick “I don't know”.")
            self.add_error("point", ValidationError(message, code="required"))
        return values

    @property
    def chosen(self) -> ConnectionPoint | None:
        """The connection point, or None if it is not known or no valid one is chosen."""
        self.is_valid()
        return self.cleaned_data.get("point")


class RevisionForm(Form):
    """What only a revision has: the number of the revision that it started from, and a message."""

    after = forms.IntegerField(widget=forms.HiddenInput)
    text = LongTextField(label=_("Message to the engineer"), required=False)


class DraftFileForm(Form):
    """A file to attach to the draft."""

    file = AttachmentField()


def blank_data() -> QueryDict:
    """What a browser would post for an empty form, with the token of a new draft."""
    data = QueryDict(mutable=True)
    data["token"] = secrets.token_hex(16)
    data["subject"] = next(iter(all_subjects()))
    data["language"] = language()
    return data


def data_of(application: Application) -> QueryDict:
    """What a browser would post for the application's latest revision, with any corrections that wait."""
    data = blank_data()
    revision = latest_revision(application)
    for prefix, details in application.current_parties.items():
        data.update({f"{prefix}-{name}": value for name, value in details.items()})
    data["subject"] = subject_with(set(revision.parts))
    data["language"] = application.language
    data["after"] = str(revision.number)
    data["point"] = str(revision.point_id or "")
    if revision.point_id is None and PLANT.name in revision.parts:
        data["point_unknown"] = "on"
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

    @property
    def lacks_point(self) -> bool:
        """Whether there is a plant whose connection point is left to an engineer."""
        return self.point is None and PLANT.name in self.parts


@dataclass(frozen=True)
class PartForm:
    """The inputs of one part."""

    part: Part
    form: DocumentForm

    @property
    def number(self) -> int:
        """The part's number on the page: see `number_of`."""
        return number_of(self.part)

    @property
    def title(self) -> object:
        """The title of the part's first study."""
        return studies_on(self.part)[0].title

    def is_valid_at(self, point: ConnectionPoint | None) -> bool:
        """Whether every study of this part accepts what was typed. The form then shows any faults."""
        document = self.part.typed_in(self.form)
        self.form.require_answers()
        cases = (study.case_to_check(document, point) for study in studies_on(self.part))
        return all(self.form.check(case) for case in cases if case is not None)


class ApplicationForm:
    """All the forms of the page on which an installer applies, or revises an application."""

    def __init__(self, data: QueryDict, revises: Application | None = None) -> None:
        self.data = data
        self.subject = SubjectForm(data)
        self.language = LanguageForm(data)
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
        """The connection point, or None if it is not known or no valid one is chosen."""
        return self.connection.chosen

    def technical(self) -> TechnicalData | None:
        """The point and the chosen parts. None if anything is wrong; each part then shows its own faults."""
        valid = [self.subject.is_valid()]  # nothing returns early, so that all faults are shown together
        subject = self.subject.cleaned_data.get("subject")
        chosen = all_subjects()[subject].parts if subject else tuple(all_parts().values())
        point = None
        if PLANT in chosen:
            point = self.point
            valid.append(self.connection.is_valid())
        valid += [self.parts[part.name].is_valid_at(point) for part in chosen]
        if not all(valid):
            return None
        return TechnicalData(point, {part.name: part.typed_in(self.parts[part.name].form) for part in chosen})

    def submission(self) -> Submission | None:
        """All that the form holds, or None if anything is wrong."""
        technical = self.technical()
        others = (self.customer, self.site, self.language, self.revision)
        if not all(form.is_valid() for form in others if form) or technical is None:
            return None
        return Submission(
            token=self.subject.cleaned_data["token"],
            customer=self.customer.cleaned_data,
            site=self.site.cleaned_data,
            point=technical.point,
            parts=technical.parts,
            language=self.language.cleaned_data["language"] or language(),
        )

    def excuse_gaps(self, *, technical: bool) -> None:
        """Remove the faults that only say that a field is empty, since a draft need not be complete.

        That is done for the customer and the site, and with `technical` for the point and the parts too.
        """
        excused: list[forms.BaseForm] = [self.customer, self.site]
        if technical:
            excused.append(self.connection)
            for part_form in self.parts.values():
                excused += part_form.form.forms()
        excuse_gaps_in(excused)


def excuse_gaps_in(excused: Iterable[forms.BaseForm]) -> None:
    """Remove the faults of these forms that only say that a field is empty."""
    for form in excused:
        for name, faults in form.errors.as_data().items():
            if all(fault.code == "required" for fault in faults):
                del form.errors[name]
