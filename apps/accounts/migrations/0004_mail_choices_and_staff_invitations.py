"""Users choose their mails, and an invitation can be for a member of staff."""

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0003_tie_links_to_issuer"),
    ]

    operations = [
        migrations.AddField(
            model_name="invitation",
            name="host",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.CASCADE, related_name="+", to="accounts.user"
            ),
        ),
        migrations.AddField(
            model_name="invitation",
            name="role",
            field=models.CharField(
                choices=[
                    ("installer", "Installer"),
                    ("engineer", "Engineer"),
                    ("administrator", "Administrator"),
                ],
                default="installer",
                max_length=20,
                verbose_name="Role",
            ),
        ),
        migrations.AddField(
            model_name="user",
            name="wants_receipts",
            field=models.BooleanField(
                default=True, verbose_name="A receipt for each application that I submit"
            ),
        ),
        migrations.AddField(
            model_name="user",
            name="wants_signature_notices",
            field=models.BooleanField(
                default=True, verbose_name="A notice when a decision waits for a second signature"
            ),
        ),
        migrations.AddField(
            model_name="user",
            name="wants_submission_notices",
            field=models.BooleanField(default=True, verbose_name="A notice of each new application"),
        ),
        migrations.AlterField(
            model_name="invitation",
            name="company",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="invitations",
                to="accounts.company",
            ),
        ),
    ]
