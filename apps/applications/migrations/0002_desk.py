import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0002_desk"),
        ("applications", "0001_initial"),
        ("grid", "0002_desk"),
        ("installations", "0002_desk"),
        ("mails", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Attachment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=255)),
                ("media_type", models.CharField(max_length=100)),
                ("size", models.PositiveIntegerField()),
                ("sha256", models.CharField(max_length=64)),
                ("content", models.BinaryField()),
                ("uploaded_at", models.DateTimeField()),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.CreateModel(
            name="Draft",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("token", models.CharField(max_length=64)),
                ("title", models.CharField(blank=True, max_length=200)),
                ("data", models.TextField(blank=True)),
                ("saved_at", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Event",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("submitted", "Submitted"),
                            ("revised", "Revised"),
                            ("assessed", "Assessed"),
                            ("attached", "File attached"),
                            ("message", "Message"),
                            ("note", "Internal note"),
                            ("assigned", "Assignment and due date"),
                            ("allowance", "Base of the capacitors' share changed"),
                            ("information_requested", "Information requested"),
                            ("answered", "Request answered"),
                            ("proposed", "Second signature requested"),
                            ("returned", "Returned without a signature"),
                            ("decided", "Decided"),
                            ("letter_issued", "Letter issued"),
                            ("mail", "Mail"),
                            ("withdrawn", "Withdrawn"),
                            ("measured", "Measurement recorded"),
                            ("closed", "Commissioned and closed"),
                            ("reopened", "Reopened"),
                            ("erased", "Personal data erased"),
                        ],
                        max_length=30,
                    ),
                ),
                ("internal", models.BooleanField()),
                ("at", models.DateTimeField()),
                ("token_name", models.CharField(blank=True, max_length=100)),
                ("text", models.TextField(blank=True)),
                ("data", models.JSONField(default=dict)),
                ("position", models.BigIntegerField(null=True, unique=True)),
            ],
            options={
                "ordering": ["pk"],
            },
        ),
        migrations.AddField(
            model_name="application",
            name="approval_stands",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="application",
            name="assignee",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="assigned",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="changed_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="application",
            name="commissioned_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="application",
            name="company_key",
            field=models.CharField(editable=False, max_length=130, null=True, unique=True),
        ),
        migrations.AddField(
            model_name="application",
            name="days_to_decision",
            field=models.PositiveIntegerField(null=True),
        ),
        migrations.AddField(
            model_name="application",
            name="decided_on",
            field=models.DateField(db_index=True, null=True),
        ),
        migrations.AddField(
            model_name="application",
            name="due_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="application",
            name="language",
            field=models.CharField(
                choices=[("en", "English"), ("de", "Deutsch"), ("cs", "Čeština")], default="en", max_length=2
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="operator_key",
            field=models.CharField(editable=False, max_length=100, null=True, unique=True),
        ),
        migrations.AddField(
            model_name="application",
            name="paused_days",
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AddField(
            model_name="application",
            name="paused_on",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="application",
            name="search_text",
            field=models.TextField(blank=True),
        ),
        migrations.AddField(
            model_name="application",
            name="valid_until",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="application",
            name="verdict",
            field=models.CharField(blank=True, max_length=10),
        ),
        migrations.AddField(
            model_name="application",
            name="version",
            field=models.PositiveIntegerField(default=1),
        ),
        migrations.AddField(
            model_name="revision",
            name="installation",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="revisions",
                to="installations.installation",
            ),
        ),
        migrations.AddField(
            model_name="revision",
            name="point",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.connectionpoint",
            ),
        ),
        migrations.AlterField(
            model_name="application",
            name="company",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="applications",
                to="accounts.company",
            ),
        ),
        migrations.AlterField(
            model_name="application",
            name="status",
            field=models.CharField(
                choices=[
                    ("submitted", "In review"),
                    ("information_requested", "Information requested"),
                    ("awaiting_signature", "Awaiting a second signature"),
                    ("approved", "Approved"),
                    ("approved_with_conditions", "Approved with conditions"),
                    ("rejected", "Rejected"),
                    ("withdrawn", "Withdrawn"),
                    ("revoked", "Approval revoked"),
                    ("closed", "Commissioned and closed"),
                ],
                default="submitted",
                max_length=30,
            ),
        ),
        migrations.AddIndex(
            model_name="application",
            index=models.Index(fields=["status", "-id"], name="applications_by_status"),
        ),
        migrations.AddIndex(
            model_name="application",
            index=models.Index(fields=["company", "-id"], name="applications_by_company"),
        ),
        migrations.AddIndex(
            model_name="application",
            index=models.Index(
                condition=models.Q(("due_on__isnull", False)),
                fields=["due_on", "id"],
                name="applications_due",
            ),
        ),
        migrations.AddField(
            model_name="attachment",
            name="application",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="attachments",
                to="applications.application",
            ),
        ),
        migrations.AddField(
            model_name="attachment",
            name="uploaded_by",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT, related_name="+", to=settings.AUTH_USER_MODEL
            ),
        ),
        migrations.AddField(
            model_name="draft",
            name="revises",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="+",
                to="applications.application",
            ),
        ),
        migrations.AddField(
            model_name="draft",
            name="user",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.CASCADE,
                related_name="drafts",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="attachment",
            name="draft",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="attachments",
                to="applications.draft",
            ),
        ),
        migrations.AddField(
            model_name="event",
            name="application",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="events",
                to="applications.application",
            ),
        ),
        migrations.AddField(
            model_name="event",
            name="mail",
            field=models.ForeignKey(
                null=True, on_delete=django.db.models.deletion.PROTECT, related_name="events", to="mails.mail"
            ),
        ),
        migrations.AddField(
            model_name="event",
            name="user",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddConstraint(
            model_name="draft",
            constraint=models.UniqueConstraint(fields=("user", "token"), name="one_draft_a_token"),
        ),
    ]
