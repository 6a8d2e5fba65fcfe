"""The entry of the capacity study in the table of studies."""

from django.utils.translation import gettext_lazy as _

from apps.case_forms.paths import Document
from apps.installations.plants import PLANTS
from apps.studies.base import LetterWords, Study, Surroundings
from apps.studies.parts import PLANT


class Capacity(Study):
    """Do the grid's voltage, lines and transformers bear an installation at 50 Hz?"""

    kind = "capacity"
    title = _("Grid capacity")
    part = PLANT
    letter_words = LetterWords(
        subject=_("Grid connection: review of the grid's capacity"),
        in_a_subject=_("the grid's capacity"),
        topic=_("the grid's capacity"),
    )
    example_case = {
        "kind": "capacity",
        "grid": {"nominal_kv": 20, "short_circuit_mva": 120},
        "installation": PLANTS["workshop"].description,
    }

    def build_case(self, document: Document, surroundings: Surroundings) -> Document | None:
        return None


ENTRY = Capacity()
