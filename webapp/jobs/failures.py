"""What a user is told when a job fails."""

import errno
from dataclasses import dataclass

from django.db import OperationalError

from sampler_core.errors import InputError
from sampler_core.wording import quoted

MOST_ATTEMPTS = 3
DISK_FULL = "The disk that holds Walkscope's data is full. Free some space, or delete a graph, and try again."
# NumPy reports a short write, or one that it knows cannot fit, without an error number.
_NUMPY_FULL = ("requested and", "Not enough free space")
_DATABASE_FULL = ("disk is full", "No space left on device")


@dataclass(frozen=True)
class Failure:
    sentence: str
    parameter: str = ""
    # Whether another attempt might go better.
    temporary: bool = False


WORKER_DIED = Failure(
    f"The worker stopped without a word, {MOST_ATTEMPTS} times over. The machine may be short of memory.",
    temporary=True,
)


def failure_of(error: Exception) -> Failure:
    if isinstance(error, InputError):
        return Failure(str(error), error.parameter or "")
    if isinstance(error, MemoryError):
        return Failure("This needs more memory than the machine has free.")
    if is_disk_full(error):
        return Failure(DISK_FULL)
    if isinstance(error, ConnectionError | OperationalError):
        return Failure("The worker could not reach the database or the storage. Try again in a while.", temporary=True)
    fault = f"{type(error).__name__}: {quoted(error)}"
    sentence = f"Walkscope met a fault of its own, {MOST_ATTEMPTS} times over ({fault}). Its log has the details."
    return Failure(sentence, temporary=True)


def is_disk_full(error: Exception) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG) or any(
            sign in str(error) for sign in _NUMPY_FULL
        )
    return isinstance(error, OperationalError) and any(sign in str(error) for sign in _DATABASE_FULL)
