from collections.abc import Mapping
from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext as _

from apps.core.case_forms import case_form
from apps.core.equipment import EquipmentTree, type_equipment
from apps.core.forms import ModelForm
from apps.installations.models import Installation
from engine import Fault
from engine.case import ripple

_ROOT, _PREFIX = "equipment", "installation"


class SiteForm(ModelForm):
    class Meta:
        model = Installation
        fields = ["name", "street", "postcode", "city"]


class DescriptionForm:
    """The `installation` part of a case."""

    def __init__(self, data: QueryDict | None) -> None:
        self.fields = case_form(ripple.Installation)(data, prefix=_PREFIX)
        self.tree = EquipmentTree(_ROOT, data or QueryDict())

    @staticmethod
    def type_into(data: QueryDict, description: Mapping[str, Any]) -> None:
        data.update(case_form(ripple.Installation).typed(description, _PREFIX))
        type_equipment(data, description["equipment"], _ROOT)

    def document(self) -> dict[str, Any]:
        return {**self.fields.document(), "equipment": self.tree.document()}

    def is_valid(self) -> bool:
        return self.fields.is_valid() and self.tree.is_valid()

    def add_fault(self, fault: Fault) -> None:
        field, *rest = fault.path[1:]
        if field != "equipment":
            self.fields.add_fault(fault, field)
        elif self.tree.nodes:
            self.tree.add_fault(fault, tuple(rest))
        else:
            self.tree.errors.append(_("Add the equipment, starting with what sits at the connection point."))
