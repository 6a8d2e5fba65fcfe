"""The job that previews a list of device types, or stores all of it at once."""

from collections.abc import Callable

from django.db.models import TextField
from django.db.models.functions import Cast
from django.template.loader import render_to_string
from django.utils import timezone

from apps.devices.importing import Plan, plan_of
from apps.devices.models import DeviceType
from apps.imports.importer import Importer
from apps.imports.statements import Insertion, Update

_SHOWN_ROWS = 100
_FIELDS = [field.name for field in DeviceType._meta.concrete_fields if not field.primary_key]


class TypeImporter(Importer[Plan]):
    """Adds and changes device types in one transaction."""

    def plan(self) -> Plan:
        upload = self.run.upload
        return plan_of(bytes(upload.content), user=upload.user, now=timezone.now())

    def preview(self, plan: Plan) -> str:
        most_telling_first = sorted(
            plan.entries, key=lambda each: (not each.loses_acceptance, each.effect == "same")
        )
        shown = most_telling_first[:_SHOWN_ROWS]
        context = {"plan": plan, "shown": shown, "is_cut_short": len(plan.entries) > _SHOWN_ROWS}
        return render_to_string("devices/preview.html", context)

    def stored_state(self) -> object:
        others = [name for name in _FIELDS if name != "emissions"]
        unparsed_emissions = Cast("emissions", TextField())
        return list(DeviceType.objects.order_by("pk").values_list("pk", *others, unparsed_emissions))

    def lock(self, plan: Plan) -> None:
        list(DeviceType.objects.select_for_update(no_key=True).order_by("pk").values_list("pk"))

    def prepare(self, plan: Plan) -> Callable[[], None]:
        changed = Update(
            DeviceType, [each.device for each in plan.entries if each.effect == "changed"], _FIELDS
        )
        new = Insertion(DeviceType, [each.device for each in plan.entries if each.effect == "new"])

        def write() -> None:
            changed.run()
            new.run()

        return write
