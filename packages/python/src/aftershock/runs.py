"""The client's part for training and ranking."""

from collections.abc import Mapping, Sequence
from io import BytesIO
from os import PathLike
from pathlib import Path
from typing import Literal

import pandas as pd

from aftershock.connection import Connection
from aftershock.datasets import listed, pass_on_warnings
from aftershock.errors import ApiError
from aftershock.records import Dataset, Json, Project, Run, id_of

_ENTRY_COLUMNS = ["rank", "model", "objective", "mean", "deviation", "seeds", "seconds", "run_id", "options"]
_ENTRIES = """entries {
    nodes { rank model objective mean deviation seeds: seedCount seconds options runs { id } metrics { name mean } }
    pageInfo { hasNextPage endCursor } }"""


class RunCalls:
    """Starts runs, waits for them and ranks them."""

    _connection: Connection

    def start(
        self,
        dataset: Dataset | str,
        model: str = "auto",
        *,
        options: Mapping[str, object] | None = None,
        objective: str | None = None,
        seed: int = 0,
        split: str | None = None,
        refit: bool = False,
        name: str | None = None,
        tags: Sequence[str] | None = None,
        project: Project | str | None = None,
        idempotency_key: str | None = None,
    ) -> Run:
        """Start training on the dataset's newest version, and return at once.

        Args:
            dataset: What to train on.
            model: Such as ``hawkes`` or ``hhp``.
            options: The model's options, such as ``{"epochs": 50}``.
            objective: By default ``mle``.
            seed: The seed of training.
            split: Percentages for training, validation and test, such as ``"80/10/10"``.
            refit: After scoring, fit the model again to all events. The scores are those from before.
            name: What to call the run.
            tags: Its tags.
            project: Where to put it. A dataset that another team shares needs one.
            idempotency_key: All calls with one key start one run.
        """
        arguments = {
            "datasetId": ("ID!", id_of(dataset)),
            "model": ("String", model),
            "options": ("JSON", options and dict(options)),
            "objective": ("String", objective),
            "seed": ("Int", int(seed)),
            "split": ("String", split),
            "refit": ("Boolean", bool(refit)),
            "name": ("String", name),
            "tags": ("[String!]", listed(tags)),
            "projectId": ("ID", project and id_of(project)),
        }
        payload = self._connection.start("startRun", arguments, f"run {{ {Run.SELECTION} }}", idempotency_key)
        return Run.from_json(payload["run"])

    def run(self, run: Run | str) -> Run:
        """Read a run as it now stands."""
        return Run.from_json(self._connection.read({"run": {"id": ("ID!", id_of(run))}}, Run.SELECTION))

    def wait(self, run: Run | str, *, timeout: float | None = None) -> Run:
        """Wait for a run to succeed.

        Raises:
            WorkError: It failed or was cancelled.
            TimeoutError: ``timeout`` seconds have passed. The run goes on.
        """
        ended = self._connection.wait("run", id_of(run), Run.SELECTION, timeout)
        pass_on_warnings(ended)
        return Run.from_json(ended)

    def cancel(self, run: Run | str) -> Run:
        """Stop a run."""
        payload = self._connection.mutate("cancelRun", {"id": ("ID!", id_of(run))}, f"run {{ {Run.SELECTION} }}")
        return Run.from_json(payload["run"])

    def download_model(self, run: Run | str, path: str | PathLike[str]) -> None:
        """Write the run's model file, which the command line and the library can load."""
        found = self._connection.read({"run": {"id": ("ID!", id_of(run))}}, "status modelUrl")
        if found["modelUrl"] is None:
            raise ApiError("CONFLICT", f"The run is {found['status']}, and has a model only once it has succeeded.")
        content = BytesIO()
        self._connection.download(found["modelUrl"], content)
        Path(path).write_bytes(content.getvalue())

    def leaderboard(
        self,
        dataset: Dataset | str,
        *,
        metric: str = "logLikelihood",
        part: Literal["test", "validation"] = "test",
        version: int | None = None,
        group_seeds: bool = True,
    ) -> pd.DataFrame:
        """Rank the runs that were scored on the same events, the best first.

        ``mean`` and ``deviation`` are those of ``metric`` over seeds. Every metric's mean has a column too.
        """
        arguments: dict[str, tuple[str, object]] = {
            "datasetId": ("ID!", id_of(dataset)),
            "metric": ("String", metric),
            "part": ("Part", part.upper()),
            "version": ("Int", version),
            "groupSeeds": ("Boolean", group_seeds),
        }
        rows: list[Json] = []
        while True:
            page = self._connection.read({"leaderboard": arguments}, _ENTRIES)["entries"]
            rows += map(_entry_row, page["nodes"])
            if not page["pageInfo"]["hasNextPage"]:
                return pd.DataFrame(rows) if rows else pd.DataFrame(columns=_ENTRY_COLUMNS)
            arguments["after"] = ("String", page["pageInfo"]["endCursor"])


def _entry_row(entry: Json) -> Json:
    fields = {**entry, "run_id": entry["runs"][0]["id"]}
    return {name: fields[name] for name in _ENTRY_COLUMNS} | {one["name"]: one["mean"] for one in entry["metrics"]}
