from engine.toy.face import Demand, ToyCase

from apps.case_forms.documents import Fields, Layout
from apps.case_forms.vocabulary import Vocabulary
from apps.studies.base import LetterWords, Study
from apps.studies.parts import Part

RESERVE_KW = 47.11  # a real study would read it from the operator's data


class DemandPart(Part):
    name = "demand"
    model = Demand
    path = ("demand",)
    layout = Layout({"demand": Fields(("demand",), Demand)}, Vocabulary(root=ToyCase))


class ToyStudy(Study):
    kind = "toy"
    title = "Toy study"
    choice_label = "A toy demand"
    part = DemandPart()
    letter_words = LetterWords(
        subject="Review of a toy demand", in_a_subject="a toy demand", topic="the toy demand"
    )
    example_case = {"kind": "toy", "demand": {"power_kw": 20}, "reserve_kw": 30}

    def build_case(self, document, surroundings):
        return {"kind": "toy", "demand": document, "reserve_kw": RESERVE_KW}


ENTRY = ToyStudy()
