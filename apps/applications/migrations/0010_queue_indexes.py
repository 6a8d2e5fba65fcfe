from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0004_mail_choices_and_staff_invitations"),
        ("applications", "0009_expiring_index"),
        ("grid", "0008_built_plants"),
        ("installations", "0004_placements"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AddIndex(
            model_name="application",
            index=models.Index(fields=["status", "verdict", "-id"], name="applications_by_verdict"),
        ),
        migrations.AddIndex(
            model_name="application",
            index=models.Index(fields=["company", "status", "-id"], name="applications_by_company_status"),
        ),
        migrations.AddIndex(
            model_name="application",
            index=models.Index(
                condition=models.Q(
                    ("status__in", ("submitted", "information_requested", "awaiting_signature"))
                ),
                fields=["due_on", "id", "status", "verdict", "assignee", "paused_on"],
                name="applications_open",
            ),
        ),
    ]
