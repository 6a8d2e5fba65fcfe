from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0004_mail_choices_and_staff_invitations"),
        ("customers", "0003_frozen_details"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="customer",
            index=models.Index(fields=["name", "postcode"], name="customers_by_details"),
        ),
    ]
