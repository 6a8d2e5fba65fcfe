from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("assessments", "0009_quicker_compression"),
    ]

    operations = [
        migrations.CreateModel(
            name="LongLists",
            fields=[
                ("sha256", models.CharField(max_length=64, primary_key=True, serialize=False)),
                ("text", models.BinaryField()),
            ],
            options={
                "abstract": False,
            },
        ),
    ]
