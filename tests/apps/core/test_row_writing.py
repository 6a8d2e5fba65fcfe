"""Rows that are written without the query builder are those that Django would have written."""

import uuid

import pytest
from django.db import IntegrityError, transaction
from django.forms import model_to_dict
from django.utils import timezone

from apps.api.models import LoneCalculation
from apps.core.row_writing import insert_row, save_row, update_row
from apps.customers.models import Customer

TEXT = "O'Demo %s %(x)s \\ ž"


def stored(row):
    return type(row).objects.values().get(pk=row.pk) | {"id": None}


def calculation(world, now):
    return LoneCalculation(
        created_by=world.engineer,
        created_at=now,
        claim=uuid.UUID(int=7),
        cases={TEXT: [1.5, None]},
        error=TEXT,
    )


def test_an_inserted_row_equals_one_that_django_inserts(world):
    now = timezone.now()
    ours, (theirs,) = calculation(world, now), LoneCalculation.objects.bulk_create([calculation(world, now)])
    insert_row(ours)
    assert ours.pk == theirs.pk + 1
    assert stored(ours) == stored(theirs)


def test_an_update_changes_only_a_row_that_matches(world):
    row, other = calculation(world, timezone.now()), calculation(world, timezone.now())
    insert_row(row)
    insert_row(other)
    assert not update_row(LoneCalculation, {"id": row.pk, "claim": uuid.UUID(int=8)}, reports={TEXT: 1})
    assert update_row(LoneCalculation, {"id": row.pk, "claim": row.claim}, reports={TEXT: 2}, claim=None)
    assert (stored(row)["reports"], stored(row)["claim"]) == ({TEXT: 2}, None)
    assert stored(other)["reports"] == {}


def test_saving_writes_every_field(world):
    customer = Customer.objects.create(name="Demo")
    customer.name, customer.company, customer.erased_at = TEXT, world.installer.company, timezone.now()
    save_row(customer)
    assert model_to_dict(Customer.objects.get()) == model_to_dict(customer)


def test_a_refused_statement_spoils_its_transaction_as_any_other_does(world):
    Customer.objects.create(operator_key="taken")
    with transaction.atomic():
        with pytest.raises(IntegrityError):
            insert_row(Customer(operator_key="taken"))
        assert transaction.get_rollback()
