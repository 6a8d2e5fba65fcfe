import json

import numpy as np
import pytest

from apps.applications.models import Revision
from apps.core.json_text import RouteEncoder

ROUTE = np.random.default_rng(1).uniform(1, 50, (1000, 2)).tolist()
ODD_POINTS = [[1, 2], [-0.0, 1e15], [1e-5, 1], [9.9e-5, 1], [1e16, 1], [True, None], ["a,b", 1], [np.nan, 1]]


@pytest.mark.parametrize("point", ODD_POINTS)
@pytest.mark.parametrize("options", [{"sort_keys": True}, {"separators": (",", ":")}, {"indent": 1}])
def test_routes_are_written_as_the_standard_library_writes_them(point, options):
    document = {"target": {"route": [*ROUTE, point]}, "sources": [{"name": "Ř", "route": ROUTE[::-1]}] * 2}
    assert json.dumps(document, cls=RouteEncoder, **options) == json.dumps(document, **options)


@pytest.mark.parametrize("value", [ROUTE, [1, 1.0, 5e-324, 1e22, 10**30], 'Řezník "\\ 😀', "\ud800", None])
def test_a_stored_document_is_the_same_for_either_library(value):
    field = Revision._meta.get_field("parts")
    document = {"value": value}
    assert repr(json.loads(json.dumps(document, cls=field.encoder))) == repr(document)
    assert repr(json.loads(json.dumps(document), cls=field.decoder)) == repr(document)
