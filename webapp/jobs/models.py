"""Work that a user asked for, and the jobs that carry it out."""

import uuid

from django.db import models

from webapp.fields import Document, Sentence


class Status(models.TextChoices):
    QUEUED = "queued"
    RUNNING = "running"
    DONE = "done"
    FAILED = "failed"
    CANCELLED = "cancelled"


UNFINISHED = (Status.QUEUED, Status.RUNNING)


class Queue(models.TextChoices):
    # Has workers of its own, so that nobody's small job waits for a large one.
    SHORT = "short"
    # These two share workers, which take from them in turn.
    LONG = "long"
    SHARDS = "shards"


class Tracked(models.Model):
    status = models.CharField(max_length=16, choices=Status, default=Status.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    error = Sentence(blank=True)
    error_parameter = Sentence(blank=True)
    started = models.DateTimeField(null=True)
    finished = models.DateTimeField(null=True)

    class Meta:
        abstract = True

    @property
    def ended(self) -> bool:
        return self.status not in UNFINISHED


class Work(Tracked):
    """The making of a graph or a run. Its files are stored under its id."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    created = models.DateTimeField(auto_now_add=True)
    # Its jobs start once this other work is done.
    after = models.ForeignKey("self", models.CASCADE, null=True, related_name="followers")
    cancelling = models.BooleanField(default=False)

    def __str__(self) -> str:
        return str(self.pk)

    @property
    def scratch(self) -> str:
        """The prefix of files that are of no use once the work has ended."""
        return f"{self.pk}/scratch"

    def current_progress(self) -> float:
        if self.status != Status.RUNNING:
            return self.progress
        total = self.jobs.aggregate(total=models.Sum(models.F("weight") * models.F("progress")))["total"]
        return min(total or 0.0, 1.0)


class Job(Tracked):
    """What one worker does at one go. Doing it twice must do no harm."""

    work = models.ForeignKey(Work, models.CASCADE, related_name="jobs")
    # Chooses the function, in `runner.HANDLERS`.
    kind = models.CharField(max_length=32)
    # The storage key of its output.
    key = models.CharField(max_length=255, unique=True)
    arguments = Document(default=dict)
    queue = models.CharField(max_length=16, choices=Queue, default=Queue.SHORT)
    # Stages run one after another. A job without one builds a product, and its work does not wait for it.
    stage = models.PositiveSmallIntegerField(null=True)
    # Runs even after a cancel, to keep what was finished.
    closing = models.BooleanField(default=False)
    # Its share of the work's progress.
    weight = models.FloatField(default=0)
    # When its message was last sent. Until then it waits for its turn.
    sent = models.DateTimeField(null=True)
    attempts = models.PositiveSmallIntegerField(default=0)
    # Only the worker that holds this token may write to the job.
    claim = models.UUIDField(null=True)
    lease_ends = models.DateTimeField(null=True)

    class Meta:
        indexes = [models.Index(fields=["queue", "started"])]

    def __str__(self) -> str:
        return f"job {self.pk} ({self.kind} of {self.work_id})"


class StoredFile(models.Model):
    """The bytes that a work keeps under one key, or is about to. They count towards its owner's limit."""

    key = models.CharField(max_length=255, primary_key=True)
    work = models.ForeignKey(Work, models.CASCADE, related_name="files")
    size = models.BigIntegerField()

    def __str__(self) -> str:
        return self.key


class Tombstone(models.Model):
    """A prefix for housekeeping to remove, when nothing can be reading or writing there any longer."""

    prefix = models.CharField(max_length=255)
    due = models.DateTimeField()
    # How often the storage has failed to remove it.
    failures = models.PositiveIntegerField(db_default=0)

    def __str__(self) -> str:
        return self.prefix
