from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("networks", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="networkversion",
            name="language",
            field=models.CharField(
                choices=[("en", "English"), ("de", "Deutsch"), ("cs", "Čeština")], default="en", max_length=2
            ),
        ),
        migrations.AddField(
            model_name="networkversion",
            name="queue",
            field=models.CharField(
                choices=[("quick", "Quick"), ("long", "Long"), ("outgoing", "Outgoing")],
                default="quick",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="survey",
            name="language",
            field=models.CharField(
                choices=[("en", "English"), ("de", "Deutsch"), ("cs", "Čeština")], default="en", max_length=2
            ),
        ),
        migrations.AddField(
            model_name="survey",
            name="queue",
            field=models.CharField(
                choices=[("quick", "Quick"), ("long", "Long"), ("outgoing", "Outgoing")],
                default="quick",
                max_length=10,
            ),
        ),
    ]
