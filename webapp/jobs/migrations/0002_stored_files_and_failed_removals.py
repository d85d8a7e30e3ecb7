from typing import Any

import django.db.models.deletion
from django.db import migrations, models


def keep_sizes(apps: Any, schema_editor: Any) -> None:
    """All that a work has stored so far counts as one file, under its id."""
    stored_file = apps.get_model("jobs", "StoredFile")
    sizes = apps.get_model("jobs", "Work").objects.values_list("pk", "size")
    stored_file.objects.bulk_create([stored_file(key=str(pk), work_id=pk, size=size) for pk, size in sizes], 1000)


class Migration(migrations.Migration):
    dependencies = [("jobs", "0001_initial")]

    operations = [
        migrations.AddField(model_name="tombstone", name="failures", field=models.PositiveIntegerField(db_default=0)),
        migrations.CreateModel(
            name="StoredFile",
            fields=[
                ("key", models.CharField(max_length=255, primary_key=True, serialize=False)),
                ("size", models.BigIntegerField()),
                (
                    "work",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="files", to="jobs.work"
                    ),
                ),
            ],
        ),
        migrations.RunPython(keep_sizes),
        migrations.RemoveField(model_name="work", name="size"),
    ]
