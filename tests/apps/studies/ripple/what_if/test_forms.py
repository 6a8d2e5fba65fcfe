"""A what-if that changes nothing must lose nothing, or its verdict would mislead."""

import pytest

from apps.case_forms.fields import labelled_fields
from apps.grid.forms import WHOLE_GRID
from apps.studies.ripple.what_if.forms import _NOT_IN_THE_FORM
from engine.case.face import Grid


@pytest.mark.parametrize("name", Grid.model_fields)
def test_each_field_of_the_grid_is_shown_or_kept(name):
    in_blocks = [block.path[1] for block in WHOLE_GRID.blocks.values() if len(block.path) > 1]
    assert name in (*labelled_fields(Grid), *in_blocks, *_NOT_IN_THE_FORM)
