import uuid

import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import webapp.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("jobs", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Source",
            fields=[
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("name", models.CharField(max_length=255)),
                ("example", models.CharField(blank=True, max_length=64)),
                ("size", models.BigIntegerField(default=0)),
                (
                    "owner",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="sources",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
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
                ("recipe", webapp.fields.Document()),
                ("preview", webapp.fields.Document(null=True)),
                ("nodes", models.BigIntegerField(null=True)),
                ("edges", models.BigIntegerField(null=True)),
                ("directed", models.BooleanField(null=True)),
                ("weighted", models.BooleanField(null=True)),
                ("notes", webapp.fields.Document(default=list)),
                ("columns", webapp.fields.Document(default=list)),
                ("generated", webapp.fields.Document(default=dict)),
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
