"""What an import of customers would add and change."""

import hashlib
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from apps.applications.parties import ADDRESS, DETAILS
from apps.customer_records.models import Upload
from apps.customer_records.reading import CustomerList, ListLine, read_table
from apps.customers.models import Customer
from apps.grid.models import ConnectionPoint
from apps.installations.models import Installation
from engine.progress import begin, counted
from engine.readers.face import folded

Effect = Literal["new", "changed", "same"]
PointsByName = dict[str, list[ConnectionPoint]]


@dataclass
class PlannedRecord:
    """A customer or site, with what the file does to it."""

    row: Any  # it has the file's values already, but is not saved
    effect: Effect
    line: int  # the first that names it
    given: dict[str, Any]
    corrected: list[str]  # the names of the given fields in which a stored row differs
    stored_key: str | None


class PlannedLine(NamedTuple):
    """A line of the file, with the customer and the site that it names."""

    line: ListLine
    customer: PlannedRecord
    site: PlannedRecord | None

    @property
    def changes_nothing(self) -> bool:
        return self.customer.effect == "same" and (self.site is None or self.site.effect == "same")


@dataclass
class ImportPlan:
    """All that an import would do. Each customer and site is in it once, however many lines name it."""

    table: CustomerList
    customers: list[PlannedRecord] = field(default_factory=list)
    sites: list[PlannedRecord] = field(default_factory=list)
    lines: list[PlannedLine] = field(default_factory=list)

    @property
    def faulty(self) -> list[ListLine]:
        """The lines with a fault. While there is one, nothing is imported."""
        return [line for line in self.table.lines if line.faults]

    @property
    def counts(self) -> dict[str, dict[Effect, int]]:
        """How many customers, and how many sites, have each effect."""
        groups = {"customers": self.customers, "sites": self.sites}
        return {name: dict(Counter(each.effect for each in records)) for name, records in groups.items()}

    @property
    def stamp(self) -> str:
        """A hash of the effects, which tells whether the import still does what its preview showed."""
        effects = [(each.line, each.effect, each.row.pk) for each in (*self.customers, *self.sites)]
        return hashlib.sha256(repr(effects).encode()).hexdigest()


def plan_of(upload: Upload) -> ImportPlan:
    """What importing this file would do. Raises `ValidationError` if the whole file is refused."""
    plan = ImportPlan(read_table(bytes(upload.content), upload.code_page))
    begin(_("Loading the stored customers"))
    known, their_sites = known_records()
    customers = _Matcher(Customer, known, plan.customers)
    sites = _Matcher(Installation, their_sites, plan.sites)
    points = _points_by_name()
    for line in counted(plan.table.lines, _("Comparing the rows with the stored data")):
        if line.faults:
            continue
        details = {name: line.values[name] for name in DETAILS}
        customer = customers.match(line, line.values.get("key"), details)
        site = _match_site(line, customer, sites, points) if "site_name" in line.values else None
        plan.lines.append(PlannedLine(line, customer, site))
    return plan


def known_records() -> tuple[QuerySet[Customer], QuerySet[Installation]]:
    """The customers and the sites that a line of a file can mean."""
    customers = Customer.objects.filter(Q(company=None) | Q(operator_key__isnull=False), erased_at=None)
    return customers, Installation.objects.filter(Q(customer__in=customers) | Q(operator_key__isnull=False))


