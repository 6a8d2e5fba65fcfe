from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("webhooks", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="target",
            name="gone_at",
            field=models.DateTimeField(null=True),
        ),
        migrations.AddField(
            model_name="target",
            name="old_secrets",
            field=models.JSONField(default=dict),
        ),
        migrations.AddField(
            model_name="target",
            name="paused_until",
            field=models.DateTimeField(null=True),
        ),
    ]
