"""The reference in docs/python.md: each name in `engine.__all__`, with its signature and docstring."""

import inspect
import re
from typing import Any

import engine
from tools.tables import markdown_table

# The members that callers need. A method or property is explained by its docstring, and so has None here.
MEMBERS: dict[str, dict[str, str | None]] = {
    "CapacityCase": {"to_document": None},
    "CaseError": {"faults": "Every fault that was found."},
    "Fault": {
        "path": "The names and list positions that lead to the field. It is empty for a file as a whole.",
        "wording": "What is wrong, without the path.",
        "render": None,
    },
    "Finding": {
        "id": "The name of the finding, as the tables of rules list it.",
        "status": "What the rule says.",
        "title": "The name of the finding for people.",
        "message": "The result and its reasons, in sentences.",
        "clause": "The clause that the rule comes from.",
        "value": "The figure that was judged, if there is one.",
        "limit": "The limit that it was held against.",
        "unit": "The unit of both.",
        "frequency_hz": "The ripple frequency for which it holds, or the frequency of the inducing line.",
        "bound": "Whether the value is a bound on the safe side, and not that of an operating state.",
        "missing": "The paths of the fields that the rule lacks or doubts.",
        "working": "The steps of the calculation.",
        "state": "How each element stands in the operating state that decides.",
        "shown_value": None,
        "shown_limit": None,
        "in_language": None,
    },
    "InterferenceCase": {"to_document": None},
    "Report": {
        "verdict": "The worst status of any finding.",
        "message": "The reason for the verdict.",
        "cause": "Why the case has its verdict, in one plain sentence. Reports of earlier versions lack it.",
        "gist": "The same in a few words, for a list.",
        "findings": "What each rule says.",
        "deciding_finding": None,
        "assumptions": "The defaults and thresholds that the result rests on. Each has a `message`.",
        "remedies": "Changes that cure a failing installation. Each has a `summary` and the changed `case`.",
        "protection": "Measures against an induced voltage that is too high.",
        "network": "The level at every bus of the network, for each ripple frequency.",
        "engine_version": "The version that made the report.",
        "warnings": None,
        "in_language": None,
        "to_document": None,
    },
    "RippleCase": {"to_document": None},
}
_CONSTANTS = {"__version__": "The engine's version, as a string. Each report holds it as `engine_version`."}


def functions() -> str:
    """A section for each public function."""
    return "\n\n".join(_function(name) for name in engine.__all__ if inspect.isfunction(_named(name)))


def classes() -> str:
    """A section for each public class."""
    return "\n\n".join(_class(name) for name in engine.__all__ if inspect.isclass(_named(name)))


def constants() -> str:
    """A section for each public name that is neither a function nor a class."""
    names = [name for name in engine.__all__ if not callable(_named(name))]
    return "\n\n".join(f"### `{name}`\n\n{_CONSTANTS[name]}" for name in names)


def _named(name: str) -> Any:
    return getattr(engine, name)


def _function(name: str) -> str:
    function = _named(name)
    return f"### `{name}`\n\n`{name}{_signature(function)}`\n\n{_docstring(function)}"


def _class(name: str) -> str:
    owner = _named(name)
    paragraphs = [f"### `{name}`", _docstring(owner)]
    if name in MEMBERS:
        rows = [_member(owner, member, meaning) for member, meaning in MEMBERS[name].items()]
        paragraphs.append(markdown_table(("Member", "Meaning"), rows))
    return "\n\n".join(paragraphs)


def _member(owner: type, name: str, meaning: str | None) -> tuple[str, str]:
    if meaning is not None:
        annotation = inspect.get_annotations(owner)[name]
        return f"`{name}: {_type_name(annotation)}`", meaning
    member = getattr(owner, name)
    docstring = " ".join(_docstring(member).split())
    if isinstance(member, property):
        return f"`{name}: {_type_name(inspect.get_annotations(member.fget)['return'])}`", docstring
    return f"`{name}{_signature(member)}`", docstring


def _signature(function: Any) -> str:
    signature = inspect.signature(function)
    parameters = [each for each in signature.parameters.values() if each.name != "self"]
    return _without_modules(str(signature.replace(parameters=parameters)))


def _type_name(annotation: Any) -> str:
    return _without_modules(inspect.formatannotation(annotation))


def _without_modules(text: str) -> str:
    """`Report` for `engine.report.document.Report`, since the modules are not public."""
    return re.sub(r"\b(?:[a-z_]+\.)+(?=\w)", "", text)


def _docstring(documented: Any) -> str:
    """Its own docstring. Raises `LookupError` if it has none."""
    if not documented.__doc__:
        raise LookupError(f"{documented} is public, and needs a docstring.")
    return inspect.cleandoc(documented.__doc__)
