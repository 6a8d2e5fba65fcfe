"""What an import would add and change, and doing all of it at once."""

import hashlib
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.customer_records.models import Upload
from apps.customer_records.reading import Line, Table, read_table
from apps.customers.models import Customer
from apps.customers.services import hold_records
from apps.grid.models import ConnectionPoint
from apps.installations.models import Installation
from apps.reviews.corrections import correct
from engine.readers.face import folded

_ADDRESS = ("street", "postcode", "city")
_DETAILS = ("name", *_ADDRESS)


@dataclass
class Entry:
    """A customer or site, with what the file does to it."""

    row: Any
    effect: str  # new, changed or same
    line: int
    given: dict[str, Any]


@dataclass
class Plan:
    table: Table
    customers: list[Entry] = field(default_factory=list)
    sites: list[Entry] = field(default_factory=list)
    shown: list[tuple[Line, Entry, Entry | None]] = field(default_factory=list)

    @property
    def faulty(self) -> list[Line]:
        return [line for line in self.table.lines if line.faults]

    @property
    def counts(self) -> dict[str, dict[str, int]]:
        groups = {"customers": self.customers, "sites": self.sites}
        return {name: dict(Counter(each.effect for each in entries)) for name, entries in groups.items()}

    @property
    def stamp(self) -> str:
        effects = [(each.line, each.effect, each.row.pk) for each in (*self.customers, *self.sites)]
        return hashlib.sha256(repr(effects).encode()).hexdigest()


class _Matcher:
    """A row is known by its number or, where one of the two has none, by its name and address."""

    def __init__(self, model: Any, stored: Any, entries: list[Entry]) -> None:
        self.model, self.entries = model, entries
        self.by_key: dict[str, Any] = {}
        self.by_details: dict[tuple[object, ...], list[Any]] = defaultdict(list)
        self.met: dict[int, Entry] = {}
        for row in stored:
            self._index(row, getattr(row, "customer_id", None))

    def _index(self, row: Any, owner: object) -> None:
        if row.operator_key:
            self.by_key[row.operator_key] = row
        self.by_details[(owner, *(folded(getattr(row, name)) for name in _DETAILS))].append(row)

    def entry(self, line: Line, key: str | None, given: dict[str, Any], owner: object = None) -> Entry:
        alike = self.by_details[(owner, *(folded(given[name]) for name in _DETAILS))]
        row = self.by_key.get(key or "") or next(
            (each for each in alike if not (key and each.operator_key)), None
        )
        if row is not None and (earlier := self.met.get(id(row))):
            if any(_differs(earlier.given.get(name), value) for name, value in given.items()):
                line.faults.append(
                    _("Row %(row)d gives other details for the same entry.") % {"row": earlier.line}
                )
            row.operator_key = row.operator_key or key
            self._index(row, owner)
            return earlier
        wanted = given | ({"operator_key": key} if key else {})
        if row is None:
            row, effect = self.model(), "new"
        else:
            effect = (
                "changed" if any(getattr(row, name) != value for name, value in wanted.items()) else "same"
            )
        for name, value in wanted.items():
            setattr(row, name, value)
        self._index(row, owner)
        self.met[id(row)] = entry = Entry(row, effect, line.number, given)
        self.entries.append(entry)
        return entry


def _differs(first: object, second: object) -> bool:
    return (
        folded(first) != folded(second)
        if isinstance(first, str) and isinstance(second, str)
        else first != second
    )


def plan_of(upload: Upload) -> Plan:
    plan = Plan(read_table(bytes(upload.content), upload.code_page))
    known = Customer.objects.filter(Q(company=None) | Q(operator_key__isnull=False), erased_at=None)
    customers = _Matcher(Customer, known, plan.customers)
    their_sites = Installation.objects.filter(Q(customer__in=known) | Q(operator_key__isnull=False))
    sites, points = _Matcher(Installation, their_sites, plan.sites), defaultdict(list)
    for point in ConnectionPoint.objects.select_related("area"):
        points[folded(point.name)].append(point)
    for line in plan.table.lines:
        if line.faults:
            continue
        values, site = line.values, None
        customer = customers.entry(line, values.get("key"), {name: values[name] for name in _DETAILS})
        if "site_name" in values:
            owner = customer.row.pk or f"line {customer.line}"
            site = sites.entry(line, values.get("site_key"), _site_details(line, points), owner)
            if site.effect == "new" and site.line == line.number:
                site.row.customer = customer.row
            elif site.row.customer_id != customer.row.pk or (
                not customer.row.pk and site.row.customer is not customer.row
            ):
                line.faults.append(_("This site number belongs to another customer."))
        plan.shown.append((line, customer, site))
    return plan


def _site_details(line: Line, points: dict[str, list[ConnectionPoint]]) -> dict[str, Any]:
    values = line.values
    details = {
        "name": values["site_name"],
        **{each: values.get(f"site_{each}", values[each]) for each in _ADDRESS},
    }
    details |= {name: values[name] for name in ("contracted_kva", "connected_on") if name in values}
    if name := values.get("point"):
        area = folded(values.get("area", ""))
        found = [each for each in points.get(folded(name), ()) if area in ("", folded(each.area.name))]
        if len(found) == 1:
            details["point_id"] = found[0].pk
        elif found:
            line.faults.append(
                _("Several areas have a point %(name)s. Give the supply area.") % {"name": name}
            )
        else:
            line.faults.append(_("There is no connection point %(name)s there.") % {"name": name})
    return details


@transaction.atomic
def carry_out(upload: Upload, *, stamp: str) -> Plan:
    """`stamp` is that of the preview. Raises `ValidationError`, and then changes nothing."""
    hold_records(upload.user)
    plan = plan_of(upload)
    if plan.faulty or plan.stamp != stamp:
        raise ValidationError(
            _("Nothing was imported, since the stored data has changed. This is the new preview.")
        )
    for model, entries in ((Customer, plan.customers), (Installation, plan.sites)):
        model.objects.bulk_create([each.row for each in entries if each.effect == "new"], batch_size=500)
        for each in entries:
            if each.effect == "changed":
                each.row.save(update_fields=["operator_key"])
                correct(each.row, each.given, user=upload.user, now=timezone.now())
    upload.delete()
    return plan
