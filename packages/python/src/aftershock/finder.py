"""The requests by which a server answers a question: at once, as a job, or as a run."""

import io
import json
from dataclasses import dataclass, field

from aftershock.connection import Arguments, Connection, Watch
from aftershock.errors import ApiError
from aftershock.records import Dataset, Json

_FIT_TYPES = {
    "model": "String",
    "objective": "String",
    "options": "JSON",
    "seed": "Int",
    "split": "String",
    "refit": "Boolean",
    "ends": "Boolean",
    "closingMarks": "[String!]",
    "rareThreshold": "Float",
    "waitCut": "Float",
}
_SIMULATION_TYPES = {
    "process": "String!",
    "parameters": "JSON",
    "sequences": "Int",
    "horizon": "Float",
    "events": "Int",
    "maxEvents": "Int",
    "start": "EventTime",
    "seed": "Int",
}


@dataclass(frozen=True)
class Asked:
    """What a question is asked of, and the project for its job."""

    run_ids: list[str]
    dataset: Dataset | None
    project_id: str | None


@dataclass(frozen=True)
class Found:
    """A server's answer.

    Attributes:
        files: The address of each file of its job.
    """

    result: Json
    views: list[Json]
    warnings: list[str]
    job_id: str | None = None
    files: dict[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Finder:
    """Asks one server, and waits for its answers."""

    connection: Connection
    timeout: float | None = None
    watch: Watch | None = None

    def find(self, question: str, subject: Asked, given: Json, seed: int) -> Found:
        """Answer a question whose input is ``given`` as JSON."""
        dataset = subject.dataset
        project: Arguments = {"projectId": ("ID", subject.project_id)}
        asked: Arguments = {"question": ("String!", question), "input": ("JSON", given), "seed": ("Int", seed)}
        if question == "fit" and dataset:
            arguments = _typed(question, {**given, "seed": seed}, _FIT_TYPES)
            return self._fit({"datasetId": ("ID!", dataset.id), **project, **arguments})
        if subject.run_ids:
            first, *others = subject.run_ids
            asked = {**asked, "datasetVersionId": ("ID", dataset and dataset.version_id)}
            answer = {**asked, "otherRunIds": ("[ID!]", others)}
            found = self._at_once({"run": {"id": ("ID!", first)}, "answer": answer})
            return found or self._job("startRunQuestion", {**asked, "runId": ("ID!", first)})
        if dataset:
            found = self._at_once({"datasetVersion": {"id": ("ID!", dataset.version_id)}, "answer": asked})
            return found or self._job("startDatasetQuestion", {**asked, **project, "datasetId": ("ID!", dataset.id)})
        if question == "simulate" and subject.project_id and "process" in given:
            arguments = _typed(question, {**given, "seed": seed}, _SIMULATION_TYPES)
            return self._job("startProcessSimulation", {"projectId": ("ID!", subject.project_id), **arguments})
        raise ApiError("BAD_INPUT", "Name a run or a dataset to ask.")

    def _at_once(self, path: dict[str, Arguments]) -> Found | None:
        answer = self.connection.read(path, "result views")
        return Found(answer["result"], answer["views"], answer["result"].get("warnings", [])) if answer else None

    def _job(self, mutation: str, arguments: Arguments) -> Found:
        job_id = self.connection.start(mutation, arguments, "job { id }")["job"]["id"]
        job = self.connection.wait("job", job_id, "result views warnings files { name url }", self.timeout, self.watch)
        files = {file["name"]: file["url"] for file in job["files"]}
        result = job["result"]
        # A job keeps only part of a very large result, and the whole as a file.
        if "whole-result.json" in files:
            content = io.BytesIO()
            self.connection.download(files["whole-result.json"], content)
            result = json.loads(content.getvalue())
        return Found(result, job["views"], job["warnings"], job_id, files)

    def _fit(self, arguments: Arguments) -> Found:
        """A fit is a run, and not a job."""
        run_id = self.connection.start("startRun", arguments, "run { id }")["run"]["id"]
        run = self.connection.wait("run", run_id, "report views", self.timeout, self.watch)
        result = {name: value for name, value in run["report"].items() if name != "scores"}
        return Found({**result, "runId": run_id}, run["views"], result["warnings"])


def _typed(question: str, given: Json, types: dict[str, str]) -> Arguments:
    if unknown := given.keys() - types.keys():
        raise ApiError("BAD_INPUT", f'{question} has no option "{min(unknown)}". Its options are {", ".join(types)}.')
    return {name: (types[name], value) for name, value in given.items()}
