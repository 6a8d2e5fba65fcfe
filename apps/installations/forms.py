"""The form for a site's address, and the layout of the form that describes its equipment."""

from django.utils.translation import gettext_lazy as _

from apps.case_forms.documents import DocumentForm, Entries, Fields, Layout
from apps.case_forms.paths import Document
from apps.case_forms.plant_vocabulary import EQUIPMENT
from apps.core.forms import ModelForm
from apps.installations.emissions import EmissionsQuestion
from apps.installations.models import Installation
from engine.case.face import Installation as Description

DESCRIPTION = Layout(
    {
        "installation": Fields(("installation",), Description),
        "equipment": Entries(("installation", "equipment"), EQUIPMENT),
        "emissions": Entries(
            ("installation", "emissions"),
            ("emission",),
            _("The converters emit nothing near the ripple frequencies"),
            EmissionsQuestion(),
        ),
    }
)


def typed_so_far(form: DocumentForm) -> Document:
    """The equipment and the site's own fields, as far as they can be read from a form with `DESCRIPTION`."""
    return {**form.fields["installation"].document(), "equipment": form.trees["equipment"].document()}


class SiteForm(ModelForm):
    """A site's name and address."""

    class Meta:
        model = Installation
        fields = ["name", "street", "postcode", "city"]
