"""A case in a few words: its elements' ratings, as on a drawing, and its statements."""

from collections.abc import Mapping
from itertools import groupby
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from apps.case_forms.fields import CHOICE_LABELS, labelled_fields
from apps.core.language import Language, language, number, say
from engine import CaseError, Report, parse_case
from engine.case.face import ELEMENT_TYPES, Installation, Path, unit_of
from engine.statements import contradicted_statements, used_statements

_SYMBOLS = {
    "uk_pct": "uk",
    "cos_phi": "cos φ",
    "subtransient_pct": "x″",
    "detuning_pct": "p",
    "r_over_x": "R/X",
    "quality_factor": "Q",
    "reactance_factor": "K",
    "r_ohm_per_km": "R′",
    "x_ohm_per_km": "X′",
    "c_nf_per_km": "C′",
    "secondary_kv": "→",
    "min_power_kw": "min.",
    "count": "×",
    "clock_number": "30° ×",
    "capacitor_rated_kv": "Ur",
    "second_detuning_pct": "p2",
    "second_share_pct": "Q2",
    "capacitor_kvar": "C",
    "reactor_kvar": "L",
    "filter_kvar": "C",
}
# In the form, a study's statements have a label and a hint, which do not read as sentences.
_OF_A_STUDY = {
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


def ratings(element: Mapping[str, Any]) -> list[str]:
    """Values that are still missing are left out."""
    model = ELEMENT_TYPES[element["type"]]
    if element["type"] == "measured_impedance" and (frequencies := element.get("frequency_hz")):
        return [f"{number(frequencies[0])} … {number(frequencies[-1])} Hz"]
    return [
        _within_a_line(say(model.model_fields[name].title or ""))
        if value is True
        else f"{_SYMBOLS.get(name, '')} {written(name, value)}".strip()
        for name in labelled_fields(model)
        if name != "name" and (value := element.get(name)) is not None and value is not False
    ]


def written(name: str, value: Any) -> str:
    """A field's value with its unit."""
    if value is True:
        return _("yes")
    if isinstance(value, str):
        label = value if name == "name" else str(CHOICE_LABELS[value])
        return label if name in ("name", "phases") else _within_a_line(label)
    if name in ("steps_kvar", "steps_uf"):
        runs = [(len(list(run)), number(size)) for size, run in groupby(value)]
        text = " + ".join(f"{count} × {size}" if count > 1 else size for count, size in runs)
    else:
        text = " / ".join(map(number, value if isinstance(value, list) else [value]))
    return f"{text} {unit_of(name)}".strip()


def _within_a_line(label: str) -> str:
    """A German label keeps its capital, since most of them begin with a noun."""
    return label if language() == Language.GERMAN else label[:1].lower() + label[1:]


def emissions(description: Mapping[str, Any]) -> list[str]:
    if description.get("emissions") == []:
        return [_("none, as the installer declares")]
    return [
        f"{written('frequency_hz', each['frequency_hz'])}: {written(name, each[name])}"
        for each in description.get("emissions") or ()
        for name in ("voltage_pct", "current_a")
        if name in each
    ]


def statements(case: Mapping[str, Any]) -> list[str]:
    """The boxes that the installer ticked in a ripple case, each marked if the equipment contradicts it."""
    ticked = [name for name, value in case["installation"].items() if value is True]
    try:
        contradicted = (
            {each.path[-1] for each in contradicted_statements(parse_case(case))} if ticked else set()
        )
    except CaseError:  # the assessment says what is wrong with the case
        contradicted = set()
    mark = " " + _("The equipment contradicts this.")
    return [_statement(("installation", name)) + (mark if name in contradicted else "") for name in ticked]


def statements_used(case: Mapping[str, Any], report: Report) -> list[str]:
    """A sentence for each ticked box on which the report rests, in a ripple case or in a study."""
    return [_statement(path) for path in used_statements(parse_case(case), report)]


def _statement(path: Path) -> str:
    match path:
        case ("installation", str(name)):
            return say(Installation.model_fields[name].description or "")
        case ("sources", int(index), str(name)):
            return _OF_A_STUDY[name] % {"source": f"S{index + 1}"}
        case _:
            return str(_OF_A_STUDY[str(path[-1])])
