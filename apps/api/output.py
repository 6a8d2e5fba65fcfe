"""What the API gives out."""

from typing import Any

from drf_spectacular.utils import extend_schema_field, extend_schema_serializer
from rest_framework import serializers as s

from apps.api.fields import document, engine_ref
from apps.api.keys import external_id_of
from apps.applications.models import Application, Event, Status
from apps.applications.workflow import actions_for
from apps.assessments.disclosure import applicants_case, applicants_report
from apps.assessments.models import Calculation, Outcome
from apps.core.addresses import absolute_url
from apps.core.language import Language, language
from apps.jobs.models import Job
from apps.letters.models import Letter
from apps.letters.selectors import Standing, standing_of

VERDICTS = ["pass", "review", "fail"]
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


class Output(s.Serializer[Any]):
    id = s.IntegerField()


class Verdict(s.ChoiceField):
    def __init__(self) -> None:
        super().__init__(VERDICTS, allow_null=True, help_text="Null until the calculation is done.")

    def to_representation(self, value: str) -> Any:
        return value or None


class Keyed(Output):
    external_id = s.SerializerMethodField(help_text="Your own key. The other side has its own.")

    def get_external_id(self, row: Any) -> str | None:
        return external_id_of(row, self.context["user"])


class Addressed(Keyed):
    name = s.CharField()
    street = s.CharField()
    postcode = s.CharField()
    city = s.CharField()


class Customer(Addressed):
    company_id = s.IntegerField(allow_null=True, help_text="Null for the operator's own.")
    erased_at = s.DateTimeField(allow_null=True)


class Installation(Addressed):
    customer_id = s.IntegerField()
    connection_point_id = s.IntegerField(source="point_id", allow_null=True, help_text="From an import.")
    contracted_kva = s.FloatField(allow_null=True, help_text="From an import.")
    connected_on = s.DateField(allow_null=True, help_text="From an import.")


class Company(Output):
    name = s.CharField()
    admitted = s.BooleanField()


class Engineer(Output):
    name = s.CharField()
    email = s.CharField()


class OfTheGrid(Output):
    name = s.CharField()
    grid = s.SerializerMethodField(help_text="Its part of a case's `grid`. Null for a company's token.")

    def get_grid(self, row: Any) -> dict[str, Any] | None:
        return row.grid if self.context["user"].is_engineer else None


class SupplyArea(OfTheGrid):
    rulebook = s.CharField()
    ripple_hz = s.ListField(source="grid.ripple_hz", child=s.FloatField())


class ConnectionPoint(OfTheGrid):
    supply_area_id = s.IntegerField(source="area_id")
    nominal_kv = s.FloatField()
    is_open = s.BooleanField()


@extend_schema_serializer(component_name="Application")
class ApplicationOutput(Keyed):
    reference = s.CharField()
    status = s.ChoiceField(Status.values)
    version = s.IntegerField()
    actions = s.SerializerMethodField(help_text="Those that its status allows this token's user.")
    language = s.ChoiceField(Language.values)
    company_id = s.IntegerField(allow_null=True)
    customer = Customer(source="installation.customer")
    installation = Installation()
    connection_point_id = s.IntegerField(source="point_id", allow_null=True)
    assessment_id = s.IntegerField(help_text="The latest. A decision must name it.")
    verdict = Verdict()
    submitted_at = s.DateTimeField()
    changed_at = s.DateTimeField()
    decided_on = s.DateField(allow_null=True)
    approval_stands = s.BooleanField(help_text="Approved, and neither replaced, revoked nor given up.")
    has_expired = s.BooleanField()
    valid_until = s.DateField(allow_null=True)
    commissioned_on = s.DateField(allow_null=True)

    def get_actions(self, row: Application) -> list[str]:
        allowed = [] if row.installation.customer.erased_at else actions_for(row, self.context["user"])
        return [ACTIONS[name] for name in allowed if name in ACTIONS]


