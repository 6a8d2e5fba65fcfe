import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("networks", "0003_readings"),
    ]

    operations = [
        migrations.CreateModel(
            name="PackedNetwork",
            fields=[
                (
                    "version",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="networks.networkversion",
                    ),
                ),
                ("reading", models.PositiveIntegerField()),
                ("content", models.BinaryField()),
            ],
        ),
    ]
