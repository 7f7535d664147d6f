"""GraphQL and files over HTTP."""

import os
import time
import uuid
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager
from typing import IO, Any
from urllib.parse import urlsplit

import httpx

from aftershock.errors import ApiError, WorkError
from aftershock.records import Json

Arguments = Mapping[str, tuple[str, object]]
"""A field's arguments by name, each as its GraphQL type and its value. None is left out."""

Watch = Callable[[str, str, Json], None]
"""Is called while work goes on, with its kind, its id and its state."""

_PROGRESS = {"job": "progress stage", "run": "epoch maxEpochs stage"}
_RETRIES = 3
_OUTAGE_SECONDS = 300


class Connection:
    """Sends any operation or file to a server. Every failure is raised as an ``ApiError``."""

    def __init__(self, url: str | None, token: str | None, timeout: float) -> None:
        url = url or os.environ.get("AFTERSHOCK_URL", "")
        token = (token or os.environ.get("AFTERSHOCK_TOKEN", "")).strip()
        if not url.lower().startswith(("http://", "https://")):
            raise ApiError("BAD_INPUT", "Set AFTERSHOCK_URL to the server's address, or pass url.", "url")
        if not (token.isascii() and token.isprintable()):
            raise ApiError("BAD_INPUT", "The token holds characters that no token has. Copy it again.", "token")
        self.url = url.rstrip("/").removesuffix("/graphql")
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        self._http = httpx.Client(base_url=self.url, headers=headers, timeout=httpx.Timeout(timeout, connect=10))

    def close(self) -> None:
        """Close the open connections."""
        self._http.close()

    def execute(self, operation: str, variables: Mapping[str, object]) -> Json:
        """Return an operation's data. It is sent again, where that is safe, if nothing answers."""
        is_repeatable = "idempotencyKey" in variables or "mutation" not in operation
        request = self._http.build_request("POST", "/graphql", json={"query": operation, "variables": variables})
        for attempt in range(_RETRIES if is_repeatable else 0):
            try:
                return self._data(request)
            except ApiError as error:
                if error.code != "UNREACHABLE":
                    raise
            time.sleep(0.2 * 2**attempt)
        return self._data(request)

    def read(self, path: Mapping[str, Arguments], selection: str) -> Json:
        """Return the last of a chain of nested fields, such as a run and then its prediction."""
        return self._call("query", path, selection)

    def mutate(self, name: str, arguments: Arguments, selection: str) -> Json:
        """Return a mutation's payload, or raise its error."""
        payload = self._call("mutation", {name: arguments}, f"{selection} error {{ code message field }}")
        if payload["error"]:
            raise ApiError(**payload["error"])
        return payload

    def start(self, name: str, arguments: Arguments, selection: str, key: str | None = None) -> Json:
        """Call a mutation that starts work, with a key that keeps it from starting twice."""
        return self.mutate(name, {**arguments, "idempotencyKey": ("String", key or str(uuid.uuid4()))}, selection)

    def wait(
        self, kind: str, work_id: str, selection: str, timeout: float | None = None, watch: Watch | None = None
    ) -> Json:
        """Wait for a run, job or import to succeed, and read it. The wait outlasts a restart of the server."""
        state = f"status error {_PROGRESS[kind]}" if watch else "status error"
        path = {kind: {"id": ("ID!", work_id)}}
        began = answered = time.monotonic()
        work = self.read(path, state)
        while work["status"] in ("QUEUED", "RUNNING"):
            if watch:
                watch(kind, work_id, work)
            waited = time.monotonic() - began
            if timeout is not None and waited >= timeout:
                raise TimeoutError(f"The {kind} {work_id} is still {work['status']} after {timeout} s, and goes on.")
            time.sleep(min(0.05 + waited / 20, 2))
            try:
                work, answered = self.read(path, state), time.monotonic()
            except ApiError as error:
                if error.code != "UNREACHABLE" or time.monotonic() - answered > _OUTAGE_SECONDS:
                    raise
        if work["status"] != "SUCCEEDED":
            raise WorkError(kind, work_id, work["status"], work["error"])
        return self.read(path, selection)

    def upload(self, project_id: str, name: str, content: bytes | IO[bytes]) -> str:
        """Send a file to a project, and return the upload's id."""
        query = {"projectId": project_id, "name": name}
        return str(self._answer(self._http.build_request("POST", "/uploads", params=query, content=content))["id"])

    def download(self, url: str, file: IO[bytes]) -> None:
        """Stream an address that the API gave into a file. The token goes to this server and no other."""
        parts = urlsplit(url)
        path = "/downloads/" + parts.path.partition("/downloads/")[2]
        with self._open(self._http.build_request("GET", path, params=parts.query)) as response:
            if not response.is_success:
                self._parse(response)
            file.writelines(response.iter_bytes())

    def _call(self, kind: str, path: Mapping[str, Arguments], selection: str) -> Json:
        given = {field: {name: one for name, one in path[field].items() if one[1] is not None} for field in path}
        for field in reversed(given):
            passed = ", ".join(f"{name}: ${name}" for name in given[field])
            selection = f"{field}({passed}) {{ {selection} }}" if passed else f"{field} {{ {selection} }}"
        arguments = {name: one for of_field in given.values() for name, one in of_field.items()}
        declared = ", ".join(f"${name}: {type_name}" for name, (type_name, _) in arguments.items())
        variables = {name: value for name, (_, value) in arguments.items()}
        data = self.execute(f"{kind}({declared}) {{ {selection} }}", variables)
        for field in path:
            data = data[field]
        return data

    def _data(self, request: httpx.Request) -> Json:
        return dict(self._answer(request)["data"])

    def _answer(self, request: httpx.Request) -> Json:
        with self._open(request) as response:
            return self._parse(response)

    @contextmanager
    def _open(self, request: httpx.Request) -> Iterator[httpx.Response]:
        try:
            with closing(self._http.send(request, stream=True)) as response:
                yield response
        except httpx.TransportError as error:
            raise self._unreachable(error) from None

    def _parse(self, response: httpx.Response) -> Json:
        response.read()
        answer: Any = response.json() if "json" in response.headers.get("content-type", "") else None
        if not isinstance(answer, dict) or not answer.keys() & {"data", "errors", "id"}:
            raise self._unreachable(f"HTTP {response.status_code}")
        for error in answer.get("errors", []):
            details = error.get("extensions", {})
            raise ApiError(details.get("code", "INTERNAL"), error["message"], details.get("field"))
        return answer

    def _unreachable(self, reason: object) -> ApiError:
        advice = "Check the address, and that the server is running."
        return ApiError("UNREACHABLE", f"No Aftershock server answered at {self.url} ({reason}). {advice}")
