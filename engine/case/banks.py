"""Capacitor banks, in the forms in which data sheets describe them."""

import math
from typing import Annotated, Literal, NamedTuple, Self

from pydantic import Discriminator, Field, Tag, ValidationInfo, field_validator, model_validator

from engine.case.base_element import MAINS_HZ, BaseElement, Detuning, QualityFactor
from engine.case.faults import ONE_VALUE, PER_STEP, FieldError
from engine.case.fields import Kilovolts, Power, Span, about
from engine.wording import mark as _
from engine.wording import phrase, rounded

MAX_STEPS = 32
QUALITY_FACTOR = 30
_OMEGA = 2 * math.pi * MAINS_HZ


class BankSection(NamedTuple):
    """A capacitor behind its reactor."""

    kvar: float  # at the busbar
    detuning_pct: float


Step = tuple[BankSection, ...]


def _one_for_each_step(values: object, steps: list[float] | None) -> object:
    if isinstance(values, list) and steps is not None and len(values) != len(steps):
        wording = phrase(
            "Give one value for each step. Steps: {steps}, values: {values}.",
            steps=len(steps),
            values=len(values),
        )
        raise FieldError(wording)
    return values


class Bank(BaseElement):
    letter = "C"

    switching: Annotated[
        Literal["any", "sequential", "fixed"],
        about(_("Switching"), _("How the controller switches the steps.")),
    ] = "any"
    quality_factor: QualityFactor = QUALITY_FACTOR

    def steps(self, kv: float) -> list[Step]:
        raise NotImplementedError

    def sections(self, kv: float) -> list[BankSection]:
        return [section for step in self.steps(kv) for section in step]

    def total_kvar(self, kv: float) -> float:
        return sum(section.kvar for section in self.sections(kv))


class CapacitorBank(Bank):
    label = _("Capacitor bank")

    type: Literal["capacitor_bank"]
    steps_kvar: Annotated[
        list[Power],
        Field(min_length=1, max_length=MAX_STEPS),
        about(_("Steps"), _("Output of each step at the busbar, such as 4 x 40 or 25; 50; 100.")),
    ]
    detuning_pct: Annotated[
        Annotated[Detuning, Tag(ONE_VALUE)] | Annotated[list[Detuning], Tag(PER_STEP)],
        Discriminator(lambda value: PER_STEP if isinstance(value, list | tuple) else ONE_VALUE),
        about(_("Detuning p"), _("One value, or one for each step. 0 means no reactors.")),
    ] = 0
    tuned_hz: Annotated[
        list[Annotated[float, Span(60, 10_000)]] | None,
        about(_("Filter tuning"), _("For a harmonic filter, instead of the detuning: one for each step.")),
    ] = None
    capacitor_rated_kv: Annotated[
        Kilovolts | None,
        about(
            _("Capacitors' rated voltage"),
            _("Only if the steps give the bare capacitors' output at this voltage, such as 0.525."),
        ),
    ] = None
    second_detuning_pct: Annotated[
        Annotated[float, Span(1, 30, percent=True)] | None,
        about(_("Second branch"), _("Combined detuning: each step has a second branch with this p.")),
    ] = None
    second_share_pct: Annotated[
        float, Span(1, 99, percent=True), about(_("Share of the second branch"), _("Of each step's output."))
    ] = 50

    @field_validator("detuning_pct", "tuned_hz")
    @classmethod
    def _matches_steps(cls, value: object, info: ValidationInfo) -> object:
        return _one_for_each_step(value, info.data.get("steps_kvar"))

    @model_validator(mode="after")
    def _detuned_or_tuned(self) -> Self:
        if self.tuned_hz is not None and (self.detuning_pct != 0 or self.second_detuning_pct):
            raise FieldError(phrase("Give either the detuning or the filter tuning, not both."), "tuned_hz")
        return self

    def steps(self, kv: float) -> list[Step]:
        if self.tuned_hz is not None:
            detunings = [100 * (MAINS_HZ / tuned) ** 2 for tuned in self.tuned_hz]
        elif isinstance(self.detuning_pct, list):
            detunings = self.detuning_pct
        else:
            detunings = [self.detuning_pct] * len(self.steps_kvar)
        return [self._step(kvar, p, kv) for kvar, p in zip(self.steps_kvar, detunings, strict=True)]

    def _step(self, kvar: float, detuning_pct: float, kv: float) -> Step:
        if self.second_detuning_pct is None:
            return (self._section(kvar, detuning_pct, kv),)
        second = kvar * self.second_share_pct / 100
        return self._section(kvar - second, detuning_pct, kv), self._section(
            second, self.second_detuning_pct, kv
        )

    def _section(self, kvar: float, detuning_pct: float, kv: float) -> BankSection:
        """A reactor raises the output above the bare capacitor's (PNE 33 3430-6:2011, 4.2.2, eq. 19)."""
        if self.capacitor_rated_kv:
            kvar *= (kv / self.capacitor_rated_kv) ** 2 / (1 - detuning_pct / 100)
        return BankSection(kvar, detuning_pct)


class ComponentBank(Bank):
    label = _("Bank in µF and mH")

    type: Literal["component_bank"]
    steps_uf: Annotated[
        list[Annotated[float, Span(0.001, 100_000)]],
        Field(min_length=1, max_length=MAX_STEPS),
        about(_("Capacitors"), _("One of the three capacitors of each step: 308 for “3 × 308 µF”.")),
    ]
    connection: Annotated[
        Literal["delta", "star"],
        about(_("Connection"), _("Of the capacitors. In low voltage usually delta.")),
    ]
    reactors_mh: Annotated[
        list[Annotated[float, Span(0, 100_000)]] | None,
        about(_("Reactors"), _("Per phase, one value for each step. 0 means none.")),
    ] = None

    @field_validator("reactors_mh")
    @classmethod
    def _matches_steps(cls, value: object, info: ValidationInfo) -> object:
        return _one_for_each_step(value, info.data.get("steps_uf"))

    @model_validator(mode="after")
    def _plausibly_detuned(self) -> Self:
        for number, (_farad, detuning) in enumerate(self._components(), start=1):
            if detuning and not 1 <= detuning <= 30:
                wording = phrase(
                    "Step {number} would be detuned by {detuning} %. Accepted: 1 to 30. Check units and "
                    "connection.",
                    number=number,
                    detuning=rounded(detuning),
                )
                raise FieldError(wording, "reactors_mh")
        return self

    def steps(self, kv: float) -> list[Step]:
        return [
            (BankSection(_OMEGA * farad * kv**2 * 1000 / (1 - p / 100), p),)
            for farad, p in self._components()
        ]

    def _components(self) -> list[tuple[float, float]]:
        """Each step's capacitance in star, and its detuning."""
        farads = [uf * 1e-6 * (3 if self.connection == "delta" else 1) for uf in self.steps_uf]
        reactors = self.reactors_mh or [0] * len(farads)
        return [(c, 100 * _OMEGA**2 * c * mh / 1000) for c, mh in zip(farads, reactors, strict=True)]
