"""The versions of an area's network, and the surveys of its levels."""

import re
from dataclasses import replace
from functools import cached_property
from typing import Any

from django.db import models
from django.utils.translation import gettext as _

from apps.accounts.models import User
from apps.grid.models import SupplyArea
from apps.jobs.models import Job, Queue
from apps.networks.packing import packed, unpacked
from engine import CaseError, Network, read_network
from engine.propagation.face import NetworkSurvey, Unserved, unserved_in
from engine.readers.networks.face import READING, REFUSED_LATER, SIGNAL_READING
from engine.wording import Phrase

LEAST_LARGE_ROWS = 20_000  # in all tables of a file. From there on, its JSON takes too long for a request.


class NetworkVersion(Job):
    """An uploaded file, and once it is read the network in it."""

    task_name = "networks.read"
    usual_queue = Queue.LONG

    area = models.ForeignKey(SupplyArea, models.PROTECT, related_name="network_versions")
    number = models.PositiveIntegerField()
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    file_name = models.CharField(max_length=255)
    content = models.BinaryField()
    model = models.JSONField(null=True)
    report = models.JSONField(null=True)
    faults = models.JSONField(default=list)  # for which the file is refused, as phrases
    reading = models.PositiveIntegerField(default=1)  # the readers' `READING` when the file was last read

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["area", "number"], name="one_version_number_in_an_area")
        ]

    def __str__(self) -> str:
        return self.file_name

    @property
    def safe_file_name(self) -> str:
        """The file's name without a folder, and without what a header or a file system may refuse."""
        base_name = re.split(r"[/\\]", self.file_name)[-1]
        return re.sub(r"[^\w.() -]", "_", base_name).strip(". ") or "network"

    @cached_property
    def network(self) -> Network:
        """The network as today's readers give it. If they refuse the file, the earlier model with a doubt."""
        self.renew_reading()
        network = self._from_packed_copy() if self.is_large else Network.from_document(self.model or {})
        return replace(network, doubts=[*network.doubts, REFUSED_LATER]) if self.faults else network

    @property
    def is_large(self) -> bool:
        """Whether the network is too large for a request to load its `model`, or the levels in it."""
        row_counts: dict[str, int] = (self.report or {}).get("read", {})
        return sum(row_counts.values()) >= LEAST_LARGE_ROWS

    def _from_packed_copy(self) -> Network:
        copy = PackedNetwork.objects.filter(version=self, reading=self.reading).first()
        return unpacked(bytes(copy.content)) if copy else self.store_packed_copy()

    def store_packed_copy(self) -> Network:
        """Store a copy of the model that is quick to load, and return the network in it."""
        network = Network.from_document(self.model or {})
        copy = PackedNetwork(version=self, reading=self.reading, content=packed(network))
        # Another process may be storing the same.
        PackedNetwork.objects.bulk_create(
            [copy], update_conflicts=True, unique_fields=["version"], update_fields=["reading", "content"]
        )
        return network

    @property
    def notes(self) -> dict[str, list[Phrase]]:
        """What is `assumed`, the `doubts`, what else is `left_out`, and the file's `faults`."""
        self.renew_reading()
        stored = {**(self.report or {}), "faults": self.faults}
        names = ("assumed", "left_out", "doubts", "faults")
        notes = {name: [Phrase.model_validate(each) for each in stored.get(name, ())] for name in names}
        notes["left_out"] = [each for each in notes["left_out"] if each not in notes["doubts"]]
        if self.faults and self.report:
            notes["doubts"].append(REFUSED_LATER)
        return notes

    @property
    def mains_notes(self) -> dict[str, list[Phrase]]:
        """What is `assumed` at 50 Hz, and the further `doubts` there. Empty if there is no such model."""
        self.renew_reading()
        stored = (self.report or {}).get("mains", {})
        return {name: [Phrase.model_validate(each) for each in notes] for name, notes in stored.items()}

    def read_content(self) -> dict[str, Any]:
        """The fields that reading the file gives. A refused file gives its `faults`, and no model."""
        try:
            network = read_network(bytes(self.content))
        except CaseError as error:
            return {"reading": READING, "faults": [fault.wording.model_dump() for fault in error.faults]}
        return {"reading": READING, "faults": [], "model": network.to_document(), "report": network.report()}

    def renew_reading(self) -> None:
        """Read the file again and store the result, if earlier readers made the model.

        This happens on first use and not in a migration, so it holds however the row came here.
        """
        if self.report and self.reading != READING:
            fields = self.read_content()
            NetworkVersion.objects.filter(pk=self.pk).update(**fields)
            vars(self).update(fields)


class PackedNetwork(models.Model):
    """A copy of a large version's model, for speed alone. If it is missing or outdated, it is made again."""

    version = models.OneToOneField(NetworkVersion, models.CASCADE, primary_key=True, related_name="+")
    reading = models.PositiveIntegerField()  # of the model that it is a copy of
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"Packed network {self.pk}"


class Survey(Job):
    """The levels of an area's network, for the data in `basis`."""

    task_name = "networks.survey"
    usual_queue = Queue.LONG

    area = models.ForeignKey(SupplyArea, models.PROTECT, related_name="surveys")
    version = models.ForeignKey(NetworkVersion, models.PROTECT, related_name="+")
    basis = models.JSONField()
    result = models.JSONField(null=True)
    reading = models.PositiveIntegerField(default=1)  # of the network that gave the result

    def __str__(self) -> str:
        return f"Survey {self.pk}"

    @property
    def why_no_levels(self) -> str:
        """Why it has failed or is outdated, or an empty text if it is neither."""
        if self.is_outdated:
            return _("The network's file is read differently since these levels were calculated.")
        return self.error

    @property
    def is_outdated(self) -> bool:
        """Whether its levels come from a reading of the file that gave another model for the signal."""
        return self.state == self.State.DONE and not SIGNAL_READING <= self.reading <= READING

    @property
    def has_levels(self) -> bool:
        """Whether `found` gives any. This is told without loading them."""
        return self.state == self.State.DONE and not self.is_outdated

    @property
    def found(self) -> NetworkSurvey | None:
        """The calculated levels, or None while there are none that still hold."""
        return None if self.is_outdated else self.stored

    @cached_property
    def stored(self) -> NetworkSurvey | None:
        """The calculated levels, even if they are outdated. The places of the buses hold either way."""
        return NetworkSurvey.model_validate(self.result) if self.result else None

    @cached_property
    def unserved(self) -> Unserved | None:
        """The buses that `found` leaves out, or None without it.

        A survey of an earlier release does not hold them, so they are then taken from the network.
        """
        if self.found is None or self.result is None:
            return None
        if "unserved" in self.result:
            return Unserved.model_validate(self.result["unserved"])
        version = NetworkVersion.objects.defer("content", "model").get(pk=self.version_id)
        return unserved_in(version.network, self.found)
