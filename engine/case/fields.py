"""The building blocks of the case models: ranges, labels and units."""

import math
import unicodedata
from dataclasses import dataclass
from difflib import get_close_matches
from functools import lru_cache
from typing import Annotated, Any, Self

import numpy as np
from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    GetCoreSchemaHandler,
    ModelWrapValidatorHandler,
    ValidationError,
    model_validator,
)
from pydantic_core import CoreSchema, ErrorDetails, InitErrorDetails, core_schema

from engine.case.faults import FieldError, quoted
from engine.wording import Phrase, joined, phrase

MAX_NAME_LENGTH = 200
MAX_FAULTS = 1000
LV_UP_TO_KV = 1
_LONGEST_COMPARED_NAME = 80
# Control characters, and halves of surrogate pairs, which no encoding can store.
_REFUSED_CATEGORIES = ("Cc", "Cs")

# By the end of a field's name. The first that fits counts, so a longer ending stands before its own end.
_UNITS = {
    "_ohm_per_km": "Ω/km",
    "_eur_per_km": "€/km",
    "v_per_km": "V/km",
    "v_per_ka": "V/kA",
    "_ohm_mm2_per_m": "Ω·mm²/m",
    "_ohm_m2": "Ω·m²",
    "_ohm_m": "Ω·m",
    "_eur": "€",
    "_ka": "kA",
    "_mv": "mV",
    "_mm": "mm",
    "_m": "m",
    "_s": "s",
    "_nf_per_km": "nF/km",
    "_pct": "%",
    "_kva": "kVA",
    "_kvar": "kvar",
    "_kw": "kW",
    "_kv": "kV",
    "_mva": "MVA",
    "_km": "km",
    "_hz": "Hz",
    "_mh": "mH",
    "_uf": "µF",
    "_ohm": "Ω",
    "_deg": "°",
    "_a": "A",
    "_v": "V",
}


@lru_cache(maxsize=4096)
def unit_of(field_name: str) -> str:
    """The unit in which a field's name ends, or an empty text."""
    if "_factor_" in field_name:  # there, `_mv` is medium voltage
        return ""
    if field_name == "sigma_below_250_hz":  # it is a factor, and its name ends in where it applies
        return ""
    return next((unit for suffix, unit in _UNITS.items() if field_name.endswith(suffix)), "")


def about(title: str, help_text: str | None = None) -> Any:
    """An annotation that gives a field its label and help.

    Forms and the report's assumptions are made from them. A form shows only the fields that have a label.
    """
    return Field(title=title, description=help_text)


@dataclass(frozen=True)
class Span:
    """The numbers that a field accepts, both ends included. As an annotation, it validates the field."""

    low: float
    high: float
    or_zero: bool = False  # 0 is accepted too, and means that there is none
    percent: bool = False  # a refusal of 0.07 then suggests 7
    whole: bool = False
    millimetres: bool = False  # a refusal of 0.6 then suggests 600

    def __contains__(self, value: float) -> bool:
        return self.low <= value <= self.high or (self.or_zero and value == 0)

    def __get_pydantic_core_schema__(self, source: Any, handler: GetCoreSchemaHandler) -> CoreSchema:
        low = 0 if self.or_zero else self.low
        number: CoreSchema
        if self.whole:
            number = core_schema.int_schema(ge=int(low), le=int(self.high))
        else:
            number = core_schema.float_schema(ge=low, le=self.high)
        return core_schema.no_info_before_validator_function(self.check, number)

    def check(self, value: object) -> float:
        """The value as a float. Raises `FieldError`, with what is accepted, unless it is in the span."""
        if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
            problem = phrase(
                "{given} is not a number: write it without quotes or unit, with a decimal point.",
                given=quoted(value),
            )
            raise FieldError(joined([problem, self._accepted()]))
        # Compared before it is converted, since a long integer overflows a float.
        is_huge = isinstance(value, int) and abs(value) > 1e300
        if is_huge or not math.isfinite(float(value)):
            raise FieldError(joined([phrase("This is not a finite number."), self._accepted()]))
        number = float(value)
        if number not in self:
            raise FieldError(self._why_out_of_range(number))
        if self.whole and not number.is_integer():
            raise FieldError(joined([phrase("Give a whole number."), self._accepted()]))
        return number

    def _why_out_of_range(self, number: float) -> Phrase:
        sentences = [phrase("{given} is out of range.", given=number), self._accepted()]
        if self.percent and 0 < number < 1 and number * 100 in self:
            sentences.append(phrase("If {meant} % is meant, write {meant}.", meant=number * 100))
        if self.millimetres and number * 1000 in self:
            meant = round(number * 1000, 6)
            sentences.append(phrase("If {given} m is meant, write {meant}.", given=number, meant=meant))
        return joined(sentences)

    def _accepted(self) -> Phrase:
        if self.or_zero:
            return phrase("Accepted: 0, or {low} to {high}.", low=self.low, high=self.high)
        return phrase("Accepted: {low} to {high}.", low=self.low, high=self.high)


def _check_text(value: object) -> str:
    if (
        not isinstance(value, str)
        or len(value) > MAX_NAME_LENGTH
        or any(unicodedata.category(character) in _REFUSED_CATEGORIES for character in value)
    ):
        raise FieldError(phrase("Give one line of text, of at most {most} characters.", most=MAX_NAME_LENGTH))
    return value


Text = Annotated[str, BeforeValidator(_check_text)]
Flag = Annotated[bool, Field(strict=True)]
Kilovolts = Annotated[float, Span(0.1, 420)]
Power = Annotated[float, Span(0.01, 5_000_000)]
Count = Annotated[int, Span(1, 1000, whole=True)]


class CaseModel(BaseModel):
    """A part of a case. It cannot be changed, and it refuses fields that it does not know."""

    model_config = ConfigDict(extra="forbid", frozen=True)

    @model_validator(mode="wrap")
    @classmethod
    def _explain_unknown_fields(cls, data: Any, handler: ModelWrapValidatorHandler[Self]) -> Self:
        try:
            return handler(data)
        except ValidationError as error:
            details = [cls._explained(each) for each in error.errors(include_url=False)[:MAX_FAULTS]]
            raise ValidationError.from_exception_data(error.title, details) from None

    @classmethod
    def _explained(cls, error: ErrorDetails) -> InitErrorDetails:
        """The error, to be raised again. One about an unknown field then says what may have been meant."""
        detail = InitErrorDetails(
            type=error["type"], loc=error["loc"], input=error["input"], ctx=error.get("ctx", {})
        )
        if error["type"] == "extra_forbidden":
            name = str(error["loc"][-1])[:_LONGEST_COMPARED_NAME]
            detail["type"] = "value_error"
            detail["ctx"] = {"error": FieldError(cls._unknown_field(name))}
        return detail

    @classmethod
    @lru_cache(maxsize=4096)
    def _unknown_field(cls, name: str) -> Phrase:
        if similar := get_close_matches(name.strip().lower(), cls.model_fields, n=1):
            return phrase("This field is not known. Is {similar} meant?", similar=similar[0])
        return phrase("This field is not known. Accepted: {fields}.", fields=", ".join(cls.model_fields))

    def to_document(self) -> dict[str, Any]:
        """The model as JSON data. Defaults stay unset, so that a report can list them as assumptions."""
        return self.model_dump(mode="json", exclude_unset=True)


class Case(CaseModel):
    """The whole input of one study. Each study's model narrows `kind` to its own name."""

    kind: str
