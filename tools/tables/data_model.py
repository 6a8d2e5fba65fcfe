"""The diagram of the data model in docs/architecture.md."""

from django.apps import apps

from tools.tables.django_setup import set_up_django

# The tables that an application passes through. The others would only crowd the picture.
_SHOWN = (
    "accounts.Company",
    "customers.Customer",
    "installations.Installation",
    "grid.SupplyArea",
    "grid.ConnectionPoint",
    "grid.Reservation",
    "networks.NetworkVersion",
    "applications.Application",
    "applications.Revision",
    "applications.Event",
    "applications.Attachment",
    "assessments.Assessment",
    "assessments.ChangedPlant",
    "assessments.Trial",
    "assessments.Decision",
    "assessments.Measurement",
    "letters.Letter",
    "letters.Mailing",
)
# These repeat what the latest revision or a decision says, so that lists need fewer joins.
_SHORTCUTS = {
    ("Application", "installation"),
    ("Application", "point"),
    ("Application", "built_reservation"),
    ("Decision", "application"),
}


def diagram() -> str:
    """A Mermaid diagram with a line for each foreign key between the tables that are shown."""
    set_up_django()
    models = [apps.get_model(label) for label in _SHOWN]
    lines = [
        _line(model, field)
        for model in models
        for field in model._meta.concrete_fields
        if field.related_model in models and (model.__name__, field.name) not in _SHORTCUTS
    ]
    return "\n".join(["```mermaid", "erDiagram", *lines, "```"])


def _line(model, field) -> str:
    one = "|o" if field.null else "||"
    many = "o|" if field.one_to_one else "o{"
    return f'    {field.related_model.__name__} {one}--{many} {model.__name__} : ""'
