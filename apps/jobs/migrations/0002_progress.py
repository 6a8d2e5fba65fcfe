from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("jobs", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Progress",
            fields=[
                ("claim", models.UUIDField(primary_key=True, serialize=False)),
                ("doing", models.JSONField(default=str)),
                ("done", models.PositiveIntegerField(default=0)),
                ("total", models.PositiveIntegerField(null=True)),
                ("verdicts", models.JSONField(default=dict)),
                ("noted_at", models.DateTimeField()),
            ],
        ),
    ]
