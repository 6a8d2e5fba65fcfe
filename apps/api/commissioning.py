"""What an approval prescribes for the built plant, and what was measured."""

from rest_framework import serializers as s

from apps.api.fields import Day, Flag, LongText, Number, Strict, Text
from apps.api.output import Output


class MeasurementInput(Strict):
    requirement = Text(60, help_text="The `key` of one of the application's requirements.")
    value = Number(min_value=0, max_value=1e7, help_text="In the requirement's unit.")
    measured_on = Day()
    confirmed = Flag(required=False, help_text="Needed for a value that is far from the prescribed one.")
    text = LongText(required=False, allow_blank=True)


class ClosingInput(Strict):
    commissioned_on = Day()
    text = LongText(
        required=False, allow_blank=True, help_text="Needed if a value is missed or was not measured."
    )


class Measurement(Output):
    requirement = s.CharField(help_text="The requirement's `key`.")
    value = s.FloatField()
    holds = s.BooleanField()
    measured_on = s.DateField()


class Requirement(s.Serializer[object]):
    key = s.CharField(help_text="A measurement names it.")
    title = s.CharField(source="label")
    frequency_hz = s.FloatField(
        source="finding.frequency_hz", allow_null=True, help_text="Null for a setting."
    )
    value = s.FloatField(help_text="What the approval prescribes.")
    unit = s.CharField(source="finding.unit")
    is_least = s.BooleanField(help_text="True if the plant must reach the value, false if it is a maximum.")
    is_exact = s.BooleanField(help_text="True if any other value misses it. `is_least` then does not count.")
    is_setting = s.BooleanField(help_text="True if it is set on a device. Record the value that is set.")
    latest = Measurement(allow_null=True)


class Requirements(s.Serializer[object]):
    results = Requirement(many=True)
