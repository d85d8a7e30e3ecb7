"""Files in S3. A key is one object, a tar of its file or folder, and so appears whole or not at all."""

import tarfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

from boto3.exceptions import Boto3Error
from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from django.conf import settings
from storages.backends.s3 import S3Storage

from webapp.storage.bucket_cache import BucketCache
from webapp.storage.data_folder import drafting


class Bucket:
    def __init__(self) -> None:
        self._s3 = S3Storage(
            bucket_name=settings.S3_BUCKET,
            endpoint_url=settings.S3_ENDPOINT or None,
            client_config=Config(connect_timeout=3, retries={"mode": "standard", "total_max_attempts": 3}),
        )
        self._cache = BucketCache(settings.DATA_DIR / "cache", settings.CACHE_BYTES)

    def answers(self) -> bool:
        try:
            with _reaching(""):
                self._s3.connection.meta.client.head_bucket(Bucket=self._s3.bucket_name)
        except OSError:
            return False
        return True

    def exists(self, key: str) -> bool:
        with _reaching(key):
            return self._s3.exists(key)

    def local(self, key: str) -> Path:
        return self._cache.get(key, partial(self._fetch, key))

    def names(self, prefix: str) -> list[str]:
        with _reaching(prefix):
            folders, files = self._s3.listdir(prefix)
        return [*folders, *files]

    def size(self, prefix: str) -> int:
        with _reaching(prefix):
            return sum(stored.size for stored in self._under(prefix))

    def adopt(self, key: str, draft: Path) -> None:
        with drafting() as folder:
            with tarfile.open(folder / "packed", "w") as archive:
                archive.add(draft, "content")
            with _reaching(key):
                self._object(key).upload_file(str(folder / "packed"), {"ContentType": "application/x-tar"})

    def remove(self, prefix: str) -> None:
        with _reaching(prefix):
            self._under(prefix).delete()
        if "/" not in prefix:
            self._cache.forget(prefix)

    def release(self) -> None:
        self._cache.release()

    def _fetch(self, key: str, folder: Path) -> None:
        packed = folder / "packed"
        with _reaching(key):
            self._object(key).download_file(str(packed))
        with tarfile.open(packed, "r:") as archive:
            archive.extractall(folder, filter="data")
        packed.unlink()

    def _object(self, key: str) -> Any:
        return self._bucket().Object(key)

    def _under(self, prefix: str) -> Any:
        return self._bucket().objects.filter(Prefix=f"{prefix}/")

    def _bucket(self) -> Any:
        # `S3Storage.bucket` is shared between threads, and its connection is not.
        return self._s3.connection.Bucket(self._s3.bucket_name)


@contextmanager
def _reaching(key: str) -> Iterator[None]:
    try:
        yield
    except (BotoCoreError, Boto3Error, ClientError) as error:
        if isinstance(error, ClientError) and error.response.get("Error", {}).get("Code") in ("404", "NoSuchKey"):
            raise FileNotFoundError(key) from error
        raise ConnectionError(f"The S3 storage failed: {error}") from error
