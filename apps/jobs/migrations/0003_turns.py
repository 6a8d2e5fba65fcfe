from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("jobs", "0002_progress"),
    ]

    operations = [
        migrations.CreateModel(
            name="Pool",
            fields=[
                ("worker", models.UUIDField(primary_key=True, serialize=False)),
                (
                    "queue",
                    models.CharField(
                        choices=[("quick", "Quick"), ("long", "Long"), ("outgoing", "Outgoing")],
                        max_length=10,
                    ),
                ),
                ("places", models.PositiveIntegerField()),
                ("seen_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Turn",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("task", models.CharField(max_length=60)),
                ("job_id", models.BigIntegerField()),
                (
                    "queue",
                    models.CharField(
                        choices=[("quick", "Quick"), ("long", "Long"), ("outgoing", "Outgoing")],
                        max_length=10,
                    ),
                ),
                ("requester_id", models.BigIntegerField()),
                ("is_called", models.BooleanField(default=False)),
            ],
            options={
                "indexes": [
                    models.Index(fields=["queue", "requester_id", "-is_called", "id"], name="turns_in_line")
                ],
                "constraints": [models.UniqueConstraint(fields=("task", "job_id"), name="one_turn_a_job")],
            },
        ),
    ]
