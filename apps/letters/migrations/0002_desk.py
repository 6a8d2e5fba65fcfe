from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("letters", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="letter",
            name="code",
            field=models.CharField(max_length=30, null=True, unique=True),
        ),
        migrations.AddField(
            model_name="letter",
            name="language",
            field=models.CharField(
                choices=[("en", "English"), ("de", "Deutsch"), ("cs", "Čeština")], default="en", max_length=2
            ),
        ),
        migrations.AddField(
            model_name="letter",
            name="queue",
            field=models.CharField(
                choices=[("quick", "Quick"), ("long", "Long"), ("outgoing", "Outgoing")],
                default="quick",
                max_length=10,
            ),
        ),
        migrations.AddField(
            model_name="letter",
            name="sha256",
            field=models.CharField(blank=True, max_length=64),
        ),
        migrations.AddField(
            model_name="mailing",
            name="language",
            field=models.CharField(
                choices=[("en", "English"), ("de", "Deutsch"), ("cs", "Čeština")], default="en", max_length=2
            ),
        ),
        migrations.AddField(
            model_name="mailing",
            name="queue",
            field=models.CharField(
                choices=[("quick", "Quick"), ("long", "Long"), ("outgoing", "Outgoing")],
                default="quick",
                max_length=10,
            ),
        ),
    ]
