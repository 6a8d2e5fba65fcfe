"""The parts of an application. A part is one thing that an applicant describes, such as their installation.

A revision holds one document for each of its parts. Each study builds its case from one part, and several
studies can share the same one, so that nobody describes anything twice.
"""

from collections.abc import Mapping
from typing import ClassVar

from pydantic import BaseModel

from apps.case_forms.documents import DocumentForm, Layout
from apps.case_forms.paths import Document, value_at, with_value, without_value
from apps.core.language import say
from apps.installations.forms import DESCRIPTION
from apps.installations.plants import PLANTS, Example
from engine.case.face import Installation, Path

Documents = dict[str, Document]  # by the names of their parts


class Part:
    """What the forms, the API and the timeline must know about one part."""

    name: str  # its key in a revision, and its field in the API
    model: type[BaseModel]
    path: tuple[str, ...] = ()  # where its document stands in a case; empty if it is the whole case
    layout: Layout  # of the applicant's form; its paths start at the case
    form_template = "studies/default/form.html"
    label_alone: object = ""  # in lists, where an application of this part alone has no connection point
    blank: ClassVar[Mapping[str, object]] = {}  # what its document holds before anything is typed
    examples: ClassVar[Mapping[str, Example]] = {}  # to start from, by names that no other part uses
    # The paths in its document that only the operator may set, lift or change.
    operators_fields: tuple[tuple[str, ...], ...] = ()

    @property
    def engineers_layout(self) -> Layout:
        """The layout with the operator's fields too."""
        return self.layout

    def typed_in(self, form: DocumentForm) -> Document:
        """The document that a form of this part holds."""
        return {**self.blank, **(self.taken_from(form.document()) or {})}

    def taken_from(self, case: Mapping[str, object]) -> Document:
        """This part's document in a case."""
        document: Document = value_at(case, self.path)
        return document

    def put_into(self, case: Document, document: Document) -> Document:
        """A copy of the case with another document for this part."""
        changed: Document = with_value(case, self.path, document)
        return changed

    def for_storing(self, document: Document) -> Document:
        """A valid document from the API, in the form that the pages can edit. May raise `CaseError`."""
        return document

    def with_operators_values(self, document: Document, earlier: Document | None) -> Document:
        """An applicant's document, with the operator's fields as they were in the earlier one."""
        carried_over = earlier if earlier and self.describes_the_same(document, earlier) else None
        for path in self.operators_fields:
            document = without_value(document, path)
            if (value := value_at(carried_over, path)) is not None:
                document = with_value(document, path, value)
        return document

    def describes_the_same(self, document: Document, earlier: Document) -> bool:
        """Whether what the operator set for the earlier document still applies to this one."""
        return True

    def statement(self, path: Path) -> str:
        """The sentence for a box that the applicant has ticked at this path of a case."""
        return say(self.model.model_fields[str(path[-1])].description or "")


class Plant(Part):
    """The installation that is to be connected. Only a revision with this has a connection point."""

    name = "description"
    model = Installation
    path = ("installation",)
    layout = DESCRIPTION
    form_template = "pages/apply/plant.html"
    blank = {"equipment": []}
    examples = PLANTS


PLANT = Plant()
