"""What a webhook says. It names things and holds no personal data; the receiver fetches the rest."""

from typing import Any

from apps.applications.models import Event

# Picked from an event's data, so that a name which is added there stays out.
_SENT = {
    "revision",
    "assessment",
    "verdict",
    "outcome",
    "valid_until",
    "changed_plant",
    "letter",
    "step",
    "attachment",
    "due_on",
    "holds",
    "commissioned_on",
    "customer",
    "installation",
    "fields",
}


def type_of(kind: str) -> str:
    """Return the `type` that messages have for this kind of event."""
    return "customer.changed" if kind == Event.Kind.CUSTOMER_CHANGED else f"application.{kind}"


def payload_of(event: Event) -> dict[str, Any]:
    """Return the body of the message about an event."""
    data: dict[str, Any] = {"event": event.pk}
    if event.application:
        data["application"] = event.application.pk
        data["reference"] = event.application.reference
        data["external_id"] = event.application.operator_key
    elif event.customer:
        data["external_id"] = event.customer.operator_key
    data |= {name: value for name, value in event.data.items() if name in _SENT}
    return {"type": type_of(event.kind), "timestamp": event.at.isoformat(), "data": data}
