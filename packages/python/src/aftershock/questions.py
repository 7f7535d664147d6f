"""The client's one call for every question."""

import io
import json
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import pandas as pd

from aftershock.connection import Arguments
from aftershock.datasets import DatasetCalls
from aftershock.errors import ApiError
from aftershock.frames import camel_case, with_dates
from aftershock.records import Dataset, Json, Project, Run, id_of

_FIT_TYPES = {
    "model": "String",
    "objective": "String",
    "options": "JSON",
    "seed": "Int",
    "split": "String",
    "refit": "Boolean",
    "rareThreshold": "Float",
    "waitCut": "Float",
}


@dataclass(frozen=True)
class Answer:
    """The answer to a question.

    Attributes:
        result: What the command of that name prints with ``--json``.
        tables: Its tables by name, with the columns of their CSV files. Dates are in UTC.
        job_id: The job that found it. None if the server answered at once, and for a fit, which is a run.
    """

    result: Json = field(repr=False)
    tables: dict[str, pd.DataFrame] = field(compare=False)
    job_id: str | None


class QuestionCalls(DatasetCalls):
    """Asks any question that the server knows."""

    def ask(
        self,
        question: str,
        *,
        run: Run | str | Sequence[Run | str] | None = None,
        dataset: Dataset | str | None = None,
        project: Project | str | None = None,
        seed: int = 0,
        timeout: float | None = None,
        **inputs: object,
    ) -> Answer:
        """Ask a question of a run's model or of a dataset, and wait for the answer.

        Args:
            question: Such as ``forecast`` or ``backtest``.
            run: Whose model to use. Several, for a question that takes several models.
            dataset: The events, at their newest version. With a run, by default the run's own.
            project: Where to put the job. A dataset that another team shares needs one.
            seed: For its random numbers.
            timeout: Raise ``TimeoutError`` after so many seconds.
            **inputs: The question's input, such as ``horizon="7d"``. A date with no zone is in the dataset's.
        """
        runs = [] if run is None else [id_of(one) for one in ([run] if isinstance(run, Run | str) else run)]
        given = {camel_case(name): _json_value(value) for name, value in inputs.items()}
        if question == "fit" and dataset is not None:
            return self._fit(dataset, project, {**given, "seed": int(seed)}, timeout)
        asked: Arguments = {"question": ("String!", question), "input": ("JSON", given), "seed": ("Int", int(seed))}
        version_id = None if dataset is None else self.dataset(dataset).version_id
        path: dict[str, Arguments]
        if runs:
            asked = {**asked, "datasetVersionId": ("ID", version_id)}
            path = {"run": {"id": ("ID!", runs[0])}, "answer": {**asked, "otherRunIds": ("[ID!]", runs[1:])}}
            mutation = "startRunQuestion"
            target: Arguments = {"runId": ("ID!", runs[0])}
        elif dataset is not None:
            path = {"datasetVersion": {"id": ("ID!", version_id)}, "answer": dict(asked)}
            mutation = "startDatasetQuestion"
            target = {"datasetId": ("ID!", id_of(dataset)), "projectId": ("ID", project and id_of(project))}
        else:
            raise ApiError("BAD_INPUT", "Name a run or a dataset to ask.")

        job_id = None
        found = self._connection.read(path, "result views")
        if found is None:
            job_id = self._connection.start(mutation, {**asked, **target}, "job { id }")["job"]["id"]
            found = self._connection.wait("job", job_id, "result views warnings files { name url }", timeout)
            found["result"] = self._whole_result(found)
        for message in found.get("warnings", found["result"].get("warnings", [])):
            warnings.warn(message, stacklevel=2)
        return _answer_of(found["result"], found["views"], job_id)

    def _whole_result(self, job: Json) -> Json:
        """A job keeps only part of a very large result, and the whole as a file."""
        result: Json = job["result"]
        for file in job["files"]:
            if file["name"] == "whole-result.json":
                content = io.BytesIO()
                self._connection.download(file["url"], content)
                result = json.loads(content.getvalue())
        return result

    def _fit(self, dataset: Dataset | str, project: Project | str | None, given: Json, timeout: float | None) -> Answer:
        """Answer the question ``fit``, which is a run and not a job."""
        if unknown := given.keys() - _FIT_TYPES.keys():
            raise ApiError("BAD_INPUT", f'fit has no option "{min(unknown)}". Its options are {", ".join(_FIT_TYPES)}.')
        arguments: Arguments = {
            "datasetId": ("ID!", id_of(dataset)),
            "projectId": ("ID", project and id_of(project)),
            **{name: (_FIT_TYPES[name], value) for name, value in given.items()},
        }
        run_id = self._connection.start("startRun", arguments, "run { id }")["run"]["id"]
        run = self._connection.wait("run", run_id, "report views", timeout)
        result = {name: value for name, value in run["report"].items() if name != "scores"}
        for message in result["warnings"]:
            warnings.warn(message, stacklevel=3)
        return _answer_of({**result, "runId": run_id}, run["views"], None)


def _answer_of(result: Json, views: Sequence[Json], job_id: str | None) -> Answer:
    tables = {table["id"]: _frame_of(table) for table in _tables_in(views)}
    for frame in tables.values():
        frame.attrs["time_unit"] = result.get("timeUnit")
    return Answer(result, tables, job_id)


def _json_value(value: object) -> object:
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}s"
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {name: _json_value(member) for name, member in value.items()}
    if isinstance(value, list | tuple | pd.Index | pd.Series):
        return [_json_value(item) for item in value]
    # NumPy's numbers and arrays become Python's.
    return value.tolist() if hasattr(value, "tolist") else value


def _tables_in(views: Sequence[Json]) -> Iterator[Json]:
    for view in views:
        if view["kind"] == "section":
            yield from _tables_in(view["views"])
        elif view["kind"] == "table":
            yield view


def _frame_of(table: Json) -> pd.DataFrame:
    types = {
        column[end]: column["type"]
        for column in table["columns"]
        for end in ("key", "toKey")
        if end in column and not column.get("displayOnly")
    }
    rows = [[_raw(row.get(key)) for key in types] for row in table["rows"]]
    frame = pd.DataFrame(rows, columns=list(types))
    times = [key for key, kind in types.items() if kind == "time"]
    return with_dates(frame, [key for key in times if any(isinstance(value, str) for value in frame[key])])


def _raw(cell: object) -> object:
    """A cell with a format of its own is an object that holds its value."""
    return cell.get("value") if isinstance(cell, dict) else cell
