from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [("letters", "0003_fill_desk")]
    operations = [migrations.AlterField("letter", "code", models.CharField(max_length=30, unique=True))]
