"""The list of applications, and the filters in its address."""

from datetime import date
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Role, User
from apps.applications.models import Application, Status
from apps.applications.selectors import Reader, with_their_records
from apps.core.language import say_lazily
from apps.core.prepared import prepared
from apps.core.text import search_words
from apps.grid.models import SupplyArea
from apps.pages.queue.finding import OPEN_VIEWS, Search
from engine.report.face import STATUS_LABELS

_ANY = ("", _("All"))
# The tabs above the list, by their values for `show` in the address. `filter_of_view` says what each holds.
VIEWS = {
    "open": _("Open"),
    "asked": _("To answer"),
    "mine": _("Mine"),
    "sign": _("To sign"),
    "overdue": _("Overdue"),
    "unassigned": _("Unassigned"),
    "approved": _("To be commissioned"),
    "expired": _("Expired"),
    "decided": _("Decided"),
    "all": _("All"),
}
_ENGINEERS_VIEWS = tuple(name for name in VIEWS if name != "asked")
_INSTALLERS_VIEWS = ("all", "asked", "open", "approved", "decided")
_FILTERS = ("status", "verdict", "area", "assignee")


class QueueForm(forms.Form):
    """The filters and the order of the list. An installer gets only the search and the status."""

    q = forms.CharField(label=_("Search"), required=False)
    status = forms.ChoiceField(label=_("Status"), required=False, choices=[_ANY, *Status.choices])
    verdict = forms.ChoiceField(
        label=_("Assessment"),
        required=False,
        choices=[_ANY, *((each, say_lazily(STATUS_LABELS[each])) for each in ("pass", "review", "fail"))],
    )
    area = forms.ChoiceField(label=_("Supply area"), required=False)
    assignee = forms.ChoiceField(label=_("Engineer"), required=False)
    order = forms.ChoiceField(
        label=_("Order"),
        required=False,
        choices=[("", _("Newest first")), ("oldest", _("Oldest first")), ("due", _("By due date"))],
    )

    def __init__(self, data: dict[str, str], *, user: User) -> None:
        super().__init__(data)
        self.user = user
        self.views = {
            name: VIEWS[name] for name in (_ENGINEERS_VIEWS if user.is_engineer else _INSTALLERS_VIEWS)
        }
        self.view = data["show"] if data.get("show") in self.views else "all"
        if user.is_engineer:
            self._offer("area", _areas())
            self._offer("assignee", _engineers())
        else:
            self.fields = {name: self.fields[name] for name in ("q", "status")}

    @classmethod
    def for_page(cls, data: dict[str, str], *, user: User) -> "QueueForm":
        """The form of the list's page. An engineer who asks for nothing gets what is open, by due date.

        An address with any filter means all applications, newest first, unless it says otherwise.
        """
        asks_for_something = any(name in data for name in ("show", *cls.base_fields))
        if user.is_engineer and not asks_for_something:
            data = {"show": "open", "order": "due"}
        return cls(data, user=user)

    @property
    def filter_count(self) -> int:
        """How many filters are set, apart from the search."""
        return sum(bool(self.data.get(name)) for name in _FILTERS if name in self.fields)

    @property
    def is_filtered(self) -> bool:
        """Whether a search or a filter narrows the view."""
        return bool(self.filter_count or self.data.get("q"))

    def query(self, view: str | None = None) -> str:
        """The query of an address that gives this list, or the same filters in another view.

        That view gets its own usual order, unless the user has chosen one.
        """
        view = view or self.view
        values = {name: self.data.get(name, "") for name in self.fields}
        if values.get("order") == _usual_order(self.view):
            values["order"] = _usual_order(view)
        return urlencode({"show": view} | {name: value for name, value in values.items() if value})

    def _offer(self, name: str, rows: list[tuple[int, str]]) -> None:
        """Make these ids and names the choices of a field."""
        field: Any = self.fields[name]
        field.choices = [_ANY, *((str(pk), label) for pk, label in rows)]

    def search(self, today: date) -> Search:
        """What the filters ask for.

        A filter that cannot be read matches nothing, so that nobody takes the whole list for a filtered one.
        """
        anything = Search(Reader.of(self.user), self.user.pk, today)
        if not self.is_valid():
            return anything._replace(among=[])
        chosen = self.cleaned_data  # an installer's form lacks some fields
        return anything._replace(
            words=tuple(search_words(chosen["q"])),
            status=chosen["status"] or None,
            verdict=chosen.get("verdict") or None,
            area_id=int(chosen["area"]) if chosen.get("area") else None,
            assignee_id=int(chosen["assignee"]) if chosen.get("assignee") else None,
        )

    @property
    def chosen_order(self) -> str:
        """The chosen order, or an empty text for the newest first."""
        return self.cleaned_data.get("order", "") if self.is_valid() else ""

    def applications(self, today: date) -> QuerySet[Application]:
        """Those of the matched applications that are in the chosen view, in the chosen order."""
        return with_their_records(self.search(today).in_view(self.view, self.chosen_order))


@prepared
def _areas() -> QuerySet[SupplyArea, tuple[int, str]]:
    return SupplyArea.objects.values_list("pk", "name")


@prepared
def _engineers() -> QuerySet[User, tuple[int, str]]:
    return User.objects.filter(role=Role.ENGINEER).values_list("pk", "name")


def _usual_order(view: str) -> str:
    return "due" if view in OPEN_VIEWS else ""
