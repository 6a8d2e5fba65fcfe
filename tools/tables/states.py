"""The diagrams and the table of docs/states.md, from the state machine in `apps/applications/workflow.py`.

The state machine says who may take a step, and in which statuses. The status that follows is set by the
step's service, so `STEPS` states it here. A step of the state machine that `STEPS` lacks is an error.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.utils import translation

from tools.tables import markdown_table
from tools.tables.django_setup import set_up_django

set_up_django()

from apps.api.application_output import ACTIONS  # noqa: E402
from apps.applications.models import APPROVED, UNDECIDED, Status  # noqa: E402
from apps.applications.workflow import RULES  # noqa: E402


@dataclass(frozen=True)
class Description:
    """What the docs call a step, and the statuses that it can lead to. Most steps lead to no other."""

    title: str
    leads_to: tuple[Status, ...] = ()


_DECIDED = (*APPROVED, Status.REJECTED)
# A decision or a revocation that is sent back returns to the status in which it was signed.
_BEFORE_A_SIGNATURE = tuple(dict.fromkeys((*RULES["decide"].statuses, *RULES["revoke"].statuses)))
STEPS = {
    "revise": Description("Revise", (Status.SUBMITTED,)),
    "answer": Description("Answer", (Status.SUBMITTED,)),
    "withdraw": Description("Withdraw", (Status.WITHDRAWN,)),
    "message": Description("Write a message"),
    "attach": Description("Attach a file"),
    "relabel": Description("Change the language or the `external_id` with a PUT or PATCH"),
    "note": Description("Add an internal note"),
    "assign": Description("Assign, or move the due date"),
    "set_point": Description("Set the connection point"),
    "assess": Description("Assess again"),
    "request_information": Description("Ask for information", (Status.INFORMATION_REQUESTED,)),
    "decide": Description("Decide", (*_DECIDED, Status.AWAITING_SIGNATURE)),
    "make_condition": Description("Make a remedy a condition"),
    "drop_condition": Description("Drop that condition"),
    "countersign": Description("Sign", (*_DECIDED, Status.REVOKED)),
    "send_back": Description("Send back", _BEFORE_A_SIGNATURE),
    "revoke": Description("Revoke", (Status.REVOKED, Status.AWAITING_SIGNATURE)),
    "measure": Description("Record a measurement"),
    "close": Description("Close", (Status.CLOSED,)),
    "reopen": Description("Reopen", (Status.SUBMITTED,)),
}

# An arrow for each pair of statuses would be unreadable, so statuses with the same arrows share a box.
_UNDECIDED_BOX = "undecided"
_APPROVED_BOX = "approved"
_SHARED_BOXES = {_UNDECIDED_BOX: "Undecided", _APPROVED_BOX: "Approved, with or without conditions"}


@dataclass(frozen=True)
class Transition:
    """One way in which a step changes the status."""

    step: str
    start: Status
    end: Status


def transitions() -> Iterator[Transition]:
    """Every change of status that a step can make."""
    for step, rule in RULES.items():
        for start in rule.statuses:
            for end in STEPS[step].leads_to:
                if end != start:
                    yield Transition(step, start, end)


@translation.override("en-gb")
def diagram() -> str:
    """The Mermaid diagram of all changes of status that need no second signature."""
    shown = [each for each in transitions() if not _needs_two_signers(each)]
    inner = [each for each in shown if each.start in UNDECIDED and each.end in UNDECIDED]
    outer = [each for each in shown if each not in inner]
    inside_the_box = [
        *(f"{status.value}: {status.label}" for status in UNDECIDED),
        f"[*] --> {Status.SUBMITTED.value}",
        *_arrows((each.start.value, each.end.value, each.step) for each in inner),
    ]
    return _mermaid(
        *_boxes(outer),
        f"state {_UNDECIDED_BOX} {{",
        *(f"    {line}" for line in inside_the_box),
        "}",
        f"[*] --> {_UNDECIDED_BOX}: Submit",
        *_arrows_between_boxes(outer),
    )


@translation.override("en-gb")
def second_signature() -> str:
    """The Mermaid diagram of the changes of status into and out of the wait for a second signature."""
    shown = [each for each in transitions() if _needs_two_signers(each)]
    return _mermaid("direction LR", *_boxes(shown), *_arrows_between_boxes(shown))


@translation.override("en-gb")
def steps() -> str:
    """The table of each step, with who may take it and when."""
    rows = []
    for step, rule in RULES.items():
        roles = ", ".join(str(role.label) for role in rule.roles)
        when = "Any status" if set(rule.statuses) == set(Status) else _listed(rule.statuses)
        if rule.needs_approval:
            when += ". An approval must stand"
        if rule.only_without_point:
            when += ". The plant must lack one"
        route = f"`{ACTIONS[step]}`" if step in ACTIONS else ""
        rows.append([STEPS[step].title, roles, when, route])
    return markdown_table(["Step", "Who may take it", "Possible in", "In the API"], rows)


def _needs_two_signers(transition: Transition) -> bool:
    return Status.AWAITING_SIGNATURE in (transition.start, transition.end)


def _listed(statuses: Iterable[Status]) -> str:
    return "; ".join(str(status.label) for status in statuses)


def _box_of(status: Status) -> str:
    if status in UNDECIDED:
        return _UNDECIDED_BOX
    if status in APPROVED:
        return _APPROVED_BOX
    return status.value


def _boxes(shown: list[Transition]) -> list[str]:
    """A line that labels each box which these transitions touch."""
    touched = {each.start for each in shown} | {each.end for each in shown}
    boxes = dict.fromkeys(_box_of(status) for status in Status if status in touched)
    labels = {status.value: status.label for status in Status} | _SHARED_BOXES
    return [f'state "{labels[box]}" as {box}' for box in boxes]


def _arrows_between_boxes(shown: list[Transition]) -> list[str]:
    return _arrows((_box_of(each.start), _box_of(each.end), each.step) for each in shown)


def _arrows(moves: Iterable[tuple[str, str, str]]) -> list[str]:
    """One arrow for each start and end among these moves, labelled with all the steps that lead along it."""
    titles: dict[str, list[str]] = {}
    for start, end, step in dict.fromkeys(moves):
        titles.setdefault(f"{start} --> {end}", []).append(STEPS[step].title)
    return [f"{arrow}: {' / '.join(along)}" for arrow, along in titles.items()]


def _mermaid(*lines: str) -> str:
    return "\n".join(["```mermaid", "stateDiagram-v2", *(f"    {line}" for line in lines), "```"])
