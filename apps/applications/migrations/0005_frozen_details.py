import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("applications", "0004_search_index"),
        ("customers", "0003_frozen_details"),
        ("grid", "0004_check_recordings"),
    ]

    operations = [
        migrations.AddField(
            model_name="application",
            name="built_reservation",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.reservation",
            ),
        ),
        migrations.AddField(
            model_name="application",
            name="corrected_parties",
            field=models.JSONField(null=True),
        ),
        migrations.AddField(
            model_name="application",
            name="parties",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="event",
            name="customer",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="events",
                to="customers.customer",
            ),
        ),
        migrations.AddField(
            model_name="revision",
            name="parties",
            field=models.JSONField(default=dict),
        ),
        migrations.AlterField(
            model_name="event",
            name="application",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="events",
                to="applications.application",
            ),
        ),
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
                    ("customer_changed", "Customer changed"),
                ],
                max_length=30,
            ),
        ),
    ]
