import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("grid", "0002_desk"),
        ("installations", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="installation",
            name="company_key",
            field=models.CharField(editable=False, max_length=130, null=True, unique=True),
        ),
        migrations.AddField(
            model_name="installation",
            name="connected_on",
            field=models.DateField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="installation",
            name="contracted_kva",
            field=models.FloatField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name="installation",
            name="operator_key",
            field=models.CharField(editable=False, max_length=100, null=True, unique=True),
        ),
        migrations.AddField(
            model_name="installation",
            name="point",
            field=models.ForeignKey(
                blank=True,
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="grid.connectionpoint",
            ),
        ),
    ]
