"""An instance from before the capacity study keeps its approvals, and the study is off in it."""

import pytest
from django.db import connection
from django.db.migrations.executor import MigrationExecutor

from apps.assessments.selectors import latest_assessment
from apps.assessments.staleness import is_stale
from apps.studies.capacity.cases import is_on
from tests.apps.studies.capacity import village
from tests.support.rebuilding import built_at, rebuild
from tests.support.streets import approved_at, confirm, house, plants_at, powers_at, street

pytestmark = pytest.mark.usefixtures("without_typesetting")


def downgrade_and_upgrade():
    MigrationExecutor(connection).migrate([("grid", "0005_unknown_emissions")])
    assert "capacity_areasettings" not in connection.introspection.table_names()
    executor = MigrationExecutor(connection)
    executor.migrate(executor.loader.graph.leaf_nodes())


def test_an_upgrade_changes_no_case_and_its_approvals_count_once_the_study_is_on(world):
    world.attach()
    approved = latest_assessment(world.approved()).cases["ripple"]["installation"]
    waiting = world.assessed(token="other")
    downgrade_and_upgrade()
    assert not is_on(world.area)
    assert not is_stale(latest_assessment(waiting))
    confirm(world)
    assert plants_at(world.point) == [
        {"bus": "A", **{name: approved[name] for name in ("equipment", "contracted_kva")}}
    ]


def test_an_upgrade_finds_the_built_plants_whose_approvals_were_replaced(world):
    lane = street(world, "Demo Lane")
    rebuild(world, built_at(world, lane, house(25)), village.house(village.wallbox(11)))
    downgrade_and_upgrade()
    confirm(world)
    assert powers_at(lane) == [25, 11]


def test_an_upgrade_keeps_the_limits_that_were_prescribed(world):
    confirm(world)
    lane = street(world, "Demo Lane")
    approved_at(world, lane, house(25, export_limit_kw=5))
    MigrationExecutor(connection).migrate([("grid", "0007_contracted_power")])
    executor = MigrationExecutor(connection)
    executor.migrate(executor.loader.graph.leaf_nodes())
    assert plants_at(lane)[0]["export_limit_kw"] == 5


def test_an_upgrade_finds_a_built_plant_that_a_later_one_elsewhere_has_not_replaced(world):
    lane = street(world, "Demo Lane")
    application = built_at(world, lane, house(15))
    elsewhere = application.parties | {"site": application.parties["site"] | {"street": "99 Other Road"}}
    rebuild(world, application, house(16), parties=elsewhere)
    downgrade_and_upgrade()
    confirm(world)
    assert powers_at(lane) == [15, 16]
