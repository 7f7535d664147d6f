"""The client."""

from types import TracebackType

from aftershock.answers import AnswerCalls
from aftershock.connection import Connection
from aftershock.records import Json
from aftershock.runs import RunCalls


class Client(AnswerCalls, RunCalls):
    """Works with one server as one account. What the server warns of is issued with ``warnings.warn``.

    Args:
        url: The server's address. By default ``AFTERSHOCK_URL``.
        token: An API token. By default ``AFTERSHOCK_TOKEN``.
        timeout: The seconds that one request may stay silent.
    """

    def __init__(self, url: str | None = None, token: str | None = None, *, timeout: float = 300) -> None:
        self._connection = Connection(url, token, timeout)

    @property
    def connection(self) -> Connection:
        """The HTTP connection, for the rest of this package."""
        return self._connection

    def graphql(self, operation: str, **variables: object) -> Json:
        """Send any query or mutation, and return its data. A mutation's ``error`` is left in its payload."""
        return self._connection.execute(operation, variables)

    def close(self) -> None:
        """Close the open connections."""
        self._connection.close()

    def __enter__(self) -> "Client":
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None) -> None:
        self.close()
