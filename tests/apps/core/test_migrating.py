"""Documents move from their own columns into one object, and back, without any change."""

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import timezone

BEFORE, AFTER = ("api", "0002_restores_and_puts"), ("api", "0003_results_by_study")
COLUMNS = ("case", "report", "interference_case", "interference_report")
AWKWARD = {"empty": None, "third": 1 / 3, "tiny": 1e-300, "text": 'Ž "Ω" \\ null', "list": [None, {}]}
ROWS = [
    (AWKWARD, {"n": 2}, {"n": 3}, {"n": 4}),
    (AWKWARD, None, None, None),
    (None, None, {"n": 3}, AWKWARD),
]


def calculations_at(migration):
    executor = MigrationExecutor(connection)
    executor.migrate([migration])
    return (
        executor.loader.project_state(migration)
        .apps.get_model("api", "LoneCalculation")
        .objects.order_by("pk")
    )


@pytest.fixture
def earlier_rows(world):
    earlier = calculations_at(BEFORE)
    for documents in ROWS:
        columns = dict(zip(COLUMNS, documents, strict=True))
        earlier.create(created_by_id=world.engineer.pk, created_at=timezone.now(), **columns)
    yield
    calculations_at(AFTER)


def test_each_document_stands_under_its_study_and_comes_back(earlier_rows):
    assert list(calculations_at(AFTER).values_list("cases", "reports")) == [
        ({"ripple": AWKWARD, "interference": {"n": 3}}, {"ripple": {"n": 2}, "interference": {"n": 4}}),
        ({"ripple": AWKWARD}, {}),
        ({"interference": {"n": 3}}, {"interference": AWKWARD}),
    ]
    assert list(calculations_at(BEFORE).values_list(*COLUMNS)) == ROWS
