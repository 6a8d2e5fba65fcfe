"""The line by which the queue describes an application."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("applications", "0006_parts"),
    ]

    operations = [
        migrations.AddField(
            model_name="application",
            name="gist",
            field=models.JSONField(default=list),
        ),
    ]
