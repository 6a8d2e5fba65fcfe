"""Long routes take short cuts, which must give what the plain way gives."""

import copy
import io
import json

import numpy as np
import pytest
from django.http import QueryDict
from django.utils import timezone

from apps.api.base import StrictJsonParser
from apps.api.contents import checked_case
from apps.api.problems import ProblemError
from apps.applications.models import Revision
from apps.case_forms.fault_places import say_faults
from apps.core.json_text import RouteEncoder
from apps.core.routes import route_through, routes_in, sharing_routes
from apps.pages.apply.drafts import DraftSlot
from engine import CaseError
from engine.readers.face import parse_json
from tests.support import studies

POINTS = np.linspace((15.8, 49.99), (15.9, 50.01), 1200).round(7)
LINE = POINTS.tolist()
OTHER_LINE = (POINTS + 0.001).tolist()
OPEN_LINE = json.dumps(LINE)[:-1]
FIELD = Revision._meta.get_field("parts")
LAST_POINTS = [
    *("[1.5,2.5]", "[1.50, 2.5E1]", "[-0.0,0.00001]", "[1.0e999,1.5]", "[1,2.5]", "[1e2,2.5]", "[NaN,1.5]"),
    *("[1.5,2.5,3.5]", "[1.5],[1.5,2.5,3.5]", "[[1.5,2.5],1]", "1.5", "null", "[true,1.5]", '["1.5",2.5]'),
    *('{"a":1.5,"a":2.5}', "[1.5,2.5],", "[1.5 2.5]", "[01.5,2.5]", "[1.,2.5]", "[1.5,2.5]]", "[1.5,2.5"),
    "[" * 101 + "]" * 101,
]
TEXTS = [
    *(f'{{"target": {{"route": {OPEN_LINE}, {last}], "name": "a"}}}}' for last in LAST_POINTS),
    *(
        frame.replace("LINE", json.dumps(LINE))
        for frame in (
            '{"route": LINE, "route": LINE}',
            '{"route": LINE, "km": 1,5}',
            '{"route": LINE',
            '{"a\\"route": LINE}',
            '{"name": "\\"route\\": LINE"}',
            '{"route": {"route": LINE}}',
            '["route": LINE]',
            "[" + "0," * 30 + '{"route": LINE}]',
        )
    ),
]


def sent(text):
    return StrictJsonParser().parse(io.BytesIO(text.encode()))


def study_with(target):
    source = studies.overhead(route=OTHER_LINE, fault=studies.fault(6))
    return studies.study(source, target={"route": target}, crs="EPSG:4326")


@pytest.mark.parametrize("text", TEXTS, ids=range(len(TEXTS)))
def test_a_body_gives_the_strict_readers_value_or_fault(text):
    try:
        expected = parse_json(text)
    except CaseError as error:
        expected = error
    if isinstance(expected, CaseError):
        with pytest.raises(ProblemError) as refusal:
            sent(text)
        assert json.loads(refusal.value.response().content)["detail"] == say_faults(expected)
        return
    with sharing_routes():
        assert repr(sent(text)) == repr(expected)
        assert json.dumps(sent(text), cls=RouteEncoder, sort_keys=True) == json.dumps(
            expected, sort_keys=True
        )
        assert json.dumps(sent(text), cls=FIELD.encoder) == json.dumps(expected, cls=FIELD.encoder)
    assert repr(json.loads(text, cls=FIELD.decoder)) == repr(expected)


@pytest.mark.parametrize("target", [LINE, [*LINE, [1e10, 1.0]], [*LINE, [15.0, 91.0]], [LINE[0]] * 2000])
def test_a_case_is_checked_as_with_plain_lists(target):
    plain = study_with(target)
    quick = sent(json.dumps(plain))
    assert len(routes_in(quick)) == 2
    faults, plain_faults = [], []
    assert repr(checked_case(quick, faults)) == repr(checked_case(plain, plain_faults))
    assert faults == plain_faults
    assert bool(faults) == (target is not LINE)


@pytest.mark.parametrize("separators", [(",", ":"), (", ", ": ")])
def test_a_request_does_not_parse_a_route_that_it_has_met(separators):
    stored = json.dumps(study_with(LINE), separators=separators)
    with sharing_routes():
        route = route_through(POINTS)
        read = json.loads(stored, cls=FIELD.decoder)
    assert read["target"]["route"] is route
    assert read == study_with(LINE)
    assert json.loads(stored, cls=FIELD.decoder)["target"]["route"] is not route


def test_a_draft_is_stored_as_django_encodes_it(world):
    typed = QueryDict(mutable=True)
    typed.setlist("a b", ["Řezník & syn = 100 %+", "", "points_A-z.0~"])
    DraftSlot(world.installer, "token", None).save(typed, now=timezone.now())
    assert world.installer.drafts.get().data == typed.urlencode()


@pytest.mark.parametrize("copied", [copy.copy, copy.deepcopy])
def test_a_changed_copy_does_not_keep_the_routes_text(copied):
    with sharing_routes():
        changed = copied(route_through(POINTS))
        changed.reverse()
        assert json.loads(json.dumps({"route": changed}, cls=FIELD.encoder)) == {"route": LINE[::-1]}
