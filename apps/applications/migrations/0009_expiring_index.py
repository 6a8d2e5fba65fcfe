"""An index by which the queue counts the expired approvals without reading all that stand."""

from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0004_mail_choices_and_staff_invitations"),
        ("applications", "0008_batches"),
        ("grid", "0004_check_recordings"),
        ("installations", "0003_frozen_details"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="application",
            index=models.Index(
                condition=models.Q(("commissioned_on", None)),
                fields=["valid_until"],
                name="applications_expiring",
            ),
        ),
    ]
