"""An operating state: how each element of an installation is switched."""

from engine.report.model import ReportModel
from engine.wording import Phrase, joined, phrase, rounded


class Setting(ReportModel):
    """How one element stands in an operating state. It has only the fields that suit the element."""

    path: str  # of the element in the case
    designator: str  # such as C1
    label: Phrase | None = None  # of an appliance, such as Wallbox
    steps_on: list[int] | None = None  # counted from 1
    output_kvar: float | None = None
    power_kw: float | None = None
    running: int | None = None  # how many of its units are on
    balancing: bool | None = None  # whether its Steinmetz circuit is on

    def wording(self, brief: bool = False) -> Phrase:
        """The setting in words, such as “C1 80 kvar (steps 1+2)”. A brief one leaves out the steps."""
        element: str | Phrase = self.designator
        if self.label:
            element = phrase("{element} {kind}", element=self.designator, kind=self.label)
        if self.steps_on and self.output_kvar:
            kvar = rounded(self.output_kvar, digits=5)
            if brief:
                return phrase("{element} {kvar} kvar", element=element, kvar=kvar)
            steps = "+".join(map(str, self.steps_on))
            return phrase("{element} {kvar} kvar (steps {steps})", element=element, kvar=kvar, steps=steps)
        if self.balancing:
            power = rounded(self.power_kw or 0, digits=5)
            return phrase("{element} {power} kW, balanced", element=element, power=power)
        if self.power_kw:
            return phrase("{element} {power} kW", element=element, power=rounded(self.power_kw, digits=5))
        if self.running == 1:
            return phrase("{element} on", element=element)
        if self.running:
            return phrase("{running} × {element} on", element=element, running=self.running)
        return phrase("{element} off", element=element)


def describe_state(state: list[Setting], brief: bool = False) -> Phrase:
    """An operating state in words: the settings of its elements, parted by semicolons."""
    return joined([setting.wording(brief) for setting in state], "; ")