class Revision(Output):
    number = s.IntegerField()
    created_at = s.DateTimeField()
    installation_id = s.IntegerField()
    connection_point_id = s.IntegerField(source="point_id", allow_null=True)
    description = document(engine_ref("Installation"), allow_null=True)
    interference = document(engine_ref("InterferenceCase"), allow_null=True)


class Attachment(Output):
    application_id = s.IntegerField()
    name = s.CharField()
    media_type = s.CharField()
    size = s.IntegerField()
    sha256 = s.CharField()
    uploaded_at = s.DateTimeField()
    content_url = s.SerializerMethodField()

    def get_content_url(self, row: Any) -> str:
        return absolute_url("api-attachment-content", row.pk)


@extend_schema_serializer(component_name="Event")
class EventOutput(Output):
    application_id = s.IntegerField()
    kind = s.CharField(help_text=f"One of {', '.join(Event.Kind.values)}. Ignore those that you do not know.")
    at = s.DateTimeField()
    internal = s.BooleanField(help_text="A company's token gets none that are.")
    user = s.CharField(allow_null=True)
    token = s.CharField(source="token_name", help_text="The token's name, or empty.")
    text = s.CharField()
    data = s.DictField(help_text="Ids and figures, such as revision, assessment, verdict, outcome, letter.")  # type: ignore[assignment]


class CalculationBrief(Output):
    state = s.ChoiceField(Job.State.values)
    verdict = Verdict()
    error = s.CharField(help_text="Why it failed, or empty.")
    engine_version = s.CharField()
    created_at = s.DateTimeField()
    finished_at = s.DateTimeField(allow_null=True)


@extend_schema_serializer(component_name="Calculation")
class CalculationOutput(CalculationBrief):
    report = s.SerializerMethodField()

    @extend_schema_field({"oneOf": [engine_ref("Report"), {"type": "null"}]})
    def get_report(self, row: Calculation) -> dict[str, Any] | None:
        return next((each.in_language(language()).to_document() for each in row.results), None)


class AssessmentBrief(CalculationBrief):
    application_id = s.IntegerField(source="revision.application_id")
    revision = s.IntegerField(source="revision.number")


class Assessment(AssessmentBrief):
    ripple = s.SerializerMethodField()
    interference = s.SerializerMethodField()

    @extend_schema_field({"oneOf": [{"$ref": "#/components/schemas/Study"}, {"type": "null"}]})
    def get_ripple(self, row: Calculation) -> dict[str, Any] | None:
        return self._study(row.case, row.result)

    @extend_schema_field({"oneOf": [{"$ref": "#/components/schemas/Study"}, {"type": "null"}]})
    def get_interference(self, row: Calculation) -> dict[str, Any] | None:
        return self._study(row.interference_case, row.interference_result)

    def _study(self, case: dict[str, Any] | None, report: Any) -> dict[str, Any] | None:
        if case is None:
            return None
        if self.context["user"].is_engineer:
            return {"case": case, "report": report and report.in_language(language()).to_document()}
        return {"case": applicants_case(case), "report": report and applicants_report(report, language())}


@extend_schema_serializer(component_name="Letter")
class LetterOutput(Output):
    application_id = s.IntegerField(source="decision.application_id")
    assessment_id = s.IntegerField(source="decision.assessment_id")
    outcome = s.ChoiceField(Outcome.values, source="decision.outcome")
    conditions = s.ListField(source="decision.condition_list", child=s.CharField())
    reason = s.CharField(source="decision.reason")
    decided_at = s.DateTimeField(source="decision.decided_at")
    valid_until = s.DateField(source="decision.valid_until", allow_null=True)
    standing = s.SerializerMethodField()
    sha256 = s.CharField()
    pdf_url = s.SerializerMethodField()
    check_url = s.SerializerMethodField(help_text="The public page behind its QR code.")

    @extend_schema_field(s.ChoiceField(Standing.values))
    def get_standing(self, row: Letter) -> str:
        return standing_of(row).value

    def get_pdf_url(self, row: Letter) -> str:
        return absolute_url("api-letter-pdf", row.pk)

    def get_check_url(self, row: Letter) -> str:
        return absolute_url("verify", row.code)