class _Matcher:
    """Finds the customer or site that a line means, among the stored ones and those of earlier lines.

    A row is known by its number or, where the row or the line has none, by its name and address.
    The `owner` of a site stands for its customer. A customer has none.
    """

    def __init__(self, model: Any, stored: Any, planned: list[PlannedRecord]) -> None:
        self.model = model
        self.planned = planned
        self.by_key: dict[str, Any] = {}
        self.by_details: dict[tuple[object, ...], list[Any]] = defaultdict(list)
        self.planned_by_identity: dict[int, PlannedRecord] = {}  # a new row has no primary key yet
        for row in stored:
            self._index(row, getattr(row, "customer_id", None))

    def match(
        self, line: ListLine, key: str | None, given: dict[str, Any], owner: object = None
    ) -> PlannedRecord:
        """The record that the line means. It is added to the plan unless an earlier line has named it."""
        row = self._find(key, given, owner)
        record = None if row is None else self.planned_by_identity.get(id(row))
        if record is None:
            record = self._plan(row, line, key, given)
        else:
            _check_agrees(line, given, record)
            record.row.operator_key = record.row.operator_key or key
        self._index(record.row, owner)
        return record

    def _find(self, key: str | None, given: dict[str, Any], owner: object) -> Any:
        if key and key in self.by_key:
            return self.by_key[key]
        alike = self.by_details[(owner, *(folded(given[name]) for name in DETAILS))]
        # One with another number is somebody else, however alike.
        return next((row for row in alike if not (key and row.operator_key)), None)

    def _plan(self, row: Any, line: ListLine, key: str | None, given: dict[str, Any]) -> PlannedRecord:
        """Give the row, or a new one if it is None, the line's values, and add it to the plan."""
        wanted = given | ({"operator_key": key} if key else {})
        effect = _effect_on(row, wanted)
        corrected = [name for name, value in given.items() if row and getattr(row, name) != value]
        if row is None:
            row = self.model()
        record = PlannedRecord(row, effect, line.number, given, corrected, row.operator_key)
        for name, value in wanted.items():
            setattr(row, name, value)
        self.planned_by_identity[id(row)] = record
        self.planned.append(record)
        return record

    def _index(self, row: Any, owner: object) -> None:
        if row.operator_key:
            self.by_key[row.operator_key] = row
        self.by_details[(owner, *(folded(getattr(row, name)) for name in DETAILS))].append(row)


def _effect_on(row: Any, wanted: dict[str, Any]) -> Effect:
    if row is None:
        return "new"
    return "changed" if any(getattr(row, name) != value for name, value in wanted.items()) else "same"


def _check_agrees(line: ListLine, given: dict[str, Any], earlier: PlannedRecord) -> None:
    """Give the line a fault if an earlier line has other details for the same record."""
    if any(_differs(earlier.given.get(name), value) for name, value in given.items()):
        line.faults.append(_("Row %(row)d gives other details for the same entry.") % {"row": earlier.line})


def _differs(first: object, second: object) -> bool:
    if isinstance(first, str) and isinstance(second, str):
        return folded(first) != folded(second)
    return first != second


def _match_site(
    line: ListLine, customer: PlannedRecord, sites: _Matcher, points: PointsByName
) -> PlannedRecord:
    """The site that the line means. The line gets a fault if that is another customer's."""
    owner = customer.row.pk or f"line {customer.line}"
    site = sites.match(line, line.values.get("site_key"), _site_details(line, points), owner)
    if site.effect == "new" and site.line == line.number:
        site.row.customer = customer.row
    elif not _belongs_to(site.row, customer.row):
        line.faults.append(_("This site number belongs to another customer."))
    return site


def _belongs_to(site: Installation, customer: Customer) -> bool:
    if site.customer_id != customer.pk:
        return False
    # New customers all lack a primary key, so only the object tells them apart.
    return bool(customer.pk) or site.customer is customer


def _site_details(line: ListLine, points: PointsByName) -> dict[str, Any]:
    """The fields of the line's site. Without an address of its own, it has the customer's."""
    values = line.values
    details = {"name": values["site_name"]}
    details |= {name: values.get(f"site_{name}", values[name]) for name in ADDRESS}
    details |= {name: values[name] for name in ("contracted_kva", "connected_on") if name in values}
    if point := _point_of(line, points):
        details["point_id"] = point.pk
    return details


def _points_by_name() -> PointsByName:
    points: PointsByName = defaultdict(list)
    for point in ConnectionPoint.objects.select_related("area"):
        points[folded(point.name)].append(point)
    return points


def _point_of(line: ListLine, points: PointsByName) -> ConnectionPoint | None:
    """The connection point that the line names. The line gets a fault unless exactly one fits."""
    name = line.values.get("point")
    if not name:
        return None
    area = folded(line.values.get("area", ""))
    found = [each for each in points.get(folded(name), ()) if area in ("", folded(each.area.name))]
    if len(found) == 1:
        return found[0]
    if found:
        line.faults.append(_("Several areas have a point %(name)s. Give the supply area.") % {"name": name})
    else:
        line.faults.append(_("There is no connection point %(name)s there.") % {"name": name})
    return None
