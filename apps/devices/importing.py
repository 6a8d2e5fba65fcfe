"""What a file would do to the list of device types."""

import hashlib
from collections import Counter
from copy import copy
from dataclasses import dataclass
from datetime import datetime
from typing import Literal

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.devices.models import DeviceType, name_of
from apps.devices.reading import ListLine, TypeList, read_types
from apps.devices.services import mark_not_accepted, settle_acceptance
from engine.progress import counted
from engine.readers.face import folded


@dataclass(frozen=True)
class Entry:
    """A row of the file as the type that it gives, and the stored type of that name if there is one."""

    line: ListLine
    device: DeviceType
    before: DeviceType | None

    @property
    def effect(self) -> Literal["new", "changed", "same"]:
        """What the import does to the list."""
        if self.before is None:
            return "new"
        return "same" if _state_of(self.device) == _state_of(self.before) else "changed"

    @property
    def changes_data(self) -> bool:
        """Whether a listed type gets other data to be assessed with."""
        return bool(self.before and self.before.assessed_data != self.device.assessed_data)

    @property
    def loses_acceptance(self) -> bool:
        """Whether the type is accepted now, and will not be after the import."""
        return bool(self.before and self.before.accepted and not self.device.accepted)


@dataclass(frozen=True)
class Plan:
    """What the import of a file would do. It has an entry for each row without a fault."""

    table: TypeList
    entries: list[Entry]

    @property
    def faulty(self) -> list[ListLine]:
        """The rows that must be corrected first."""
        return [line for line in self.table.lines if line.faults]

    @property
    def counts(self) -> dict[str, int]:
        """How many rows have each effect, how many types become accepted, and how many cease to be."""
        counts: Counter[str] = Counter()
        for entry in self.entries:
            was_accepted = bool(entry.before and entry.before.accepted)
            counts[entry.effect] += 1
            counts["accepted"] += entry.device.accepted and not was_accepted
            counts["withdrawn"] += entry.loses_acceptance
        return dict(counts)

    @property
    def ignores_acceptance(self) -> bool:
        """Whether the file calls a type accepted that will not be, since no engineer imports it."""
        return any(each.line.values.get("accepted") and not each.device.accepted for each in self.entries)

    @property
    def takes_kw_as_kva(self) -> bool:
        """Whether an inverter's power is given as active power, which can be less than its rating."""
        return any(each.line.is_power_active and each.device.is_inverter for each in self.entries)

    @property
    def stamp(self) -> str:
        """A digest that changes with anything that the preview shows."""
        states = [(each.before and _state_of(each.before), _state_of(each.device)) for each in self.entries]
        return hashlib.sha256(repr(states).encode()).hexdigest()


def plan_of(content: bytes, *, user: User, now: datetime) -> Plan:
    """What importing this file would do. Raises `ValidationError` if it cannot be read at all."""
    table = read_types(content)
    stored = {device.key: device for device in DeviceType.objects.all()}
    first_rows: dict[str, int] = {}
    entries = []
    for line in counted(table.lines, _("Comparing the rows with the stored data")):
        if not {"maker", "model"} <= line.values.keys():
            continue
        key = folded(name_of(line.values["maker"], line.values["model"]))
        first_row = first_rows.setdefault(key, line.number)
        if first_row != line.number:
            line.faults.append(_("Row %(row)d has the same maker and model.") % {"row": first_row})
        if line.faults:
            continue
        try:
            entries.append(_entry_of(line, stored.get(key), user, now))
        except ValidationError as error:
            line.faults += error.messages
    return Plan(table, entries)


def _entry_of(line: ListLine, before: DeviceType | None, user: User, now: datetime) -> Entry:
    """The type that a sound row gives. What the file has no column for stays as it is stored."""
    fields = dict(line.values)
    says_accepted = fields.pop("accepted", None)
    if before:  # it keeps its spelling, by which open applications name it
        del fields["maker"], fields["model"]
    device = copy(before) if before else DeviceType()
    for name, value in fields.items():
        setattr(device, name, value)
    settle_acceptance(device, before, confirms=bool(says_accepted) and user.is_engineer, user=user, now=now)
    if says_accepted is False:
        mark_not_accepted(device, now=now)
    return Entry(line, device, before)


def _state_of(device: DeviceType) -> tuple[object, ...]:
    return device.assessed_data, device.note, device.accepted
