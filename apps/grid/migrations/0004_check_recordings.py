"""Read every stored recording again, and mark the results and the points' levels that do not hold."""

from typing import Any

from django.db import migrations

from apps.grid.recordings import doubt_about, is_same_level

IN_DOUBT = "measured_level_in_doubt"


def mark_doubts(apps: Any, _editor: Any) -> None:
    recordings = apps.get_model("grid", "Recording").objects.filter(level_pct__isnull=False)
    # One at a time, since a file can be 50 MB.
    for pk in list(recordings.values_list("pk", flat=True)):
        if doubt := doubt_about(recordings.get(pk=pk)):
            recordings.filter(pk=pk).update(doubt=doubt.model_dump(mode="json"))

    for point in apps.get_model("grid", "ConnectionPoint").objects.all():
        level_pct = point.grid.get("measured_level_pct")
        if level_pct is None:
            continue
        # A point does not record where its level came from, so the level itself must tell.
        results = recordings.filter(point=point).values_list("level_pct", "doubt")
        doubts = [doubt for result_pct, doubt in results if is_same_level(result_pct, level_pct)]
        if doubts and all(doubts):
            point.grid[IN_DOUBT] = True
            point.save(update_fields=["grid"])


def unmark_points(apps: Any, _editor: Any) -> None:
    for point in apps.get_model("grid", "ConnectionPoint").objects.all():
        if point.grid.pop(IN_DOUBT, None):
            point.save(update_fields=["grid"])


class Migration(migrations.Migration):
    dependencies = [
        ("grid", "0003_recording_doubt"),
    ]

    operations = [
        migrations.RunPython(mark_doubts, unmark_points),
    ]
