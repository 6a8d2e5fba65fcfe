"""The list of applications, and the filters in its address."""

from datetime import date
from typing import Any
from urllib.parse import urlencode

from django import forms
from django.db.models import F, OrderBy, Q, QuerySet
from django.utils.translation import gettext_lazy as _

from apps.accounts.models import Role, User
from apps.applications.models import APPROVED, OPEN, Application, Status
from apps.applications.selectors import applications_for, matching
from apps.core.language import say_lazily
from apps.grid.models import SupplyArea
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
OPEN_VIEWS = ("open", "asked", "mine", "unassigned", "sign", "overdue")  # they hold open applications alone
_ENGINEERS_VIEWS = tuple(name for name in VIEWS if name != "asked")
_INSTALLERS_VIEWS = ("all", "asked", "open", "approved", "decided")
PASSING = Q(status=Status.SUBMITTED, verdict="pass")
_FILTERED_COLUMNS = {"status": "status", "verdict": "verdict", "area": "point__area", "assignee": "assignee"}
_ORDERINGS: dict[str, tuple[str | OrderBy, ...]] = {
    "": ("-pk",),
    "oldest": ("pk",),
    "due": (F("due_on").asc(nulls_last=True), "pk"),
}
# All that the list's template reads. Nothing else is loaded for it.
SHOWN_COLUMNS = (
    *("reference", "status", "verdict", "gist", "submitted_at", "due_on", "paused_on"),
    *("approval_stands", "valid_until", "commissioned_on", "parties"),
    *(f"{each}__name" for each in ("point", "point__area", "company", "assignee")),
)


def filter_of_view(view: str, user: User, today: date) -> Q:
    """The filter for the applications in one of `VIEWS`."""
    is_open = Q(status__in=OPEN)
    filters = {
        "all": Q(),
        "open": is_open,
        "asked": Q(status=Status.INFORMATION_REQUESTED),
        "sign": _to_sign_by(user),
        "mine": is_open & Q(assignee=user),
        "unassigned": is_open & Q(assignee=None),
        "overdue": Q(due_on__lt=today, paused_on=None),
        "approved": Q(status__in=APPROVED),
        "expired": Q(status__in=APPROVED, valid_until__lt=today, commissioned_on=None),
        "decided": Q(status__in=[each for each in Status if each not in OPEN]),
    }
    return filters[view]


def _to_sign_by(engineer: User) -> Q:
    """The filter for the applications to which another engineer has given the first signature."""
    return Q(status=Status.AWAITING_SIGNATURE) & ~Q(proposal__decided_by=engineer)


def next_case(user: User, after: Application) -> Application | None:
    """The case that this engineer should open next, or None if no other waits for them.

    That is one in review which is theirs or nobody's, or one that they can countersign. It is the first by
    due date. If `after` is still open, it is the one that follows, so that going on leads through all.
    """
    if not user.is_engineer:
        return None
    to_review = Q(status=Status.SUBMITTED) & (Q(assignee=user) | Q(assignee=None))
    waiting = Application.objects.filter(to_review | _to_sign_by(user), due_on__isnull=False)
    others = waiting.exclude(pk=after.pk).order_by("due_on", "pk")
    if after.due_on is None:
        return others.first()
    is_later = Q(due_on__gt=after.due_on) | Q(due_on=after.due_on, pk__gt=after.pk)
    return others.filter(is_later).first() or others.first()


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
            self._offer("area", SupplyArea.objects.all())
            self._offer("assignee", User.objects.filter(role=Role.ENGINEER))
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
        return sum(bool(self.data.get(name)) for name in _FILTERED_COLUMNS if name in self.fields)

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

    def _offer(self, name: str, rows: QuerySet[Any]) -> None:
        """Make these rows, by their names, the choices of a field."""
        field: Any = self.fields[name]
        field.choices = [_ANY, *((str(pk), label) for pk, label in rows.values_list("pk", "name"))]

    def matched(self) -> QuerySet[Application]:
        """The applications that the user may see and the filters match, in any view.

        A filter that cannot be read matches nothing, so that nobody takes the whole list for a filtered one.
        """
        if not self.is_valid():
            return Application.objects.none()
        chosen = self.cleaned_data
        return applications_for(self.user).filter(
            matching(chosen["q"], self.user),
            **{column: chosen[name] for name, column in _FILTERED_COLUMNS.items() if chosen.get(name)},
        )

    def applications(self, today: date) -> QuerySet[Application]:
        """Those of the matched applications that are in the chosen view, in the chosen order."""
        found = self.matched().filter(filter_of_view(self.view, self.user, today))
        order = self.cleaned_data.get("order", "")  # an installer's form lacks the field
        return found.order_by(*_ORDERINGS[order])


def _usual_order(view: str) -> str:
    return "due" if view in OPEN_VIEWS else ""
