"""What the API takes in."""

from typing import Any

from django.core.validators import EmailValidator
from rest_framework import serializers as s

from apps.api.fields import Contact, Day, Flag, Id, LongText, Strict, Text, part_fields
from apps.api.keys import LONGEST_KEY
from apps.assessments.models import Outcome
from apps.core.language import Language


def _external_id() -> Text:
    return Text(LONGEST_KEY, required=False, allow_null=True, help_text="Your own key.")


class AddressInput(Strict):
    takes_echo = True

    name = Text()
    street = Text()
    postcode = Text(20)
    city = Text(100)


class KeyedAddressInput(AddressInput):
    external_id = _external_id()


class CustomerInput(AddressInput):
    """A contact field that is left out stays as it is."""

    contact_name = Contact(200)
    email = Contact(254, validators=[EmailValidator()])
    phone = Contact(40)


class KeyedCustomerInput(CustomerInput):
    __doc__ = CustomerInput.__doc__

    external_id = _external_id()


class SiteInput(AddressInput):
    customer_id = Id()


class KeyedSiteInput(SiteInput):
    external_id = _external_id()


# What is to be assessed: the connection point, and a document for each part.
class TechnicalInput(Strict):
    connection_point_id = Id(
        required=False,
        allow_null=True,
        help_text="Needed with `description`. Null leaves it to the operator, and keeps one that is set.",
    )

    def get_fields(self) -> dict[str, Any]:
        """The parts follow the connection point."""
        fields = super().get_fields()
        return {
            "connection_point_id": fields.pop("connection_point_id"),
            **part_fields(required=False),
            **fields,
        }


class RevisionInput(TechnicalInput):
    """What is left out stays as it is."""

    text = LongText(required=False, allow_blank=True)


class ApplicationInput(TechnicalInput):
    """Give `installation_id`, or `installation` with `customer` or `customer_id`.

    A customer or installation with a known `external_id` is updated. One without is matched by its details
    for a new application, and is a correction for a stored one.
    """

    takes_echo = True

    customer_id = Id(required=False)
    customer = KeyedCustomerInput(required=False)
    installation_id = Id(required=False)
    installation = KeyedAddressInput(required=False)
    company_id = Id(
        required=False, allow_null=True, help_text="For the operator: the installer who may then see it."
    )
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


class ApplicationChange(TechnicalInput):
    """What is left out stays as it is. Another point, description or study makes a revision."""

    takes_echo = True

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


class ConditionInput(Strict):
    assessment_id = Id(help_text="The assessment that offers the remedy.")
    kind = Text(60, help_text="The remedy's `kind` in the report.")


class DecisionInput(Strict):
    assessment_id = Id(help_text="The assessment that the engineer has read.")
    outcome = s.ChoiceField(Outcome.values[:3])  # a revocation has a route of its own
    conditions = s.ListField(child=Text(1000), max_length=50, required=False)
    changed_plant_id = Id(
        required=False, allow_null=True, help_text="From `make-condition/`. The letter requires its changes."
    )
    reason = LongText(
        required=False,
        allow_blank=True,
        help_text="Printed in the letter. Needed unless the decision follows a pass or a fail.",
    )
    internal_reason = LongText(
        required=False,
        allow_blank=True,
        help_text="Only engineers read it. For an approval, it can stand in for `reason`.",
    )
    valid_until = Day(required=False)
    second_signature = Flag(required=False)

    def validate_conditions(self, conditions: list[str]) -> str:
        """The conditions as a decision stores them, one in each line."""
        return "\n".join(conditions)


class RevocationInput(Strict):
    reason = LongText()
    second_signature = Flag(required=False)


class NoInput(Strict):
    pass


class FileInput(Strict):
    file = s.FileField(max_length=255, help_text="PDF, PNG, JPEG, DWG, DXF, XLSX, DOCX, CSV or text; 20 MB.")
