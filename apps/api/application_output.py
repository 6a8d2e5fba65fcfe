"""An application and its revisions, as the API gives them out."""

from typing import Any

from drf_spectacular.utils import extend_schema_field, extend_schema_serializer
from rest_framework import serializers as s

from apps.api import output
from apps.api.fields import part_fields
from apps.api.reach import knows_id_of
from apps.applications import models
from apps.applications.models import Application, Status
from apps.applications.parties import DETAILS, party_of
from apps.applications.selectors import lacks_point, reads_record
from apps.applications.workflow import actions_for
from apps.assessments.disclosure import corrections_for
from apps.core.language import Language

# The route of each action of the workflow that the API offers.
ACTIONS = {
    "revise": "submit",
    **{
        name: name.replace("_", "-")
        for name in (
            "answer",
            "withdraw",
            "message",
            "note",
            "assign",
            "assess",
            "request_information",
            "make_condition",
            "drop_condition",
            "decide",
            "countersign",
            "send_back",
            "revoke",
            "close",
            "reopen",
        )
    },
    "measure": "measurements",
}
_OPERATORS_OWN = ("stale", "due_on", "assignee", "changed_plant_id")
_IDS = ("id", "customer_id")


class InApplication(output.Addressed):
    """A record as an application shows it. The instance is the application."""

    def record_in(self, application: Application) -> Any:
        """The application's customer or site."""
        raise NotImplementedError

    def get_fields(self) -> dict[str, Any]:
        fields = super().get_fields()
        for name, field in fields.items():
            field.allow_null = name not in DETAILS
        return fields

    def to_representation(self, application: Application) -> dict[str, Any]:
        """The record as far as the user may read it, with the name and address that the application has."""
        user = self.context["user"]
        record = self.record_in(application)
        shown = super().to_representation(record)
        if not reads_record(user, record):
            kept = ("erased_at", *_IDS) if knows_id_of(user, record) else ("erased_at",)
            shown = {name: value if name in kept else None for name, value in shown.items()}
        return {**shown, **application.parties[party_of(record)]}


class ApplicationCustomer(InApplication, output.Customer):
    """Name and address are those of the latest revision. The rest is null unless the record is your own."""

    def record_in(self, application: Application) -> Any:
        return application.installation.customer


class ApplicationInstallation(InApplication, output.Installation):
    __doc__ = ApplicationCustomer.__doc__

    def record_in(self, application: Application) -> Any:
        return application.installation


class Details(s.Serializer[Any]):
    name = s.CharField()
    street = s.CharField()
    postcode = s.CharField()
    city = s.CharField()


class Corrected(s.Serializer[Any]):
    customer = Details()
    installation = Details(source="site")


# An application in a list. `ApplicationSteps` adds to the row what the model lacks, such as `stale`.
class ApplicationBrief(output.KeyedOutput):
    reference = s.CharField()
    status = s.ChoiceField(Status.values)
    version = s.IntegerField()
    actions = s.SerializerMethodField(help_text="Those that its status allows this token's user.")
    language = s.ChoiceField(Language.values)
    company_id = s.IntegerField(allow_null=True)
    customer = ApplicationCustomer(source="*")
    installation = ApplicationInstallation(source="*")
    corrected = s.SerializerMethodField(help_text="Details that were corrected since the signature, or null.")
    connection_point_id = s.IntegerField(source="point_id", allow_null=True)
    lacks_point = s.SerializerMethodField(
        help_text="Nothing is assessed until a revision gives `connection_point_id`."
    )
    assessment_id = s.IntegerField(help_text="The latest. A decision must name it.")
    verdict = output.Verdict()
    stale = s.BooleanField(
        allow_null=True,
        help_text="It must be assessed again before a decision. False once decided; null for a company.",
    )
    changed_plant_id = s.IntegerField(
        allow_null=True, help_text="The one that is chosen as a condition. Null for a company's token."
    )
    assignee = output.Engineer(allow_null=True, help_text="Null for a company's token.")
    due_on = s.DateField(allow_null=True, help_text="Null once decided, and for a company's token.")
    submitted_at = s.DateTimeField()
    changed_at = s.DateTimeField()
    decided_on = s.DateField(allow_null=True)
    approval_stands = s.BooleanField(help_text="Approved, and neither replaced, revoked nor given up.")
    has_expired = s.BooleanField()
    valid_until = s.DateField(allow_null=True)
    commissioned_on = s.DateField(allow_null=True)

    @extend_schema_field(Corrected(allow_null=True))
    def get_corrected(self, row: Application) -> Any:
        parties = corrections_for(self.context["user"], row)
        return parties and Corrected(parties).data

    def get_lacks_point(self, row: Application) -> bool:
        return lacks_point(row)

    def get_actions(self, row: Application) -> list[str]:
        allowed = [] if row.installation.customer.erased_at else actions_for(row, self.context["user"])
        return [ACTIONS[name] for name in allowed if name in ACTIONS]

    def to_representation(self, row: Application) -> dict[str, Any]:
        shown = super().to_representation(row)
        return shown if self.context["user"].is_engineer else shown | dict.fromkeys(_OPERATORS_OWN)


@extend_schema_serializer(component_name="Application")
class ApplicationOutput(ApplicationBrief):
    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | part_fields("latest.parts")


class Revision(output.Output):
    number = s.IntegerField()
    created_at = s.DateTimeField()
    installation_id = s.SerializerMethodField(help_text="Null if the site is another company's.")
    customer = Details(source="parties.customer")
    installation = Details(source="parties.site")
    connection_point_id = s.IntegerField(source="point_id", allow_null=True)

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | part_fields("parts")

    def get_installation_id(self, row: models.Revision) -> int | None:
        return row.installation_id if knows_id_of(self.context["user"], row.installation) else None
