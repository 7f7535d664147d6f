"""What the package raises and warns of."""


class AftershockError(Exception):
    """The base of this package's errors."""


class ApiError(AftershockError):
    """A request that was refused or not answered.

    Attributes:
        code: One of the server's stable codes, such as ``NOT_FOUND``, or ``UNREACHABLE``.
        field: The argument at fault, if it is one.
    """

    def __init__(self, code: str, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.field = field


class WorkError(AftershockError):
    """A run, job or import that was waited for and did not succeed.

    Attributes:
        id: Its id.
        status: ``FAILED`` or ``CANCELLED``.
    """

    def __init__(self, kind: str, work_id: str, status: str, reason: str | None) -> None:
        super().__init__(f"The {kind} failed: {reason}" if status == "FAILED" else f"The {kind} was cancelled.")
        self.id = work_id
        self.status = status


class InputError(ApiError, ValueError):
    """Data or an argument that a question cannot take. The message names the cause."""

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__("BAD_INPUT", message, field)


class EngineError(AftershockError):
    """The process that computes on this machine is missing, has ended, or has failed for a reason of its own."""


class AftershockWarning(UserWarning):
    """Something about the data or an answer that its reader should know."""
