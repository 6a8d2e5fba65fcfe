import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0003_frozen_details"),
        ("letters", "0004_require_code"),
    ]

    operations = [
        migrations.CreateModel(
            name="LetterheadCopy",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("street", models.CharField(max_length=200, verbose_name="Street and number")),
                ("postcode", models.CharField(max_length=20, verbose_name="Postcode")),
                ("city", models.CharField(max_length=100, verbose_name="Town")),
                ("name", models.CharField(max_length=100, verbose_name="Name of the operator")),
                ("department", models.CharField(blank=True, max_length=100, verbose_name="Department")),
                ("phone", models.CharField(blank=True, max_length=40, verbose_name="Telephone")),
                (
                    "email",
                    models.EmailField(
                        blank=True,
                        help_text="Replies to letters go here.",
                        max_length=254,
                        verbose_name="Email address",
                    ),
                ),
                (
                    "footer",
                    models.CharField(
                        blank=True,
                        help_text="Register number, seat and the like.",
                        max_length=300,
                        verbose_name="Footer",
                    ),
                ),
                ("logo_png", models.BinaryField(default=b"")),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.AddField(
            model_name="letter",
            name="letterhead",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.PROTECT,
                related_name="+",
                to="letters.letterheadcopy",
            ),
        ),
        migrations.AddIndex(
            model_name="letter",
            index=models.Index(condition=models.Q(("state", "failed")), fields=["id"], name="letters_failed"),
        ),
    ]
