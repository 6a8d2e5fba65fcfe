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
# Three capacitors in delta act as three times their capacitance in star.
_STAR_EQUIVALENT = {"delta": 3, "star": 1}


class BankSection(NamedTuple):
    """A capacitor behind its reactor. A step has one, or two with combined detuning."""

    kvar: float  # at the busbar
    detuning_pct: float


Step = tuple[BankSection, ...]


def _one_for_each_step(values: object, steps: list[float] | None) -> object:
    """The values, unless they are a list of another length than the steps. None stands for faulty steps."""
    if isinstance(values, list) and steps is not None and len(values) != len(steps):
        wording = phrase(
            "Give one value for each step. Steps: {steps}, values: {values}.",
            steps=len(steps),
            values=len(values),
        )
        raise FieldError(wording)
    return values


class Bank(BaseElement):
    """Capacitors that a controller switches in steps. The subclasses differ in how a step is given."""

    letter = "C"

    switching: Annotated[
        Literal["any", "sequential", "fixed"],
        about(_("Switching"), _("How the controller switches the steps.")),
    ] = "any"
    quality_factor: QualityFactor = QUALITY_FACTOR

    def steps(self, kv: float) -> list[Step]:
        """The sections of each step, at a busbar of this voltage."""
        raise NotImplementedError

    def sections(self, kv: float) -> list[BankSection]:
        """The sections of all steps, at a busbar of this voltage."""
        return [section for step in self.steps(kv) for section in step]

    def total_kvar(self, kv: float) -> float:
        """The output at 50 Hz with all steps on, at a busbar of this voltage."""
        return sum(section.kvar for section in self.sections(kv))


class CapacitorBank(Bank):
    """A capacitor bank or harmonic filter, given by the output of each step in kvar."""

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
        """The sections of each step, at a busbar of this voltage."""
        pairs = zip(self.steps_kvar, self._detunings_pct(), strict=True)
        return [self._step(kvar, detuning_pct, kv) for kvar, detuning_pct in pairs]

    def _detunings_pct(self) -> list[float]:
        """The detuning of each step. A filter that is tuned to f has p = (50 Hz / f)²."""
        if self.tuned_hz is not None:
            return [100 * (MAINS_HZ / tuned) ** 2 for tuned in self.tuned_hz]
        if isinstance(self.detuning_pct, list):
            return self.detuning_pct
        return [self.detuning_pct] * len(self.steps_kvar)

    def _step(self, kvar: float, detuning_pct: float, kv: float) -> Step:
        if self.second_detuning_pct is None:
            return (self._section(kvar, detuning_pct, kv),)
        second_kvar = kvar * self.second_share_pct / 100
        first = self._section(kvar - second_kvar, detuning_pct, kv)
        second = self._section(second_kvar, self.second_detuning_pct, kv)
        return first, second

    def _section(self, kvar: float, detuning_pct: float, kv: float) -> BankSection:
        """A section, with its output at the busbar.

        The given kvar may be the bare capacitor's, at its rated voltage. A reactor raises the output above
        that (PNE 33 3430-6:2011, 4.2.2, eq. 19).
        """
        if self.capacitor_rated_kv:
            kvar *= (kv / self.capacitor_rated_kv) ** 2 / (1 - detuning_pct / 100)
        return BankSection(kvar, detuning_pct)


class ComponentBank(Bank):
    """A capacitor bank, given by the capacitance and the inductance of each step."""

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
        """The one section of each step. Its output is ω·C·U²/(1 − p), with C in star."""
        steps: list[Step] = []
        for farad, detuning_pct in self._components():
            kvar = _OMEGA * farad * kv**2 * 1000 / (1 - detuning_pct / 100)
            steps.append((BankSection(kvar, detuning_pct),))
        return steps

    def _components(self) -> list[tuple[float, float]]:
        """Each step's capacitance C in star, in F, and its detuning p = ω²·L·C, in %."""
        reactors_mh = self.reactors_mh or [0] * len(self.steps_uf)
        components = []
        for uf, mh in zip(self.steps_uf, reactors_mh, strict=True):
            farad = uf * 1e-6 * _STAR_EQUIVALENT[self.connection]
            components.append((farad, 100 * _OMEGA**2 * farad * mh / 1000))
        return components
