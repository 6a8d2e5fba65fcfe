from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("grid", "0002_desk"),
    ]

    operations = [
        migrations.AddField(
            model_name="recording",
            name="doubt",
            field=models.JSONField(null=True),
        ),
    ]
