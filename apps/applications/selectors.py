"""Queries about applications, and who may read or correct what. Nothing here writes."""

from collections.abc import Sequence
from typing import NamedTuple, assert_never

from django.db.models import Expression, Q, QuerySet, Subquery, TextField, Value
from django.db.models.functions import Concat, Lower, Replace, StrIndex
from django.db.models.lookups import GreaterThan

from apps.accounts.models import Role, User
from apps.applications.models import Application, Attachment, Event, Revision
from apps.case_forms.paths import Document
from apps.core.prepared import prepared
from apps.core.text import search_words
from apps.customers.models import Customer
from apps.installations.models import Installation
from apps.studies.lookup import all_parts
from apps.studies.parts import PLANT, Documents, Part


class Reader(NamedTuple):
    """All of a user that decides what they may see, in the form that a prepared query takes."""

    role: Role
    company_id: int | None

    @classmethod
    def of(cls, user: User) -> "Reader":
        return cls(Role(user.role), user.company_id)

    def applications(self) -> QuerySet[Application]:
        """All for an engineer, their company's for an installer, and none for anybody else."""
        if self.role == Role.ENGINEER:
            return Application.objects.all()
        if self.role == Role.INSTALLER:
            return Application.objects.filter(company=self.company_id)
        return Application.objects.none()

    def events(self) -> QuerySet[Event]:
        """All for an engineer. An installer sees their company's, without the internal ones."""
        if self.role == Role.ENGINEER:
            return Event.objects.all()
        if self.role == Role.INSTALLER:
            own = Q(application__company=self.company_id) | Q(customer__company=self.company_id)
            return Event.objects.filter(own, internal=False)
        return Event.objects.none()

    def holding(self, words: Sequence[str], *, with_index: bool = True) -> Q:
        """The filter for the applications whose search text holds all these words.

        Without the index of search texts, the database reads the rows that the other filters leave.
        """
        in_the_index = Q(*(Q(search_text__contains=word) for word in words))
        if self.role == Role.ENGINEER:
            return in_the_index if with_index else _all_within("search_text", words)
        # A company could otherwise spell out the operator's key by searching for it.
        key = Concat(Value(" "), Lower("operator_key"), Value(" "), output_field=TextField())
        without_key = Replace("search_text", key, Value(" "), output_field=TextField())  # type: ignore[arg-type]
        return (in_the_index if with_index else Q()) & _all_within(without_key, words)


def _all_within(text: Expression | str, words: Sequence[str]) -> Q:
    return Q(*(GreaterThan(StrIndex(text, _as_text(word)), 0) for word in words))


def _as_text(word: str | Expression) -> Expression:
    """A word as an expression, which a prepared query's stand-in is already."""
    return Value(word) if isinstance(word, str) else word


def applications_for(user: User) -> QuerySet[Application]:
    """The applications that a user may see: all for an engineer, and their company's for an installer."""
    return with_their_records(Reader.of(user).applications())


def application_for(user: User, application_id: int) -> Application | None:
    """The application with this id, or None unless the user may see it."""
    return _application_with.first(application_id, Reader.of(user))


@prepared
def _application_with(application_id: int, reader: Reader) -> QuerySet[Application]:
    return with_their_records(reader.applications().filter(pk=application_id)).select_related("submitted_by")


def with_their_records(applications: QuerySet[Application]) -> QuerySet[Application]:
    """The same query, which also loads each application's company, site, customer, point and engineer."""
    return applications.select_related("company", "installation__customer", "point__area", "assignee")


def applications_on(record: Customer | Installation) -> QuerySet[Application]:
    """The applications whose latest revision names this customer or site, oldest first."""
    match record:
        case Customer():
            return Application.objects.filter(installation__customer=record).order_by("pk")
        case Installation():
            return Application.objects.filter(installation=record).order_by("pk")
        case _:
            assert_never(record)


def is_record_of(company_id: int | None, record: Customer | Installation) -> bool:
    """Whether a company keeps this record, and does not merely meet it in one of its applications."""
    match record:
        case Customer():
            return company_id is not None and record.company_id == company_id
        case Installation():
            return not record.is_hidden_from_company and is_record_of(company_id, record.customer)
        case _:
            assert_never(record)


def reads_record(user: User, record: Customer | Installation) -> bool:
    """Whether the user may read the record itself, beyond the name and address in an application."""
    return user.is_engineer or is_record_of(user.company_id, record)


def may_correct(user: User, record: Customer | Installation) -> bool:
    """Whether the user may change a customer's or site's record.

    An engineer always may. A company corrects its own records, unless somebody else's application stands on
    them.
    """
    if user.is_engineer:
        return True
    if not is_record_of(user.company_id, record):
        return False
    return not applications_on(record).exclude(company=user.company_id).exists()


def latest_number(application: Application) -> int:
    """The number of the latest revision, without reading its documents, which can be large."""
    return application.revisions.values_list("number", flat=True).latest("number")


def latest_revision(application: Application) -> Revision:
    """The revision that is applied for now."""
    revision = _latest_revision.first(application.pk)
    if revision is None:
        raise Revision.DoesNotExist
    revision.application = application
    return revision


@prepared
def _latest_revision(application_id: int) -> QuerySet[Revision]:
    return Revision.objects.filter(application=application_id).order_by("-number")[:1]


def lacks_point(application: Application) -> bool:
    """Whether a plant is applied for whose connection point is left for an engineer to set."""
    return not application.point_id and bool(_latest_revision_with_a_plant(application.pk))


@prepared
def _latest_revision_with_a_plant(application_id: int) -> QuerySet[Revision, int]:
    latest = Revision.objects.filter(application=application_id).order_by("-number").values("pk")[:1]
    with_a_plant = Revision.objects.filter(pk=Subquery(latest), parts__has_key=PLANT.name)
    return with_a_plant.values_list("pk", flat=True)


def with_operators_values(application: Application | None, parts: Documents) -> Documents:
    """An applicant's documents, with the operator's fields as the application had them last.

    An applicant can neither set nor lift them, not even by leaving the part out of one revision, or by
    describing something else in between.
    """
    kept = {}
    for name, document in parts.items():
        part = all_parts()[name]
        earlier = (
            _last_of_the_same(application, part, document) if application and part.operators_fields else None
        )
        kept[name] = part.with_operators_values(document, earlier)
    return kept


def _last_of_the_same(application: Application, part: Part, document: Document) -> Document | None:
    """The part's document in the latest revision that describes the same thing as this one."""
    # They can be large, so they are read one by one, and the database is not asked to look into them.
    revisions = application.revisions.defer("parts").order_by("-number")
    documents = (each.parts[part.name] for each in revisions if part.name in each.parts)
    return next((each for each in documents if part.describes_the_same(document, each)), None)


def events_for(user: User) -> QuerySet[Event]:
    """The events that a user may see. An installer sees their company's, without the internal ones."""
    return Reader.of(user).events()


def attachments_for(user: User) -> QuerySet[Attachment]:
    """The attachments of the user's drafts and of the applications that they may see, without content."""
    submitted = Q(application__in=applications_for(user).values("pk"))
    return Attachment.objects.filter(submitted | Q(draft__user=user)).defer("content")


def matching(search: str, user: User) -> Q:
    """The filter for the applications whose search text holds every word of the search."""
    return Reader.of(user).holding(search_words(search))
