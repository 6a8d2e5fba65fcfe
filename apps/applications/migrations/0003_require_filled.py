from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("applications", "0002_desk"), ("letters", "0003_fill_desk")]
    operations = [
        migrations.AlterField("application", "changed_at", models.DateTimeField()),
        migrations.AlterField(
            "revision",
            "installation",
            models.ForeignKey("installations.installation", models.PROTECT, related_name="revisions"),
        ),
    ]
