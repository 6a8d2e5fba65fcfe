"""What the API gives out."""

from typing import Any

from drf_spectacular.utils import extend_schema_field, extend_schema_serializer
from rest_framework import serializers as s

from apps.api.fields import engine_ref
from apps.api.keys import external_id_of
from apps.api.quick_output import QuickSerializer
from apps.applications.models import Event
from apps.assessments import models
from apps.assessments.disclosure import applicants_case, applicants_report, error_for, internal_reason_for
from apps.assessments.models import Calculation, Outcome
from apps.core.addresses import absolute_url
from apps.core.language import language
from apps.jobs.models import Job
from apps.letters.models import Letter
from apps.letters.selectors import Standing, standing_of
from apps.studies.lookup import all_studies

VERDICTS = ["pass", "review", "fail"]


# A stored row, with its id.
class Output(QuickSerializer):
    id = s.IntegerField()


# A calculation stores an empty text until it has a verdict. This gives null for that.
class Verdict(s.ChoiceField):
    def __init__(self) -> None:
        super().__init__(VERDICTS, allow_null=True, help_text="Null until the calculation is done.")

    def to_representation(self, value: str) -> Any:
        return value or None


# A row that can have an `external_id`.
class KeyedOutput(Output):
    external_id = s.SerializerMethodField(help_text="Your own key. The other side has its own.")

    def get_external_id(self, row: Any) -> str | None:
        return external_id_of(row, self.context["user"])


class Addressed(KeyedOutput):
    name = s.CharField()
    street = s.CharField()
    postcode = s.CharField()
    city = s.CharField()


class Customer(Addressed):
    company_id = s.IntegerField(allow_null=True, help_text="Null for the operator's own.")
    contact_name = s.CharField()
    email = s.CharField()
    phone = s.CharField()
    changed_at = s.DateTimeField()
    erased_at = s.DateTimeField(allow_null=True)


class Installation(Addressed):
    customer_id = s.IntegerField()
    connection_point_id = s.IntegerField(source="point_id", allow_null=True, help_text="From an import.")
    contracted_kva = s.FloatField(allow_null=True, help_text="From an import.")
    connected_on = s.DateField(allow_null=True, help_text="From an import.")
    changed_at = s.DateTimeField()


class Company(Output):
    name = s.CharField()
    admitted = s.BooleanField()


class Engineer(Output):
    name = s.CharField()
    email = s.CharField()


# What supply areas and connection points share.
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


@extend_schema_serializer(component_name="DeviceType")
class DeviceTypeOutput(Output):
    name = s.CharField(help_text="For an element's `device_type`.")
    maker = s.CharField()
    model = s.CharField()
    element = s.DictField(source="element_fields", help_text="One unit of it, for `description.equipment`.")
    emissions = s.ListField(
        child=s.DictField(child=s.FloatField()),
        allow_null=True,
        help_text="Of one unit, for `description.emissions`. Null if they are not stated.",
    )


@extend_schema_serializer(component_name="Attachment")
class AttachmentOutput(Output):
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
    application_id = s.IntegerField(allow_null=True, help_text="Null only for `customer_changed`.")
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
        return next((row.document_of(each.kind, language()) for each in row.reports_worst_first), None)


class OfAnApplication(CalculationBrief):
    # Unlike a case on its own, it holds the operator's data, so not everybody may read why it failed.
    error = s.SerializerMethodField(help_text="Empty unless it failed. Only the operator reads the cause.")  # type: ignore[assignment]

    def get_error(self, row: Calculation) -> str:
        return error_for(self.context["user"], row)


@extend_schema_field({"oneOf": [{"$ref": "#/components/schemas/Study"}, {"type": "null"}]})
class ResultField(s.Field[Any, Any, Any, Any]):
    """The case and report of the study that the field is named for, as far as the token may see them."""

    def __init__(self) -> None:
        super().__init__(source="*", read_only=True)

    def to_representation(self, row: Calculation) -> dict[str, Any] | None:
        kind = str(self.field_name)
        case = row.cases.get(kind)
        if case is None:
            return None
        if self.context["user"].is_engineer:
            return {"case": case, "report": row.document_of(kind, language())}
        report = row.report_of(kind)
        return {"case": applicants_case(case), "report": report and applicants_report(report, language())}


# Adds a field for each study, named for its kind.
class WithResults(s.Serializer[Any]):
    def get_fields(self) -> dict[str, Any]:
        return {study.kind: ResultField() for study in all_studies()} | super().get_fields()


# Programs that were written for the states of a job see a held assessment as one that waits.
class AssessmentState(s.ChoiceField):
    def __init__(self) -> None:
        super().__init__(Job.State.values)

    def to_representation(self, state: str) -> str:
        return Job.State.QUEUED.value if state == models.Assessment.HELD else state


class AssessmentBrief(OfAnApplication):
    state = AssessmentState()
    lacks_point = s.BooleanField(
        help_text="It stays queued for good. The revision that sets the point gets an assessment of its own."
    )
    application_id = s.IntegerField(source="revision.application_id")
    revision = s.IntegerField(source="revision.number")


class Assessment(WithResults, AssessmentBrief):
    pass


class ChangedPlant(WithResults, OfAnApplication):
    application_id = s.IntegerField(source="assessment.revision.application_id")
    assessment_id = s.IntegerField(help_text="That of the plant as it was applied for.")
    remedy_kinds = s.ListField(child=s.CharField(), help_text="The remedies that are carried out in it.")


class RequiredChange(s.Serializer[Any]):
    kind = s.CharField()
    summary = s.CharField()


@extend_schema_serializer(component_name="Letter")
class LetterOutput(Output):
    application_id = s.IntegerField(source="decision.application_id")
    assessment_id = s.IntegerField(source="decision.assessment_id")
    outcome = s.ChoiceField(Outcome.values, source="decision.outcome")
    conditions = s.ListField(source="decision.condition_list", child=s.CharField())
    required_changes = s.SerializerMethodField(help_text="The remedies that are conditions of the approval.")
    changed_plant_id = s.IntegerField(
        source="decision.changed_plant_id", allow_null=True, help_text="The plant with the required changes."
    )
    reason = s.CharField(source="decision.reason")
    internal_reason = s.SerializerMethodField(help_text="Never printed. Empty for a company's token.")
    decided_at = s.DateTimeField(source="decision.decided_at")
    valid_until = s.DateField(source="decision.valid_until", allow_null=True)
    standing = s.SerializerMethodField()
    sha256 = s.CharField()
    pdf_url = s.SerializerMethodField()
    check_url = s.SerializerMethodField(help_text="The public page behind its QR code.")

    @extend_schema_field(RequiredChange(many=True))
    def get_required_changes(self, row: Letter) -> list[dict[str, str]]:
        decision = row.decision
        remedies = decision.changed_plant.remedies if decision.changed_plant else []
        return [{"kind": each.kind, "summary": each.wording.render(decision.language)} for each in remedies]

    def get_internal_reason(self, row: Letter) -> str:
        return internal_reason_for(self.context["user"], row.decision)

    @extend_schema_field(s.ChoiceField(Standing.values))
    def get_standing(self, row: Letter) -> str:
        return standing_of(row).value

    def get_pdf_url(self, row: Letter) -> str:
        return absolute_url("api-letter-pdf", row.pk)

    def get_check_url(self, row: Letter) -> str:
        return absolute_url("verify", row.code)
