import secrets
from itertools import groupby
from typing import Any

from django import forms
from django.forms.models import model_to_dict
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.applications.models import Application
from apps.applications.selectors import latest_revision
from apps.applications.services import Submission
from apps.core.documents import DocumentForm
from apps.core.forms import Form
from apps.customers.forms import CustomerForm
from apps.grid.forms import ANY_AREA, ANY_POINT
from apps.grid.models import ConnectionPoint
from apps.grid.selectors import case_at, case_of, open_points
from apps.installations.forms import DESCRIPTION, SiteForm
from apps.interference.forms import STUDY, study_case


def _points_by_area() -> list[tuple[str, Any]]:
    return [("", str(_("Choose…")))] + [
        (
            f"{area.name}: {area.get_rulebook_display()}, {area.frequencies} Hz",
            [(p.pk, str(p)) for p in points],
        )
        for area, points in groupby(open_points(), key=lambda point: point.area)
    ]


class SubjectForm(Form):
    token = forms.CharField(widget=forms.HiddenInput, max_length=64, initial=lambda: secrets.token_hex(16))
    subject = forms.ChoiceField(
        label=_("What is to be reviewed"),
        choices=[
            ("ripple", _("A connection, for its effect on ripple control")),
            ("interference", _("A cable or pipeline near a power line or railway, for induced voltages")),
            ("both", _("Both: a connection whose new line passes such a cable")),
        ],
        initial="ripple",
        widget=forms.RadioSelect,
    )


class ConnectionForm(Form):
    point = forms.TypedChoiceField(
        label=_("Connection point"),
        help_text=_("As named in the operator's offer."),
        choices=_points_by_area,
        coerce=lambda pk: open_points().get(pk=pk),
    )


class ApplicationForm:
    """The parts of the page on which an installer applies."""

    def __init__(self, data: QueryDict | None = None) -> None:
        self.subject = SubjectForm(data)
        self.customer = CustomerForm(data, prefix="customer")
        self.site = SiteForm(data, prefix="site")
        self.connection = ConnectionForm(data)
        self.description = DocumentForm(DESCRIPTION, data)
        self.study = DocumentForm(STUDY, data)

    @classmethod
    def copy_of(cls, application: Application) -> "ApplicationForm":
        data, site, revision = QueryDict(mutable=True), application.installation, latest_revision(application)
        for prefix, row in (("customer", site.customer), ("site", site)):
            data.update({f"{prefix}-{name}": value for name, value in model_to_dict(row).items()})
        subject = (
            "interference" if not revision.description else "both" if revision.interference else "ripple"
        )
        data.update({"token": secrets.token_hex(16), "subject": subject, "point": str(application.point_id)})
        form = cls(data)
        form.study = DocumentForm.showing(STUDY, revision.interference)
        form.description = DocumentForm.showing(
            DESCRIPTION, revision.description and {"installation": revision.description}
        )
        form.connection = form.connection if revision.description else ConnectionForm()
        return form

    @property
    def point(self) -> ConnectionPoint | None:
        self.connection.is_valid()
        return getattr(self.connection, "cleaned_data", {}).get("point")

    def submission(self) -> Submission | None:
        """None if anything is wrong. Each part then shows its own faults."""
        valid = [self.subject.is_valid(), self.customer.is_valid(), self.site.is_valid()]
        subject, point, description, study = self.subject.cleaned_data.get("subject"), None, None, None
        if subject != "interference":
            description, point = (
                {"equipment": [], **self.description.document().get("installation", {})},
                self.point,
            )
            case = (
                case_at(point, description) if point else case_of("tor-d3", ANY_AREA, ANY_POINT, description)
            )
            valid += [self.description.check(case), point is not None]
        if subject != "ripple":
            study = study_case(self.study)
            valid.append(self.study.check(study))
        if not all(valid):
            return None
        token = self.subject.cleaned_data["token"]
        return Submission(
            token, self.customer.cleaned_data, self.site.cleaned_data, point, description, study
        )
