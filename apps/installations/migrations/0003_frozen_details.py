import django.utils.timezone
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("installations", "0002_desk"),
    ]

    operations = [
        migrations.AddField(
            model_name="installation",
            name="changed_at",
            field=models.DateTimeField(db_index=True, default=django.utils.timezone.now),
        ),
        migrations.AddField(
            model_name="installation",
            name="is_hidden_from_company",
            field=models.BooleanField(default=False),
        ),
    ]
