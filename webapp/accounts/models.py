"""Users, their API tokens and their attempts to log in."""

import hashlib
import secrets
import uuid

from django.contrib.auth.models import AbstractUser
from django.db import models


class User(AbstractUser):
    storage_limit = models.PositiveBigIntegerField(
        null=True, blank=True, help_text="In bytes. Leave it empty for the server's default."
    )
    job_limit = models.PositiveIntegerField(
        null=True, blank=True, help_text="Unfinished imports and runs at once. Leave it empty for the server's default."
    )


class Token(models.Model):
    """Only a digest of the key is kept, so a copy of the database opens nothing."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    user = models.ForeignKey(User, models.CASCADE, related_name="tokens")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True)
    created = models.DateTimeField(auto_now_add=True)
    last_used = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    @classmethod
    def issue(cls, user: User, name: str) -> tuple["Token", str]:
        key = f"walkscope_{secrets.token_urlsafe(32)}"
        return cls.objects.create(user=user, name=name, digest=digest(key)), key


class LoginAttempt(models.Model):
    """One that failed, or is being checked. It names nobody, since people type passwords into the wrong box."""

    name_digest = models.CharField(max_length=64, db_index=True)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"login attempt {self.pk}"


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
