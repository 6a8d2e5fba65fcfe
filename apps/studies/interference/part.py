"""The lines that an applicant describes for a study of induced voltages."""

import numpy as np
from django.utils.translation import gettext_lazy

from apps.case_forms.paths import Document, without_value
from apps.studies.interference.examples import EXAMPLES
from apps.studies.interference.forms import ENGINEERS_LAYOUT, LAYOUT, OPERATORS_LIMITS
from apps.studies.parts import Part
from engine import CaseError, Fault, InterferenceCase
from engine.case.face import DEGREES, Path, routes_doubt, system_of, to_degrees
from engine.wording import Phrase

_DEGREE_DECIMALS = 8  # about a millimetre
# In the form, the statements have a label and a hint, which do not read as sentences.
_STATEMENTS = {
    "urban": gettext_lazy("The affected line lies in a densely built area."),
    "long_distance": gettext_lazy("The affected line is a long-distance line or a railway signalling line."),
    "beside_rails": gettext_lazy("The affected line runs about 6 m from a railway's rails."),
    "serves_pipeline": gettext_lazy("The affected line is a pipeline's own telecom line."),
    "unbalanced_signalling": gettext_lazy("The affected line has equipment that signals against earth."),
    "squares_add": gettext_lazy(
        "The three-phase circuits are not in parallel, and their flows are unrelated."
    ),
    "nothing_near": gettext_lazy(
        "No mast, rail or station of %(source)s is within the distances of TE 3, table 4."
    ),
    "return_conductor": gettext_lazy("%(source)s has a return conductor."),
    "station_end_effect": gettext_lazy(
        "The earth wire of %(source)s screens better in faults within 3 km of a station."
    ),
    "second_line": gettext_lazy("%(source)s and the line beside it run between the same stations."),
}


class Lines(Part):
    """The affected line and the lines that induce a voltage in it. The document is a whole case."""

    name = "interference"
    model = InterferenceCase
    layout = LAYOUT
    engineers_layout = ENGINEERS_LAYOUT
    form_template = "studies/interference/form.html"
    label_alone = gettext_lazy("Induced voltages only")
    blank = {"kind": "interference", "target": {}, "sources": []}
    examples = EXAMPLES
    operators_fields = tuple(("target", name) for name in OPERATORS_LIMITS)

    def describes_the_same(self, document: Document, earlier: Document) -> bool:
        """The limits that were set for a pipeline do not hold for a telecom line, nor the other way round."""
        return bool(document["target"]["type"] == earlier["target"]["type"])

    def with_operators_values(self, document: Document, earlier: Document | None) -> Document:
        """The limit in a fault was chosen for the fault's duration, so a longer one needs it set again."""
        kept = super().with_operators_values(document, earlier)
        if earlier and _longest_fault_s(document) > _longest_fault_s(earlier):
            without_limit: Document = without_value(kept, ("target", "fault_limit_v"))
            return without_limit
        return kept

    def for_storing(self, document: Document) -> Document:
        """The document with its routes in degrees, as the pages show and edit them."""
        system = document.get("crs", DEGREES)
        lines = (document["target"], *document["sources"])
        routes = [line["route"] for line in lines if "route" in line]
        if routes and system == "local":
            wording = Phrase(template="An application's routes need a place on the map.")
            raise CaseError([Fault(("crs",), wording)])
        if routes_doubt(system, routes):
            # In degrees, the assessment could not tell that the routes may be misplaced.
            return {**document, "crs": system}
        return {
            **{name: value for name, value in document.items() if name != "crs"},
            "target": _in_degrees(document["target"], system),
            "sources": [_in_degrees(source, system) for source in document["sources"]],
        }

    def statement(self, path: Path) -> str:
        """The sentence for a ticked box. That of a source names it by its designator."""
        match path:
            case ("sources", int(index), str(name)):
                return _STATEMENTS[name] % {"source": f"S{index + 1}"}
            case _:
                return str(_STATEMENTS[str(path[-1])])


def _longest_fault_s(document: Document) -> float:
    faults = [source["fault"] for source in document["sources"] if source.get("fault")]
    return max((fault["duration_s"] for fault in faults), default=0)


def _in_degrees(line: Document, system: str) -> Document:
    """The target or source with its route, if it has one, converted from this system to degrees."""
    if "route" not in line or system == DEGREES:
        return line
    degrees = to_degrees(np.array(line["route"]), system_of(system))
    return {**line, "route": degrees.round(_DEGREE_DECIMALS).tolist()}


LINES = Lines()
