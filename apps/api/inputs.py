"""What the API takes in."""

from typing import Any

from rest_framework import serializers as s

from apps.api.fields import Day, Flag, Id, LongText, Strict, Text, document, engine_ref
from apps.assessments.models import Outcome
from apps.core.language import Language


def _external_id() -> Text:
    return Text(100, required=False, allow_null=True, help_text="Your own key.")


class AddressInput(Strict):
    name = Text()
    street = Text()
    postcode = Text(20)
    city = Text(100)


class KeyedAddressInput(AddressInput):
    external_id = _external_id()


class SiteInput(AddressInput):
    customer_id = Id()


class KeyedSiteInput(SiteInput):
    external_id = _external_id()


class TechnicalInput(Strict):
    connection_point_id = Id(required=False, allow_null=True, help_text="Needed with `description`.")
    description = document(engine_ref("Installation"), required=False, allow_null=True)
    interference = document(engine_ref("InterferenceCase"), required=False, allow_null=True)


class RevisionInput(TechnicalInput):
    """What is left out stays as it is."""

    text = LongText(required=False, allow_blank=True)


class ApplicationInput(TechnicalInput):
    """Give `installation_id`, or `installation` with `customer` or `customer_id`.

    A customer or installation with a known `external_id` is updated. One without is matched by its details.
    """

    customer_id = Id(required=False)
    customer = KeyedAddressInput(required=False)
    installation_id = Id(required=False)
    installation = KeyedAddressInput(required=False)
    company_id = Id(required=False, help_text="For the operator: the installer who may then see it.")
    language = s.ChoiceField(Language.values, required=False, help_text="Of the letter.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        given = {"customer", "customer_id", "installation", "installation_id"} & attrs.keys()
        if given not in ({"installation_id"}, {"installation", "customer"}, {"installation", "customer_id"}):
            message = "Give installation_id alone, or installation with either customer or customer_id."
            raise s.ValidationError({"customer" if "installation" in given else "installation": message})
        return attrs


class KeyedApplicationInput(ApplicationInput):
    __doc__ = ApplicationInput.__doc__

    external_id = _external_id()


class ApplicationChange(Strict):
    external_id = _external_id()
    language = s.ChoiceField(Language.values, required=False)


class TextInput(Strict):
    text = LongText()


class WithdrawalInput(Strict):
    text = LongText(required=False, allow_blank=True)


class AssignmentInput(Strict):
    """What is left out stays as it is."""

    assignee_id = Id(required=False, allow_null=True, help_text="One of `engineers/`, or null for nobody.")
    due_on = Day(required=False, help_text="Only an undecided application has one.")


class DecisionInput(Strict):
    assessment_id = Id(help_text="The assessment that the engineer has read.")
    outcome = s.ChoiceField(Outcome.values[:3])
    conditions = s.ListField(child=Text(1000), max_length=50, required=False)
    reason = LongText(
        required=False, allow_blank=True, help_text="Needed unless it follows a pass or a fail."
    )
    valid_until = Day(required=False)
    second_signature = Flag(required=False)

    def validate_conditions(self, conditions: list[str]) -> str:
        return "\n".join(conditions)


class RevocationInput(Strict):
    reason = LongText()
    second_signature = Flag(required=False)


class NoInput(Strict):
    pass


class FileInput(Strict):
    file = s.FileField(max_length=255, help_text="PDF, PNG, JPEG, DWG, DXF, XLSX, DOCX, CSV or text; 20 MB.")
