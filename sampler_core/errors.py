"""The exceptions that the library raises on purpose."""


class InputError(ValueError):
    """A file, graph or parameter cannot be used. The message is a sentence for the user that names the cause."""

    def __init__(self, message: str, *, parameter: str | None = None) -> None:
        super().__init__(message)
        self.parameter = parameter


class Cancelled(Exception):  # noqa: N818 - a request to stop is no error
    """Raised by a progress callback to stop the work at the end of the current slice."""
