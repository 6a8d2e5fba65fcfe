"""A reservation keeps the contracted power of its approval."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("grid", "0006_limits_and_containment")]

    operations = [
        migrations.AddField(
            model_name="reservation", name="contracted_kva", field=models.FloatField(null=True)
        )
    ]
