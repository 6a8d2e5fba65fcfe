"""Fields that take their own JSON type and nothing else."""

import math
import re
from collections.abc import Mapping
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import ErrorDetail

from apps.core.forms import MAX_TEXT_LENGTH
from apps.core.text import has_control_characters
from apps.studies.lookup import all_parts
from apps.studies.table import STUDIES
from engine.studies import engine_of

GREATEST_ID = 2**53 - 1


class Strict(serializers.Serializer[Any]):
    """Refuses unknown fields, since a misspelt one would be ignored without a word."""

    takes_echo = False  # whether the route first takes out the read-only fields of a body from GET

    def to_internal_value(self, data: Any) -> Any:
        known = {name for name, field in self.fields.items() if not field.read_only}
        unknown = [name for name in data if name not in known] if isinstance(data, Mapping) else []
        faults: dict[str, Any] = {
            name: [ErrorDetail("This field is not known.", "unknown")] for name in unknown
        }
        try:
            values = super().to_internal_value(data)
        except serializers.ValidationError as error:
            raise serializers.ValidationError({**faults, **error.detail}) from None  # type: ignore[dict-item]
        if faults:
            raise serializers.ValidationError(faults)
        return values

    @classmethod
    def read(cls, data: Any, **options: Any) -> dict[str, Any]:
        """The checked values of a body. Raises a `ValidationError` with all its faults."""
        reader = cls(data=data, **options)
        reader.is_valid(raise_exception=True)
        return dict(reader.validated_data)


class Text(serializers.CharField):
    """One line of text, of at most `most` characters."""

    several_lines = False

    def __init__(self, most: int = 200, **options: Any) -> None:
        super().__init__(max_length=most, **options)

    def to_internal_value(self, data: Any) -> str:
        if not isinstance(data, str):
            self.fail("invalid")
        if len(data) > (self.max_length or 0):
            self.fail("max_length", max_length=self.max_length)
        if has_control_characters(data, several_lines=self.several_lines):
            raise serializers.ValidationError("This holds a line break or another control character.")
        return super().to_internal_value(data)


class LongText(Text):
    """Text that may have several lines."""

    several_lines = True

    def __init__(self, **options: Any) -> None:
        super().__init__(MAX_TEXT_LENGTH, **options)


class Contact(Text):
    """A contact field. Left out, it stays as it is, and null empties it."""

    def __init__(self, most: int, **options: Any) -> None:
        super().__init__(most, required=False, allow_blank=True, allow_null=True, **options)

    def run_validation(self, data: Any = serializers.empty) -> str:
        return super().run_validation(data) or ""


class Id(serializers.IntegerField):
    """The id of a row, as a JSON number."""

    def __init__(self, **options: Any) -> None:
        super().__init__(min_value=1, max_value=GREATEST_ID, **options)

    def to_internal_value(self, data: Any) -> int:
        if isinstance(data, bool) or not isinstance(data, int | float):
            self.fail("invalid")
        return super().to_internal_value(data)


class Number(serializers.FloatField):
    """A finite JSON number."""

    def to_internal_value(self, data: Any) -> float:
        if isinstance(data, bool) or not isinstance(data, int | float):
            self.fail("invalid")
        number = super().to_internal_value(data)
        if not math.isfinite(number):
            self.fail("invalid")
        return number


class Flag(serializers.BooleanField):
    """JSON's true or false."""

    def to_internal_value(self, data: Any) -> bool:
        if not isinstance(data, bool):
            self.fail("invalid", input=data)
        return data


class Day(serializers.DateField):
    """A date as YYYY-MM-DD."""

    def to_internal_value(self, value: Any) -> Any:
        if not isinstance(value, str) or not re.fullmatch(r"\d{4}-\d\d-\d\d", value, re.ASCII):
            self.fail("invalid", format="YYYY-MM-DD")
        return super().to_internal_value(value)


def engine_ref(model: str) -> dict[str, Any]:
    """A reference to the schema of the engine's model of this name."""
    return {"$ref": f"#/components/schemas/Engine{model}"}


def case_refs() -> list[dict[str, Any]]:
    """A reference to the schema of each study's case."""
    return [engine_ref(engine_of(kind).case_model.__name__) for kind in STUDIES]


def document(schema: dict[str, Any], **options: Any) -> serializers.Field[Any, Any, Any, Any]:
    """A field for JSON with this schema. It passes through unchanged, and the engine checks what comes in."""

    @extend_schema_field(schema)
    class Document(serializers.Field[Any, Any, Any, Any]):
        def to_internal_value(self, data: Any) -> Any:
            return data

        def to_representation(self, value: Any) -> Any:
            return value

    return Document(**options)


def part_fields(held_in: str = "", **options: Any) -> dict[str, serializers.Field[Any, Any, Any, Any]]:
    """A field for each part of an application, null where it has none. `held_in` is their source."""
    return {
        name: document(
            engine_ref(part.model.__name__),
            source=f"{held_in}.{name}" if held_in else None,
            allow_null=True,
            **options,
        )
        for name, part in all_parts().items()
    }
