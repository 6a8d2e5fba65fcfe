import django.core.validators
import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("accounts", "0001_initial"),
    ]

    operations = [
        migrations.AddField(
            model_name="company",
            name="admitted",
            field=models.BooleanField(default=True, verbose_name="May submit applications"),
        ),
        migrations.AddField(
            model_name="company",
            name="registered_at",
            field=models.DateTimeField(editable=False, null=True),
        ),
        migrations.AddField(
            model_name="user",
            name="language",
            field=models.CharField(
                blank=True,
                choices=[("en", "English"), ("de", "Deutsch"), ("cs", "Čeština")],
                max_length=2,
                verbose_name="Language",
            ),
        ),
        migrations.CreateModel(
            name="Invitation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("email", models.EmailField(max_length=254, verbose_name="Email address")),
                ("key_hash", models.CharField(max_length=64, unique=True)),
                ("expires_at", models.DateTimeField()),
                (
                    "company",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="invitations",
                        to="accounts.company",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Policy",
            fields=[
                (
                    "id",
                    models.PositiveSmallIntegerField(
                        default=1, editable=False, primary_key=True, serialize=False
                    ),
                ),
                (
                    "days_to_decide",
                    models.PositiveSmallIntegerField(
                        default=28,
                        help_text="From submission to the due date. Days on which the applicant is asked do not count.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(365),
                        ],
                        verbose_name="Days to decide",
                    ),
                ),
                (
                    "valid_months",
                    models.PositiveSmallIntegerField(
                        default=12,
                        help_text="The time within which to commission. An engineer may set another date.",
                        validators=[
                            django.core.validators.MinValueValidator(1),
                            django.core.validators.MaxValueValidator(120),
                        ],
                        verbose_name="Months that an approval is valid",
                    ),
                ),
                (
                    "second_signature",
                    models.CharField(
                        choices=[
                            ("optional", "When the deciding engineer asks for it"),
                            ("without_pass", "For every approval without a pass"),
                            ("always", "For every letter"),
                        ],
                        default="optional",
                        max_length=20,
                        verbose_name="Second signature",
                    ),
                ),
                (
                    "retention_years",
                    models.PositiveSmallIntegerField(
                        default=10,
                        help_text="After a customer's last case has ended. Then an engineer can erase the data.",
                        validators=[django.core.validators.MaxValueValidator(100)],
                        verbose_name="Years to keep personal data",
                    ),
                ),
                (
                    "staff_need_two_factors",
                    models.BooleanField(
                        default=False, verbose_name="Engineers and administrators must use two-factor login"
                    ),
                ),
                (
                    "registration_open",
                    models.BooleanField(default=True, verbose_name="Companies may register themselves"),
                ),
            ],
            options={
                "constraints": [models.CheckConstraint(condition=models.Q(("id", 1)), name="one_policy")],
            },
        ),
    ]
