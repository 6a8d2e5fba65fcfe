"""A reservation knows whether its plant was built or removed, and which of its settings are prescribed."""

from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("grid", "0007_contracted_power"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddField("reservation", "is_built", models.BooleanField(default=False)),
        migrations.AddField("reservation", "site_number", models.PositiveIntegerField(default=0)),
        migrations.AddField("reservation", "prescribed_settings", models.JSONField(default=list)),
        migrations.AddField("reservation", "removed_at", models.DateTimeField(null=True)),
        migrations.AddField(
            "reservation",
            "removed_by",
            models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+"),
        ),
    ]
