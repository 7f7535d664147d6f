"""Questions that are answered on a server."""

import hashlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from functools import partial
from io import BytesIO

import pandas as pd

from aftershock.call import Call, ModelSource
from aftershock.client import Client
from aftershock.connection import Watch
from aftershock.drawing import Drawing
from aftershock.engine import Engine
from aftershock.errors import ApiError, InputError, WorkError
from aftershock.finder import Asked, Finder, Found
from aftershock.frames import csv_of, json_value, zone_of
from aftershock.model import ByHand, Data, Model, Training
from aftershock.progress import following
from aftershock.records import Dataset, Json, Project, Run, id_of
from aftershock.result import Reply
from aftershock.session import Session, only_data, result_of, title_of, warn_of

_DESCRIPTION = """{ questions { name summary leastModels mostModels readsEvents inputs { name description } }
    readOptionFields { name description type } }"""
_PROJECT_NAME = "Python"


class Remote(Session):
    """Answers questions on a server. A frame or a file is uploaded as a dataset, and a model is a run.

    Attributes:
        client: For all else that the server does, such as appending events or ranking runs.
    """

    def __init__(self, client: Client, project: Project | str | None, engine: Engine) -> None:
        self.client = client
        self._project = project
        self._engine = engine
        self._description: Json = {}
        self._uploads: dict[str, Dataset] = {}

    def _describe(self) -> Json:
        self._description = self._description or self.client.graphql(_DESCRIPTION)
        return self._description

    def _answer(self, call: Call) -> Reply:
        with self._working(call) as watch:
            return self._reply(call, self._find(call, self._dataset_of(call), watch))

    def _study(self, call: Call) -> Reply:
        if call.local:
            raise InputError("A server shares out and keeps its fits itself, so leave out jobs and checkpoint.")
        replies = [
            self._answer(replace(call, data=[data], input={**call.input, "name": name}))
            for name, data in zip(call.data_names, call.data, strict=True)
        ]
        if len(replies) == 1:
            return replies[0]
        answer = self._engine.request({"kind": "combine", "studies": [reply.json for reply in replies]})["value"]
        return Reply(answer["result"], Drawing(self._engine, title_of(call.question), answer["views"], None))

    def _fit(self, call: Call) -> Model:
        with self._working(call) as watch:
            dataset = self._dataset_of(call)
            found = self._find(call, dataset, watch)
        run_id = found.result["runId"]
        url = self.client.connection.read({"run": {"id": ("ID!", run_id)}}, "modelUrl")["modelUrl"]
        scores = result_of(call, self._reply(call, found))
        training = Training(dataset or [], call.read)
        return Model(found.result["model"], scores, self, training, partial(self._download, url), run_id=run_id)

    def _find(self, call: Call, dataset: Dataset | None, watch: Watch) -> Found:
        runs = [self._run_id(model, dataset, watch) for model in call.models]
        project = self._project if dataset or runs else self._own_project()
        subject = Asked(runs, dataset and self.client.dataset(dataset), id_of(project) if project else None)
        given = {name: json_value(value) for name, value in call.input.items()}
        found = Finder(self.client.connection, watch=watch).find(call.question, subject, given, call.seed)
        warn_of(found.warnings)
        return found

    def _run_id(self, model: ModelSource, dataset: Dataset | None, watch: Watch) -> str:
        if isinstance(model, Run):
            return model.id
        if isinstance(model, ByHand):
            options = {"process": model.process, "parameters": model.parameters}
            fit = Call("fit", [], [], {"model": "by-hand", "options": options})
            return str(self._find(fit, dataset, watch).result["runId"])
        run_id = model.run_id if isinstance(model, Model) else model
        if not isinstance(run_id, str):
            raise InputError("A server uses its own runs. Fit the model with this session, or ask on this machine.")
        return run_id

    def _reply(self, call: Call, found: Found) -> Reply:
        drawing = Drawing(self._engine, title_of(call.question), found.views, found.result.get("clock"))
        return Reply(found.result, drawing, {name: partial(self._download, url) for name, url in found.files.items()})

    def _dataset_of(self, call: Call) -> Dataset | None:
        question = next(one for one in self._describe()["questions"] if one["name"] == call.question)
        if not call.data and (call.models or not question["readsEvents"]) and not call.read:
            return None
        data = only_data(call, call.data)
        if isinstance(data, Dataset):
            if call.read:
                raise InputError("A dataset keeps how it was read, so leave out the reading options.")
            return data
        training = next((model.training for model in call.models if isinstance(model, Model)), None)
        try:
            return self._upload(data, {**(_reusable(training, data) if training else {}), **call.read})
        except WorkError as error:
            raise InputError(str(error)) from None

    def _upload(self, data: Data, read: Json) -> Dataset:
        """The same frame, read the same way, is uploaded once."""
        assert not isinstance(data, Dataset)
        lists = {member["name"] for member in self._describe()["readOptionFields"] if member["type"] == "list"}
        read = {name: [value] if name in lists and isinstance(value, str) else value for name, value in read.items()}
        covariates = read.pop("covariates", None)
        if isinstance(data, pd.DataFrame) and (zone := zone_of(data)):
            read = {"timezone": zone, **read}
        if covariates is not None:
            return self.client.set_covariates(self.client.upload(data, self._own_project(), **read), covariates)
        if not isinstance(data, pd.DataFrame):
            return self.client.upload(data, self._own_project(), **read)
        key = hashlib.sha256(csv_of(data) + repr(sorted(read.items())).encode()).hexdigest()
        if key not in self._uploads:
            self._uploads[key] = self.client.upload(data, self._own_project(), **read)
        return self._uploads[key]

    def _own_project(self) -> Project | str:
        if self._project is None:
            search = {"projects": {"search": ("String", _PROJECT_NAME)}}
            nodes = self.client.connection.read(search, "nodes { id name viewerCanEdit }")["nodes"]
            ids = [node["id"] for node in nodes if node["name"] == _PROJECT_NAME and node["viewerCanEdit"]]
            self._project = ids[0] if ids else self.client.create_project(_PROJECT_NAME)
        return self._project

    def _download(self, url: str) -> bytes:
        content = BytesIO()
        self.client.connection.download(url, content)
        return content.getvalue()

    @contextmanager
    def _working(self, call: Call) -> Iterator[Watch]:
        """Show the work's progress, cancel it at an interrupt, and raise bad input as it is raised locally."""
        started: dict[str, str] = {}
        with following(call.progress) as show:

            def watch(kind: str, work_id: str, state: Json) -> None:
                started[kind] = work_id
                share = state["progress"] if kind == "job" else state["epoch"] / (state["maxEpochs"] or 1)
                show(share, state.get("stage") or state["status"].capitalize())

            try:
                yield watch
            except KeyboardInterrupt:
                for kind, work_id in started.items():
                    with suppress(ApiError):
                        self.client.connection.mutate(f"cancel{kind.capitalize()}", {"id": ("ID!", work_id)}, "")
                raise
            except ApiError as error:
                if error.code == "BAD_INPUT":
                    raise InputError(str(error), error.field) from None
                raise


def _reusable(training: Training, data: Data) -> Json:
    """A window and unobserved spans belong to the events that they were given with."""
    if not isinstance(data, pd.DataFrame | Mapping):
        return {}
    return {name: value for name, value in training.read.items() if name not in ("start", "end", "unobserved")}
