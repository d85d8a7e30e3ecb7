"""Files in S3. A key is one object, a tar of its file or folder, and so appears whole or not at all."""

import base64
import hashlib
import shutil
import tarfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

import boto3
from boto3.exceptions import Boto3Error
from boto3.s3.transfer import TransferConfig
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from django.conf import settings

from webapp.storage.bucket_cache import BucketCache
from webapp.storage.data_folder import drafting

_ATTEMPTS = 3


class Bucket:
    def __init__(self) -> None:
        # Other services than Amazon's may refuse the checksums that boto3 adds unasked.
        checksums = ("request_checksum_calculation", "response_checksum_validation") if settings.S3_ENDPOINT else ()
        config = Config(
            connect_timeout=3,
            read_timeout=settings.TIMEOUT_SECONDS / _ATTEMPTS,
            retries={"mode": "standard", "total_max_attempts": _ATTEMPTS},
            max_pool_connections=64,
            **dict.fromkeys(checksums, "when_required"),
        )
        self._s3 = boto3.Session().client(
            "s3", endpoint_url=settings.S3_ENDPOINT or None, region_name=settings.S3_REGION or None, config=config
        )
        self._s3.meta.events.register("before-call.s3.DeleteObjects", _add_content_md5)
        self._name = settings.S3_BUCKET
        self._cache = BucketCache(settings.DATA_DIR / "cache", settings.CACHE_BYTES)

    def answers(self) -> bool:
        try:
            with _reaching(""):
                self._s3.head_bucket(Bucket=self._name)
        except OSError:
            return False
        return True

    def exists(self, key: str) -> bool:
        try:
            with _reaching(key):
                self._s3.head_object(Bucket=self._name, Key=key)
        except FileNotFoundError:
            return False
        return True

    def local(self, key: str) -> Path:
        return self._cache.get(key, partial(self._fetch, key))

    def names(self, prefix: str) -> list[str]:
        keys = []
        for page in self._pages(prefix, Delimiter="/"):
            keys += [folder["Prefix"] for folder in page.get("CommonPrefixes", ())]
            keys += [stored["Key"] for stored in page.get("Contents", ())]
        return [PurePosixPath(key).name for key in keys]

    def size(self, prefix: str) -> int:
        return sum(stored["Size"] for page in self._pages(prefix) for stored in page.get("Contents", ()))

    def adopt(self, key: str, draft: Path, reserve: Callable[[int], None]) -> None:
        with drafting() as folder:
            packed = folder / "packed"
            with tarfile.open(packed, "w") as archive:
                archive.add(draft, "content")
            reserve(packed.stat().st_size)
            with _reaching(key):
                self._s3.upload_file(str(packed), self._name, key, {"ContentType": "application/x-tar"})

    def remove(self, prefix: str) -> None:
        if "/" not in prefix:
            self._cache.forget(prefix)
        refusals = []
        for page in self._pages(prefix):
            if keys := [{"Key": stored["Key"]} for stored in page.get("Contents", ())]:
                with _reaching(prefix):
                    reply = self._s3.delete_objects(Bucket=self._name, Delete={"Objects": keys, "Quiet": True})
                # The status is 200 even if every key was refused.
                refusals += [error for error in reply.get("Errors", ()) if error.get("Code") != "NoSuchKey"]
        if refusals:
            first = refusals[0]
            raise ConnectionError(
                f"The S3 storage kept {len(refusals)} of the objects, such as {first.get('Key')}: "
                f"{first.get('Code')}, {first.get('Message')}"
            )

    def release(self) -> None:
        self._cache.release()

    def _fetch(self, key: str, folder: Path) -> None:
        packed = folder / "packed"
        with _reaching(key):
            # Each attempt at a download is itself tried three times.
            self._s3.download_file(self._name, key, str(packed), Config=TransferConfig(num_download_attempts=2))
        _unpack(packed, folder, key)
        packed.unlink()

    def _pages(self, prefix: str, **options: str) -> Iterator[dict[str, Any]]:
        """Each lists 1,000 objects at most, which is also the most that one call deletes."""
        with _reaching(prefix):
            yield from self._s3.get_paginator("list_objects").paginate(
                Bucket=self._name, Prefix=f"{prefix}/", **options
            )


def _unpack(packed: Path, folder: Path, key: str) -> None:
    """Plain files and folders under `content`, and nothing else. Python before 3.11.4 has no filter for that."""
    with tarfile.open(packed, "r:") as archive:
        for member in archive:
            parts = PurePosixPath(member.name).parts
            if parts[:1] != ("content",) or ".." in parts or not (member.isfile() or member.isdir()):
                raise tarfile.TarError(f"The object {key} was not written by Walkscope.")
            if source := archive.extractfile(member):
                with folder.joinpath(*parts).open("wb") as file:
                    shutil.copyfileobj(source, file)
            else:
                folder.joinpath(*parts).mkdir()


def _add_content_md5(params: dict[str, Any], **event: Any) -> None:
    """Some services refuse a delete without this header, which boto3 no longer sends."""
    digest = hashlib.md5(params["body"], usedforsecurity=False).digest()
    params["headers"]["Content-MD5"] = base64.b64encode(digest).decode()


@contextmanager
def _reaching(key: str) -> Iterator[None]:
    try:
        yield
    except (BotoCoreError, Boto3Error, ClientError) as error:
        if isinstance(error, ClientError) and error.response.get("Error", {}).get("Code") in ("404", "NoSuchKey"):
            raise FileNotFoundError(key) from error
        raise ConnectionError(f"The S3 storage failed: {error}") from error
