"""The questions about the limits of a house's power."""

from typing import Any

from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from apps.case_forms.paths import Document
from apps.core.forms import Form
from apps.pages.house.appliances import PowerField


class LimitsForm(Form):
    """The export limit, and the import limit of a house that a remedy has given one.

    The page shows the first only if something feeds in, and the second only while it has a value.
    """

    prefix = "limits"

    export_limit_kw = PowerField(
        label=_("Export limit"),
        help_text=_(
            "Only if a controller keeps what the house feeds into the grid below this. 0 means no export."
        ),
        least_kw=0,
        required=False,
    )
    import_limit_kw = PowerField(
        label=_("Import limit"),
        help_text=_("Only if load management keeps what these appliances draw together below this."),
        least_kw=0,
        required=False,
    )

    def __init__(self, data: QueryDict, *, feeds_in: bool) -> None:
        super().__init__(data)
        self.feeds_in = feeds_in

    def clean(self) -> dict[str, Any]:
        values = super().clean()
        if not self.feeds_in:  # an input that the page hides counts for nothing
            self.errors.pop("export_limit_kw", None)
            values["export_limit_kw"] = None
        return values

    def given(self) -> Document:
        """The limits as fields of an installation. One that could not be read stands there as its text."""
        self.is_valid()
        values = {name: self.cleaned_data.get(name, self[name].data) for name in self.fields}
        return {name: value for name, value in values.items() if value is not None}
