from functools import cached_property

from django.db import models

from apps.accounts.models import User
from apps.grid.models import SupplyArea
from apps.jobs.models import Job, Queue
from engine import Network
from engine.propagation.survey import Survey as SurveyResult
from engine.wording import Phrase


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

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["area", "number"], name="one_version_number_in_an_area")
        ]

    def __str__(self) -> str:
        return self.file_name

    @cached_property
    def network(self) -> Network:
        return Network.from_document(self.model or {})

    @property
    def notes(self) -> dict[str, list[Phrase]]:
        report = self.report or {}
        return {
            name: list(map(Phrase.model_validate, report.get(name, ()))) for name in ("assumed", "left_out")
        }


class Survey(Job):
    """The levels of an area's network, for the data in `basis`."""

    task_name = "networks.survey"
    usual_queue = Queue.LONG

    area = models.ForeignKey(SupplyArea, models.PROTECT, related_name="surveys")
    version = models.ForeignKey(NetworkVersion, models.PROTECT, related_name="+")
    basis = models.JSONField()
    result = models.JSONField(null=True)

    def __str__(self) -> str:
        return f"Survey {self.pk}"

    @cached_property
    def found(self) -> SurveyResult | None:
        return SurveyResult.model_validate(self.result) if self.result else None
