import django.db.models.deletion
from django.db import migrations, models

import webapp.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("graphs", "0001_initial"),
        ("jobs", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Run",
            fields=[
                (
                    "work_ptr",
                    models.OneToOneField(
                        auto_created=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        parent_link=True,
                        primary_key=True,
                        serialize=False,
                        to="jobs.work",
                    ),
                ),
                ("name", models.CharField(blank=True, max_length=255)),
                ("analysis", models.CharField(max_length=64)),
                ("question", models.CharField(max_length=64)),
                ("given", webapp.fields.Document()),
                ("parameters", webapp.fields.Document(null=True)),
                ("controls", webapp.fields.Document(default=dict)),
                ("answer", webapp.fields.Sentence(blank=True)),
                ("partial", models.BooleanField(default=False)),
                ("interim", models.PositiveIntegerField(default=0)),
                ("interim_answer", webapp.fields.Sentence(blank=True)),
                ("interim_due", models.DateTimeField(null=True)),
                ("share", models.CharField(blank=True, db_index=True, max_length=64)),
                (
                    "graph",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="runs", to="graphs.graph"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
            bases=("jobs.work",),
        ),
    ]
