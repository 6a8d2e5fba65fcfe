import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import apps.core.language


class Migration(migrations.Migration):
    dependencies = [
        ("applications", "0002_desk"),
        ("assessments", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="ConditionText",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("title", models.CharField(max_length=60, verbose_name="Title")),
                (
                    "language",
                    models.CharField(
                        choices=[("en", "English"), ("de", "Deutsch"), ("cs", "Čeština")],
                        default=apps.core.language.language,
                        max_length=2,
                        verbose_name="Language",
                    ),
                ),
                ("text", models.CharField(max_length=1000, verbose_name="Condition")),
            ],
            options={
                "ordering": ["language", "title"],
            },
        ),
        migrations.AddField(
            model_name="assessment",
            name="language",
            field=models.CharField(
                choices=[("en", "English"), ("de", "Deutsch"), ("cs", "Čeština")], default="en", max_length=2
            ),
        ),
        migrations.AddField(
            model_name="assessment",
            name="queue",
            field=models.CharField(
                choices=[("quick", "Quick"), ("long", "Long"), ("outgoing", "Outgoing")],
                default="quick",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="decision",
            name="countersigned_by",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to=settings.AUTH_USER_MODEL,
            ),
        ),
        migrations.AddField(
            model_name="decision",
            name="valid_until",
            field=models.DateField(null=True),
        ),
        migrations.AddField(
            model_name="trial",
            name="language",
            field=models.CharField(
                choices=[("en", "English"), ("de", "Deutsch"), ("cs", "Čeština")], default="en", max_length=2
            ),
        ),
        migrations.AddField(
            model_name="trial",
            name="queue",
            field=models.CharField(
                choices=[("quick", "Quick"), ("long", "Long"), ("outgoing", "Outgoing")],
                default="quick",
                max_length=10,
            ),
        ),
        migrations.AlterField(
            model_name="decision",
            name="assessment",
            field=models.ForeignKey(
                on_delete=django.db.models.deletion.PROTECT,
                related_name="decisions",
                to="assessments.assessment",
            ),
        ),
        migrations.AlterField(
            model_name="decision",
            name="outcome",
            field=models.CharField(
                choices=[
                    ("approved", "Approve"),
                    ("approved_with_conditions", "Approve with conditions"),
                    ("rejected", "Reject"),
                    ("revoked", "Revoke the approval"),
                ],
                max_length=30,
            ),
        ),
        migrations.CreateModel(
            name="Measurement",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("requirement", models.CharField(max_length=60)),
                ("value", models.FloatField()),
                ("holds", models.BooleanField()),
                ("measured_on", models.DateField()),
                (
                    "decision",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="measurements",
                        to="assessments.decision",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Precheck",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("queued", "Waiting"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                        ],
                        default="queued",
                        max_length=10,
                    ),
                ),
                (
                    "queue",
                    models.CharField(
                        choices=[("quick", "Quick"), ("long", "Long"), ("outgoing", "Outgoing")],
                        default="quick",
                        max_length=10,
                    ),
                ),
                (
                    "language",
                    models.CharField(
                        choices=[("en", "English"), ("de", "Deutsch"), ("cs", "Čeština")],
                        default="en",
                        max_length=2,
                    ),
                ),
                ("created_at", models.DateTimeField()),
                ("due_at", models.DateTimeField(db_index=True, null=True)),
                ("finished_at", models.DateTimeField(null=True)),
                ("claim", models.UUIDField(null=True)),
                ("attempts", models.PositiveIntegerField(default=0)),
                ("losses", models.PositiveIntegerField(default=0)),
                ("error", models.TextField(blank=True)),
                ("case", models.JSONField(null=True)),
                ("report", models.JSONField(null=True)),
                ("interference_case", models.JSONField(null=True)),
                ("interference_report", models.JSONField(null=True)),
                ("verdict", models.CharField(blank=True, max_length=10)),
                ("engine_version", models.CharField(blank=True, max_length=40)),
                (
                    "draft",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="prechecks",
                        to="applications.draft",
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Proposal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "outcome",
                    models.CharField(
                        choices=[
                            ("approved", "Approve"),
                            ("approved_with_conditions", "Approve with conditions"),
                            ("rejected", "Reject"),
                            ("revoked", "Revoke the approval"),
                        ],
                        max_length=30,
                    ),
                ),
                ("conditions", models.TextField(blank=True)),
                ("reason", models.TextField(blank=True)),
                ("valid_until", models.DateField(null=True)),
                ("status_before", models.CharField(max_length=30)),
                (
                    "application",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="proposal",
                        to="applications.application",
                    ),
                ),
                (
                    "assessment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="assessments.assessment",
                    ),
                ),
                (
                    "decided_by",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
