from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("grid", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="recording",
            name="language",
            field=models.CharField(
                choices=[("en", "English"), ("de", "Deutsch"), ("cs", "Čeština")], default="en", max_length=2
            ),
        ),
        migrations.AddField(
            model_name="recording",
            name="queue",
            field=models.CharField(
                choices=[("quick", "Quick"), ("long", "Long"), ("outgoing", "Outgoing")],
                default="quick",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="reservation",
            name="is_released",
            field=models.BooleanField(default=False),
        ),
    ]
