import secrets
from itertools import groupby
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.applications.models import Application
from apps.applications.selectors import latest_revision
from apps.applications.services import Submission
from apps.case_forms.documents import DocumentForm
from apps.core.forms import Form, LongTextField
from apps.core.language import Language, language
from apps.customers.forms import CustomerForm
from apps.grid.forms import ANY_AREA, ANY_POINT
from apps.grid.models import ConnectionPoint
from apps.grid.selectors import case_of, open_points
from apps.installations.forms import DESCRIPTION, SiteForm
from apps.pages.application.forms import AttachmentField
from apps.studies.interference.forms import STUDY, study_case

DRAFT_NAME = r"\w{1,64}"
Document = dict[str, Any]


def new_token() -> str:
    return secrets.token_hex(16)


class SubjectForm(Form):
    token = forms.RegexField(f"^{DRAFT_NAME}\\Z", widget=forms.HiddenInput)
    subject = forms.ChoiceField(
        label=_("What is to be reviewed"),
        choices=[
            ("ripple", _("A connection, for its effect on ripple control")),
            ("interference", _("A cable or pipeline near a power line or railway, for induced voltages")),
            ("both", _("Both: a connection whose new line passes such a cable")),
        ],
        widget=forms.RadioSelect,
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
    data.update({"token": token or new_token(), "subject": "ripple", "language": language()})
    return data


def data_of(application: Application) -> QueryDict:
    """Its latest revision, as a browser would post it."""
    data, revision = blank_data(), latest_revision(application)
    for prefix, details in application.current_parties.items():
        data.update({f"{prefix}-{name}": value for name, value in details.items()})
    data["subject"] = (
        "interference" if not revision.description else "both" if revision.interference else "ripple"
    )
    data["language"], data["after"] = application.language, str(revision.number)
    data["point"] = str(revision.point_id or "")
    return with_documents(data, description=revision.description, interference=revision.interference)


def with_documents(
    data: QueryDict, *, description: Document | None = None, interference: Document | None = None
) -> QueryDict:
    if description:
        data = DocumentForm.retyped(DESCRIPTION, data, {"installation": description})
    return DocumentForm.retyped(STUDY, data, interference) if interference else data


class ApplicationForm:
    """The parts of the page on which an installer applies, or revises an application."""

    def __init__(self, data: QueryDict, revises: Application | None = None) -> None:
        self.data = data
        self.subject, self.language = SubjectForm(data), LanguageForm(data)
        self.customer = CustomerForm(data, prefix="customer")
        self.site = SiteForm(data, prefix="site")
        self.connection = ConnectionForm(data, kept=revises.point if revises else None)
        self.description = DocumentForm(DESCRIPTION, data)
        self.study = DocumentForm(STUDY, data)
        self.revision = RevisionForm(data) if revises else None

    @property
    def point(self) -> ConnectionPoint | None:
        self.connection.is_valid()
        return self.connection.cleaned_data.get("point")

    def technical_part(self) -> tuple[ConnectionPoint | None, Document | None, Document | None] | None:
        """Point, description and study. None if anything is wrong; each part then shows its own faults."""
        valid = [self.subject.is_valid()]
        subject, point, description, study = self.subject.cleaned_data.get("subject"), None, None, None
        if subject != "interference":
            point = self.point
            description = {"equipment": [], **self.description.document().get("installation", {})}
            case = (
                case_of(point.area.rulebook, point.area.grid, point.grid, description)
                if point
                else case_of("tor-d3", ANY_AREA, ANY_POINT, description)
            )
            valid += [self.description.check(case), point is not None]
        if subject != "ripple":
            study = study_case(self.study)
            valid.append(self.study.check(study))
        return (point, description, study) if all(valid) else None

    def submission(self) -> Submission | None:
        technical, others = self.technical_part(), (self.customer, self.site, self.language, self.revision)
        if not all(form.is_valid() for form in others if form) or technical is None:
            return None
        return Submission(
            self.subject.cleaned_data["token"],
            self.customer.cleaned_data,
            self.site.cleaned_data,
            *technical,
            self.language.cleaned_data["language"] or language(),
        )

    def excuse_gaps(self, *, technical: bool) -> None:
        """A draft is not told off for what has not been typed yet."""
        parts = [self.connection, *self.description.forms(), *self.study.forms()] if technical else []
        for form in (self.customer, self.site, *parts):
            for name, faults in form.errors.as_data().items():
                if all(fault.code == "required" for fault in faults):
                    del form.errors[name]
