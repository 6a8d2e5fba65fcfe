import pytest
from django.utils import timezone

from apps.api.cursors import note_restore
from apps.applications.models import Event
from tests.apps.api.bodies import problem


@pytest.mark.parametrize(("path", "per_submission"), [("events/", 2), ("applications/", 1)])
def test_each_restore_ends_the_cursors_that_were_given_out_before(world, path, per_submission):
    """A submission's second event is the mail with its receipt."""
    crm = world.api(world.engineer)
    for restore in range(2):
        world.submit(token=f"before {restore}")
        before = crm.get(path).json()["cursor"]
        note_restore(now=timezone.now())
        assert problem(crm.get(path, {"cursor": before})) == (410, "stale_cursor")
        after = crm.get(path, {"cursor": "0"}).json()["cursor"]
        world.submit(token=f"after {restore}")
        assert len(crm.get(path, {"cursor": after}).json()["results"]) == per_submission


def test_a_cursor_of_the_first_release_goes_on_where_nothing_was_restored(world):
    crm = world.api(world.engineer)
    world.assessed()
    crm.get("events/")
    released_cursor = Event.objects.get(kind="submitted").position
    following = crm.get("events/", {"cursor": released_cursor}).json()["results"]
    assert [each["kind"] for each in following] == ["mail", "assessed"]


def test_a_cursor_beyond_the_feed_shows_a_database_that_was_set_back_by_other_means(world):
    crm = world.api(world.engineer)
    world.assessed()
    cursor = crm.get("events/").json()["cursor"]
    Event.objects.filter(kind="assessed").delete()
    assert problem(crm.get("events/", {"cursor": cursor})) == (410, "stale_cursor")
