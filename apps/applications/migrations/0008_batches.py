"""Batches of approvals, and the event that notes one."""

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("applications", "0007_gist"),
        ("grid", "0004_check_recordings"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.AlterField(
            model_name="event",
            name="kind",
            field=models.CharField(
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
                    ("corrected", "Name or address corrected"),
                    ("justified", "Internal reason for the decision"),
                    ("condition_chosen", "Chosen as a condition"),
                    ("condition_dropped", "Required change dropped"),
                    ("assessment_failed", "The assessment could not run"),
                    ("letter_failed", "The letter is held up"),
                    ("signed_together", "Signed together with other cases"),
                    ("customer_changed", "Customer changed"),
                ],
                max_length=30,
            ),
        ),
        migrations.CreateModel(
            name="Batch",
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
                ("key", models.CharField(max_length=64, unique=True)),
                ("has_large_case", models.BooleanField(default=False)),
                (
                    "engineer",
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
        migrations.CreateModel(
            name="BatchItem",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("seen_version", models.PositiveIntegerField()),
                ("seen_assessment_id", models.BigIntegerField()),
                (
                    "result",
                    models.CharField(
                        blank=True,
                        choices=[("approved", "Approved"), ("proposed", "Proposed"), ("left", "Left")],
                        max_length=10,
                    ),
                ),
                ("reason", models.TextField(blank=True)),
                (
                    "application",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="applications.application",
                    ),
                ),
                (
                    "batch",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="items",
                        to="applications.batch",
                    ),
                ),
                (
                    "reservation",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="+",
                        to="grid.reservation",
                    ),
                ),
            ],
            options={
                "ordering": ["pk"],
                "constraints": [
                    models.UniqueConstraint(fields=("batch", "application"), name="once_in_a_batch")
                ],
            },
        ),
    ]
