"""A reservation says whether its plant may emit more than was declared."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("grid", "0004_check_recordings"),
    ]

    operations = [
        migrations.AddField(
            model_name="reservation",
            name="emissions_unknown",
            field=models.BooleanField(default=False),
        ),
    ]
