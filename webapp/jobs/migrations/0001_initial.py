import uuid

import django.db.models.deletion
from django.db import migrations, models

import webapp.fields


class Migration(migrations.Migration):
    initial = True

    dependencies = []

    operations = [
        migrations.CreateModel(
            name="Tombstone",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("prefix", models.CharField(max_length=255)),
                ("due", models.DateTimeField()),
            ],
        ),
        migrations.CreateModel(
            name="Work",
            fields=[
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=16,
                    ),
                ),
                ("progress", models.FloatField(default=0)),
                ("error", webapp.fields.Sentence(blank=True)),
                ("error_parameter", webapp.fields.Sentence(blank=True)),
                ("started", models.DateTimeField(null=True)),
                ("finished", models.DateTimeField(null=True)),
                ("id", models.UUIDField(default=uuid.uuid4, primary_key=True, serialize=False)),
                ("created", models.DateTimeField(auto_now_add=True)),
                ("cancelling", models.BooleanField(default=False)),
                ("size", models.BigIntegerField(default=0)),
                (
                    "after",
                    models.ForeignKey(
                        null=True, on_delete=django.db.models.deletion.CASCADE, related_name="followers", to="jobs.work"
                    ),
                ),
            ],
            options={
                "abstract": False,
            },
        ),
        migrations.CreateModel(
            name="Job",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                (
                    "status",
                    models.CharField(
                        choices=[
                            ("queued", "Queued"),
                            ("running", "Running"),
                            ("done", "Done"),
                            ("failed", "Failed"),
                            ("cancelled", "Cancelled"),
                        ],
                        db_index=True,
                        default="queued",
                        max_length=16,
                    ),
                ),
                ("progress", models.FloatField(default=0)),
                ("error", webapp.fields.Sentence(blank=True)),
                ("error_parameter", webapp.fields.Sentence(blank=True)),
                ("started", models.DateTimeField(null=True)),
                ("finished", models.DateTimeField(null=True)),
                ("kind", models.CharField(max_length=32)),
                ("key", models.CharField(max_length=255, unique=True)),
                ("arguments", webapp.fields.Document(default=dict)),
                (
                    "queue",
                    models.CharField(
                        choices=[("short", "Short"), ("long", "Long"), ("shards", "Shards")],
                        default="short",
                        max_length=16,
                    ),
                ),
                ("stage", models.PositiveSmallIntegerField(null=True)),
                ("closing", models.BooleanField(default=False)),
                ("weight", models.FloatField(default=0)),
                ("sent", models.DateTimeField(null=True)),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("claim", models.UUIDField(null=True)),
                ("lease_ends", models.DateTimeField(null=True)),
                (
                    "work",
                    models.ForeignKey(on_delete=django.db.models.deletion.CASCADE, related_name="jobs", to="jobs.work"),
                ),
            ],
            options={
                "indexes": [models.Index(fields=["queue", "started"], name="jobs_job_queue_cac4e0_idx")],
            },
        ),
    ]
