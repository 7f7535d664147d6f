"""The client's part for projects and datasets."""

import warnings
from collections.abc import Mapping, Sequence
from datetime import datetime
from os import PathLike
from pathlib import Path
from tempfile import TemporaryFile
from typing import IO
from zipfile import ZIP_DEFLATED, ZipFile

import pandas as pd

from aftershock.connection import Arguments, Connection
from aftershock.errors import ApiError
from aftershock.frames import Time, camel_case, csv_of, read_events, time_value
from aftershock.records import Dataset, Json, Project, id_of

Source = pd.DataFrame | str | PathLike[str]


class DatasetCalls:
    """Creates projects, and uploads, extends and reads datasets."""

    _connection: Connection

    def create_project(self, name: str, *, team: str | None = None) -> Project:
        """Create a project in your own team, or in the team with this id."""
        arguments = {"name": ("String!", name), "teamId": ("ID", team)}
        return Project(**self._connection.mutate("createProject", arguments, "project { id name }")["project"])

    def upload(
        self,
        data: Source | Mapping[str, Source],
        project: Project | str,
        *,
        name: str | None = None,
        description: str | None = None,
        tags: Sequence[str] | None = None,
        idempotency_key: str | None = None,
        **options: object,
    ) -> Dataset:
        """Make a dataset, and wait until it is ready.

        Args:
            data: A frame, the path of a file or a folder, or a mapping from ``train``, ``dev`` and ``test`` to these.
            project: Where to put it.
            name: By default, the file's name.
            description: What to say about it.
            tags: Its tags.
            idempotency_key: Makes a retry safe: uploads of the same data with one key make one dataset.
            options: Reading options, such as ``time="when"``, ``mark="kind"`` or ``time_unit="hour"``.
                Columns that are not named are found by their names and content.
        """
        parts = data.items() if isinstance(data, Mapping) else [(None, data)]
        arguments: Arguments = {
            "projectId": ("ID!", id_of(project)),
            "uploadIds": ("[ID!]!", [self._send(id_of(project), source, part) for part, source in parts]),
            "name": ("String", name),
            "description": ("String", description),
            "tags": ("[String!]", listed(tags)),
        }
        return self._import("importDataset", arguments, options, idempotency_key)

    def append(
        self,
        dataset: Dataset | str,
        data: Source,
        *,
        all_new: bool = False,
        allow_distant: bool = False,
        idempotency_key: str | None = None,
        **options: object,
    ) -> Dataset:
        """Make a new version with the events that are new, or that have other values under a known id.

        Args:
            dataset: What to append to.
            data: A frame, or the path of a file or a folder.
            all_new: Keep events that look like known ones, as true ties.
            allow_distant: Accept events that lie far outside the data, which are otherwise refused.
            idempotency_key: Makes a retry safe: appends of the same data with one key add their events once.
            options: Where to read the data otherwise than the dataset's first file.
        """
        project_id = self._own_project_of(dataset)
        arguments: Arguments = {
            "datasetId": ("ID!", id_of(dataset)),
            "uploadId": ("ID!", self._send(project_id, data, None)),
            "allNew": ("Boolean", all_new),
            "allowDistant": ("Boolean", allow_distant),
        }
        return self._import("appendUpload", arguments, options, idempotency_key)

    def remove_events(
        self, dataset: Dataset | str, *, start: Time | None = None, end: Time | None = None, sequence: str | None = None
    ) -> Dataset:
        """Make a new version without the events from ``start`` to ``end``, both included.

        A date with no zone is in the dataset's.
        """
        span = {"start": ("EventTime", _local_time(start)), "end": ("EventTime", _local_time(end))}
        return self._correct("removeEvents", dataset, {**span, "sequence": ("String", sequence)})

    def revert(self, dataset: Dataset | str, to: int) -> Dataset:
        """Make a new version that is the same as the one with the number ``to``."""
        return self._correct("revertDataset", dataset, {"version": ("Int!", to)})

    def set_calendar(
        self,
        dataset: Dataset | str,
        *,
        timezone: str | None = None,
        keep_local_times: bool = False,
        holidays: str | None = None,
        unobserved: Sequence[tuple[Time, Time]] | None = None,
    ) -> Dataset:
        """Make a new version with another calendar. What is left out stays as it is.

        Args:
            dataset: What to change.
            timezone: Such as ``America/Toronto``.
            keep_local_times: Move the events so that they keep their clock times, if they were read in the wrong zone.
            holidays: Whose public holidays apply, such as ``CA-ON``, or ``none``.
            unobserved: Every span in which nothing was recorded, without its end. Events in them are removed.
        """
        spans = (
            None if unobserved is None else [f"{_local_time(start)}..{_local_time(end)}" for start, end in unobserved]
        )
        arguments: Arguments = {
            "timezone": ("String", timezone),
            "keepLocalTimes": ("Boolean", keep_local_times),
            "holidays": ("String", holidays),
            "unobserved": ("[String!]", spans),
        }
        return self._correct("setDatasetCalendar", dataset, arguments)

    def set_covariates(self, dataset: Dataset | str, table: Source | None) -> Dataset:
        """Make a new version whose runs and forecasts read this table of covariates, or with None no table."""
        project_id = self._own_project_of(dataset)
        upload_id = None if table is None else self._send(project_id, table, "covariates")
        return self._correct("setDatasetCovariates", dataset, {"uploadId": ("ID", upload_id)})

    def dataset(self, dataset: Dataset | str) -> Dataset:
        """Read a dataset as it now stands."""
        return Dataset.from_json(self._connection.read({"dataset": {"id": ("ID!", id_of(dataset))}}, Dataset.SELECTION))

    def events(self, dataset: Dataset | str, *, version: int | None = None, ids: bool = False) -> pd.DataFrame:
        """Download the events of the newest version, or of the one with this number; with ``ids``, their ids too."""
        path: dict[str, Arguments] = {
            "dataset": {"id": ("ID!", id_of(dataset))},
            "version": {"number": ("Int", version)},
        }
        found = self._connection.read(path, f"downloadUrl(ids: {str(ids).lower()}) clock {{ isDate }}")
        with TemporaryFile() as file:
            self._connection.download(found["downloadUrl"], file)
            file.seek(0)
            return read_events(file, has_dates=found["clock"]["isDate"])

    def _own_project_of(self, dataset: Dataset | str) -> str:
        project_id = self.dataset(dataset).project_id
        if project_id is None:
            raise ApiError("NOT_FOUND", "The dataset is another team's, and so is read-only.", "dataset")
        return project_id

    def _send(self, project_id: str, source: Source, part: str | None) -> str:
        if isinstance(source, pd.DataFrame):
            return self._connection.upload(project_id, f"{part or 'events'}.csv", csv_of(source))
        path = Path(source)
        if path.is_dir():
            with TemporaryFile() as archive:
                _zip_folder(path, archive)
                return self._connection.upload(project_id, f"{part or path.resolve().name}.zip", archive)
        with path.open("rb") as file:
            return self._connection.upload(project_id, part + "".join(path.suffixes) if part else path.name, file)

    def _import(self, mutation: str, arguments: Arguments, options: Mapping[str, object], key: str | None) -> Dataset:
        named = {camel_case(name): _option_value(value) for name, value in options.items()}
        started = self._connection.start(
            mutation, {**arguments, "options": ("ReadOptions", named)}, "import { id }", key
        )
        ended = self._connection.wait("import", started["import"]["id"], f"warnings dataset {{ {Dataset.SELECTION} }}")
        pass_on_warnings(ended, depth=2)
        return Dataset.from_json(ended["dataset"])

    def _correct(self, mutation: str, dataset: Dataset | str, arguments: Arguments) -> Dataset:
        selection = f"warnings version {{ dataset {{ {Dataset.SELECTION} }} }}"
        corrected = self._connection.mutate(mutation, {"datasetId": ("ID!", id_of(dataset)), **arguments}, selection)
        pass_on_warnings(corrected, depth=2)
        return Dataset.from_json(corrected["version"]["dataset"])


def _zip_folder(folder: Path, archive: IO[bytes]) -> None:
    """Write a folder's files, but for hidden ones, to a zip, and go back to its start."""
    with ZipFile(archive, "w", ZIP_DEFLATED, compresslevel=1, strict_timestamps=False) as zipped:
        for path in sorted(folder.rglob("*")):
            name = path.relative_to(folder)
            if path.is_file() and not any(step.startswith(".") for step in name.parts):
                zipped.write(path, name)
    archive.seek(0)


def pass_on_warnings(answer: Json, depth: int = 1) -> None:
    """Issue the server's warnings at the line that called the client, ``depth`` calls above the caller of this."""
    for message in answer["warnings"]:
        warnings.warn(message, stacklevel=depth + 2)


def listed(names: Sequence[str] | None) -> list[str] | None:
    """Make a list of names, where a bare string counts as one name."""
    if names is None:
        return None
    return [names] if isinstance(names, str) else [str(name) for name in names]


def _option_value(value: object) -> object:
    return time_value(value) if isinstance(value, datetime) else value


def _local_time(time: Time | None) -> float | str | None:
    """Write a time for the API, leaving it to the dataset to supply a zone that it lacks."""
    return time.isoformat() if isinstance(time, datetime) else time_value(time)
