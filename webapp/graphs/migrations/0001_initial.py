import uuid

import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("jobs", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Source",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=255)),
                ("example", models.CharField(blank=True, max_length=64)),
            ],
        ),
        migrations.CreateModel(
            name="Graph",
            fields=[
                (
                    "work_ptr",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        parent_link=True,
                        primary_key=True,
                        related_name="as_graph",
                        serialize=False,
                        to="jobs.work",
                    ),
                ),
                ("recipe", models.JSONField()),
                ("preview", models.JSONField(null=True)),
                ("nodes", models.BigIntegerField(null=True)),
                ("edges", models.BigIntegerField(null=True)),
                ("directed", models.BooleanField(null=True)),
                ("weighted", models.BooleanField(null=True)),
                ("notes", models.JSONField(default=list)),
                ("columns", models.JSONField(default=list)),
                (
                    "previous",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.SET_NULL, related_name="+", to="graphs.graph"
                    ),
                ),
                (
                    "source",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="graphs", to="graphs.source"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
            bases=("jobs.work",),
        ),
    ]
