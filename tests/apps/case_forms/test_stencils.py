import pytest
from django.http import QueryDict
from django.template.loader import render_to_string

from apps.case_forms.fields import case_form
from apps.case_forms.stencils import Stencils
from apps.case_forms.trees import AddButtons
from apps.core.language import speaking
from apps.studies.lookup import all_parts

VOCABULARIES = [part.layout.vocabulary for part in all_parts().values()]


def entry_forms(vocabulary):
    """Each kind of entry: blank, left empty, and twice with each of several values in all of its inputs."""
    for kind in vocabulary.kinds.values():
        make = case_form(kind.model, vocabulary)
        yield make(prefix="new")
        for index, text in enumerate(["", "1", "2", "on", "L1", "yes", '"><b>', "0", "1"]):
            data = QueryDict(mutable=True)
            data.update({f"k{index}-{name}": text for name in make.base_fields})
            form = make(data, prefix=f"k{index}")
            form.path = ("entries", index)
            yield form


@pytest.mark.parametrize("vocabulary", VOCABULARIES)
def test_a_stencil_gives_what_django_renders(vocabulary):
    stencils = Stencils()
    with speaking("de"):
        for form in entry_forms(vocabulary):
            for bound in form.visible_fields():
                assert stencils.field_group(bound) == bound.as_field_group()


def test_buttons_add_below_their_own_entry_and_depth():
    stencils, vocabulary = Stencils(), VOCABULARIES[0]
    for parent, depth in (("a", 2), ("b", 2), ("c", 10)):
        buttons = AddButtons(parent, depth, vocabulary.kinds["transformer"].children, vocabulary)
        expected = render_to_string("case_forms/add.html", {"label": "Add", "buttons": buttons})
        assert stencils.add_buttons(buttons, "Add") == expected
