"""The queries behind the list of applications."""

from datetime import date
from typing import Any, NamedTuple

from django.db.models import Count, F, OrderBy, Q, QuerySet, Value

from apps.accounts.models import User
from apps.applications.models import APPROVED, OPEN, Application, Status
from apps.applications.selectors import Reader
from apps.assessments.models import Proposal
from apps.core.prepared import planned_each_time, prepared

OPEN_VIEWS = ("open", "asked", "mine", "unassigned", "sign", "overdue")  # they hold open applications alone
_GROWING_VIEWS = ("decided", "all")
PASSING = Q(status=Status.SUBMITTED, verdict="pass")
_ORDERINGS: dict[str, tuple[str | OrderBy, ...]] = {
    "": ("-pk",),
    "oldest": ("pk",),
    "due": (F("due_on").asc(nulls_last=True), "pk"),
}
# All that the list's template reads. Nothing else is loaded for it.
_SHOWN_COLUMNS = (
    *("reference", "status", "verdict", "gist", "submitted_at", "due_on", "paused_on"),
    *("approval_stands", "valid_until", "commissioned_on", "parties"),
    *(f"{each}__name" for each in ("point", "point__area", "company", "assignee")),
)
_FEW_MATCHES = 200
# Words are common if so many of the newest applications hold them.
_COMMON_MATCHES, _NEWEST = 6, 300


class Search(NamedTuple):
    """Who asks on which day, and the filters that they have set. None means any."""

    reader: Reader
    user_id: int
    today: date
    words: tuple[str, ...] = ()
    status: str | None = None
    verdict: str | None = None
    area_id: int | None = None
    assignee_id: int | None = None
    among: list[int] | None = None  # ids
    has_common_words: bool = False

    def matched(self, view: str = "all") -> QuerySet[Application]:
        """The applications that the user may see and the filters match.

        `view` only says how best to find them.
        """
        filters = {
            "status": self.status,
            "verdict": self.verdict,
            "point__area": self.area_id,
            "assignee": self.assignee_id,
            "pk__in": self.among,
        }
        chosen = {column: value for column, value in filters.items() if value is not None}
        # The index lists every row with a common word. One company's rows, or the current ones, are fewer.
        has_few_rows = self.reader.company_id is not None or view not in _GROWING_VIEWS
        holding = self.reader.holding(self.words, with_index=not (self.has_common_words and has_few_rows))
        return self.reader.applications().filter(holding, **chosen)

    def in_view(self, view: str, order: str) -> QuerySet[Application]:
        """Those of the matched applications that are in one tab of the list, in this order."""
        in_it = filter_of_view(view, self.user_id, self.today)
        return self.matched(view).filter(in_it).order_by(*_ORDERINGS[order])

    def narrowed(self) -> "Search":
        """The same search in its quickest form, since a list takes several queries.

        Rare words are looked up once, and the ids of their matches take their place.
        """
        if not self.words:
            return self
        if _matches_among_the_newest.count(self.reader, self.words) >= _COMMON_MATCHES:
            return self._replace(has_common_words=True)
        found = _any_matches(self)
        return self._replace(words=(), among=found) if len(found) <= _FEW_MATCHES else self


def filter_of_view(view: str, user_id: int, today: date) -> Q:
    """The filter for the applications in one tab of the list."""
    is_open = Q(status__in=OPEN)
    filters = {
        "all": Q(),
        "open": is_open,
        "asked": Q(status=Status.INFORMATION_REQUESTED),
        "sign": _to_sign_by(user_id),
        "mine": is_open & Q(assignee=user_id),
        "unassigned": is_open & Q(assignee=None),
        "overdue": Q(due_on__lt=today, paused_on=None),
        "approved": Q(status__in=APPROVED),
        "expired": Q(status__in=APPROVED, valid_until__lt=today, commissioned_on=None),
        "decided": Q(status__in=[each for each in Status if each not in OPEN]),
    }
    return filters[view]


def _to_sign_by(engineer_id: int) -> Q:
    """The filter for the applications to which another engineer has given the first signature."""
    signed_by_them = Proposal.objects.filter(decided_by=engineer_id).values("application")
    return Q(status=Status.AWAITING_SIGNATURE) & ~Q(pk__in=signed_by_them)


@prepared
def _matches_among_the_newest(reader: Reader, words: tuple[str, ...]) -> QuerySet[Application, int]:
    newest = reader.applications().order_by("-pk").values("pk")[:_NEWEST]
    holding = reader.holding(words, with_index=False)
    return Application.objects.filter(holding, pk__in=newest).values_list("pk", flat=True)[:_COMMON_MATCHES]


@planned_each_time
def _any_matches(search: Search) -> QuerySet[Application, int]:
    return search.matched().values_list("pk", flat=True)[: _FEW_MATCHES + 1]


@planned_each_time
def ids_in_view(search: Search, *, view: str, order: str, start: int, end: int) -> QuerySet[Application, int]:
    """The ids of the rows from `start` to before `end`. Only the rows that are shown get joined."""
    return search.in_view(view, order).values_list("pk", flat=True)[start:end]


@planned_each_time
def some_in_view(search: Search, *, view: str, most: int) -> QuerySet[Application, Any]:
    """Up to so many rows of a view, for counting."""
    # The order leads to the index of statuses. Reading the table would find the current rows last.
    order = () if view in _GROWING_VIEWS else ("status",)
    return search.in_view(view, "").order_by(*order).values_list("status")[:most]


@planned_each_time
def open_counts(search: Search, *, view: str) -> QuerySet[Application, Any]:
    """One row: how many matches pass in this view, and then how many each of `OPEN_VIEWS` holds."""
    filters = {name: filter_of_view(name, search.user_id, search.today) for name in (view, *OPEN_VIEWS)}
    counts = {"passing": Count("pk", filter=filters[view] & PASSING)}
    counts |= {f"in_{name}": Count("pk", filter=filters[name]) for name in OPEN_VIEWS}
    as_one_group = search.matched("open").filter(status__in=OPEN).values(group=Value(1))
    return as_one_group.annotate(**counts).values_list(*counts)


def shown_applications(ids: list[int], reader: Reader) -> list[Application]:
    """The applications with these ids in the same order, with all that the list shows of them."""
    return sorted(_with_shown_columns(ids, reader), key=lambda each: ids.index(each.pk))


@prepared
def _with_shown_columns(ids: list[int], reader: Reader) -> QuerySet[Application]:
    applications = reader.applications().filter(pk__in=ids)
    return applications.select_related("company", "point__area", "assignee").only(*_SHOWN_COLUMNS)


def next_case(user: User, after: Application) -> Application | None:
    """The case that this engineer should open next, or None if no other waits for them.

    That is one in review which is theirs or nobody's, or one that they can countersign. It is the first by
    due date. If `after` is still open, it is the one that follows, so that going on leads through all.
    """
    if not user.is_engineer:
        return None
    following = after.due_on and _first_waiting.first(user.pk, after.pk, after.due_on)
    return following or _first_waiting.first(user.pk, after.pk, None)


@prepared
def _first_waiting(engineer_id: int, after_id: int, after_due_on: date | None) -> QuerySet[Application]:
    to_review = Q(status=Status.SUBMITTED) & (Q(assignee=engineer_id) | Q(assignee=None))
    waiting = Application.objects.filter(to_review | _to_sign_by(engineer_id), due_on__isnull=False)
    if after_due_on is not None:
        waiting = waiting.filter(Q(due_on__gt=after_due_on) | Q(pk__gt=after_id), due_on__gte=after_due_on)
    return waiting.exclude(pk=after_id).only("reference").order_by("due_on", "pk")[:1]
