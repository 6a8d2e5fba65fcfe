from typing import Annotated, Literal

from engine.case.fields import Case, CaseModel, Power, about
from engine.findings import at_most, new_finding, quantity, status_of
from engine.report.curves import Curves
from engine.report.document import Assumption, Remedy, Report, verdict_of
from engine.study import StudyEngine
from engine.version import __version__
from engine.wording import phrase


class Demand(CaseModel):
    power_kw: Annotated[Power, about("Toy demand")]


class ToyCase(Case):
    kind: Literal["toy"]
    demand: Demand
    reserve_kw: Power  # the operator's own figure


class ToyEngine(StudyEngine[ToyCase]):
    """Its report quotes the operator's figure wherever a report can."""

    case_model = ToyCase

    def assess(self, case, network):
        sentence = phrase("The reserve is {reserve} kW.", reserve=case.reserve_kw)
        finding = new_finding(
            "toy_reserve",
            status_of(at_most(case.demand.power_kw, case.reserve_kw)),
            "Toy reserve",
            "Toy rules, 1",
            [sentence],
            value=case.demand.power_kw,
            limit=case.reserve_kw,
            unit="kW",
            working=[quantity("reserve_kw", "Reserve", case.reserve_kw)],
        )
        return Report(
            kind="toy",
            verdict=verdict_of([finding]),
            message=sentence.render(),
            wording=sentence,
            findings=[finding],
            assumptions=[Assumption(message=sentence.render(), wording=sentence)],
            remedies=[smaller_demand(case, sentence)] if finding.status == "fail" else [],
            curves=Curves(),
            engine_version=__version__,
            rulebook="toy",
            edition="Toy rules",
        )


def smaller_demand(case, detail):
    wording = phrase("Take only 10 kW.")
    return Remedy(
        kind="toy_smaller_demand",
        summary=wording.render(),
        wording=wording,
        details=[detail],
        verdict="pass",
        findings=[],
        case={**case.to_document(), "demand": {"power_kw": 10}},
    )


ENTRY = ToyEngine()
