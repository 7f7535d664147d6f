"""Questions that are answered on this machine."""

import json
import os
import re
import shutil
import weakref
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory, mkdtemp
from types import TracebackType

import pandas as pd

from aftershock.call import Call, ModelSource, sort_call
from aftershock.drawing import Drawing
from aftershock.engine import Engine
from aftershock.errors import InputError
from aftershock.frames import json_value, snake_case
from aftershock.local_data import path_of, reading_options
from aftershock.model import ByHand, Data, Model, Training
from aftershock.progress import following
from aftershock.records import Json, Run
from aftershock.result import Reply
from aftershock.session import Session, only_data, result_of, title_of, warn_of

_NONE = '"none"'
_MODEL_FILE = "model.safetensors"


class Local(Session):
    """Answers questions in one child process, with no server or account. The package's functions share one of these.

    Args:
        plugins: JavaScript modules with models of your own. Those in ``AFTERSHOCK_PLUGINS`` are loaded too.
    """

    def __init__(self, plugins: Sequence[str | os.PathLike[str]] = ()) -> None:
        self.engine = Engine([os.path.abspath(path) for path in plugins])

    def inspect(self, data: Data, **options: object) -> Json:
        """Say what the data hold and how they are read, as ``aftershock inspect --json`` does."""
        description = self._describe()
        question = {"name": "inspect", "inputs": [], "leastModels": 0, "mostModels": 0, "readsEvents": True}
        call = sort_call({**description, "questions": [question]}, "inspect", [data], options)
        with TemporaryDirectory(prefix="aftershock-") as folder:
            request = {"kind": "inspect", **self._data_of(call, Path(folder))}
            return dict(self._request(request, call, folder)["value"])

    def list_models(self) -> pd.DataFrame:
        """List the models that ``fit`` takes, with the defaults of their options."""
        rows = [
            (one["name"], one["title"], one["summary"], {each["name"]: each.get("default") for each in one["options"]})
            for one in self.engine.request({"kind": "models"})["value"]
        ]
        return pd.DataFrame(rows, columns=["model", "title", "summary", "options"])

    def close(self) -> None:
        """End the child process. A later question starts another."""
        self.engine.stop()

    def __enter__(self) -> "Local":
        return self

    def __exit__(self, kind: type[BaseException] | None, error: BaseException | None, _: TracebackType | None) -> None:
        self.close()

    def _describe(self) -> Json:
        if not self.engine.description:
            self.engine.start()
        return self.engine.description

    def _answer(self, call: Call) -> Reply:
        with TemporaryDirectory(prefix="aftershock-") as folder:
            return self._ask(call, folder)[0]

    def _study(self, call: Call) -> Reply:
        with TemporaryDirectory(prefix="aftershock-") as folder:
            sets = []
            for index, (name, data) in enumerate(zip(call.data_names, call.data, strict=True)):
                own = Path(folder, str(index))
                own.mkdir()
                sets.append({"name": name, **self._data_of(replace(call, data=[data]), own)})
            request = {"kind": "study", "sets": sets, "input": json_value(call.input), "seed": call.seed, **call.local}
            answer = self._request(request, call, folder)["value"]
        return Reply(answer["result"], Drawing(self.engine, title_of(call.question), answer["views"], None))

    def _fit(self, call: Call) -> Model:
        # The model's questions read its file and its events, so the folder lives as long as the model.
        folder = _KeptFolder()
        reply, training = self._ask(call, folder.name)
        path = Path(folder.name, "answer", _MODEL_FILE)
        scores = result_of(call, reply)
        kept = replace(training, keeps=folder)
        return Model(reply.json["model"], scores, self, kept, reply.files[_MODEL_FILE], path=str(path))

    def _ask(self, call: Call, folder: str) -> tuple[Reply, Training]:
        out = Path(folder, "answer")
        out.mkdir()
        data = self._data_of(call, Path(folder))
        request = {
            "kind": "ask",
            "question": call.question,
            "models": [_model_path(model, Path(folder, f"model-{index}")) for index, model in enumerate(call.models)],
            "input": json_value(call.input),
            "seed": call.seed,
            "folder": str(out),
            **data,
        }
        message = self._request(request, call, folder)
        answer = message["value"]
        contents = {name: (out / name).read_bytes() for name in answer["files"]}
        files = {name: (lambda name=name: contents[name]) for name in contents}
        drawing = Drawing(self.engine, title_of(call.question), answer["views"], answer["result"].get("clock"))
        return Reply(answer["result"], drawing, files), Training(data["data"], data["read"], message.get("reading", {}))

    def _data_of(self, call: Call, folder: Path) -> Json:
        """The paths of a call's data, and how to read them. With no data, they are those of its model."""
        questions = {question["name"]: question for question in self._describe()["questions"]}
        if not questions.get(call.question, {"readsEvents": True})["readsEvents"]:
            return {"data": [], "read": {}}
        training = next((model.training for model in call.models if isinstance(model, Model)), None)
        lists = {member["name"] for member in self._describe()["readOptionFields"] if member["type"] == "list"}
        read = {name: _read_value(name, value, name in lists, folder) for name, value in call.read.items()}
        if not call.data and training and isinstance(training.data, list):
            return {"data": training.data, "read": {**training.reading["options"], **training.read, **read}}
        data = only_data(call, call.data)
        return {"data": [path_of(data, folder / "frame")], "read": {**reading_options(data, training), **read}}

    def _request(self, request: Json, call: Call, folder: str) -> Json:
        warnings: list[str] = []
        with following(call.progress) as show:

            def follow(message: Json) -> None:
                if "warning" in message:
                    warnings.append(self._in_own_words(message["warning"], call, folder))
                    return
                progress = message["progress"]
                stage = ": ".join(filter(None, [progress["label"], progress["detail"]]))
                show(progress["done"] / (progress["total"] or 1), stage)

            try:
                answer = self.engine.request(request, follow)
            except InputError as error:
                raise InputError(self._in_own_words(str(error), call, folder)) from None
        warn_of(warnings)
        return answer

    def _in_own_words(self, message: str, call: Call, folder: str) -> str:
        """The engine speaks of files and flags, where the caller gave frames and keywords."""
        description = self._describe()
        members = [
            member for one in description["questions"] if one["name"] == call.question for member in one["inputs"]
        ]
        keywords = {member["flag"]: member["name"] for member in description["readOptionFields"]}
        keywords |= {f"--{snake_case(member['name']).replace('_', '-')}": member["name"] for member in members}

        def as_keyword(found: re.Match[str]) -> str:
            flag, none = found.groups()
            return f"{snake_case(keywords[flag])}={_NONE if none else '…'}" if flag in keywords else found[0]

        message = re.sub(r"(?<![\w-])(--[a-z][a-z-]*)( none\b)?", as_keyword, message)
        message = re.sub(re.escape(folder + os.sep) + r"(\d+[/\\])?", "", message)
        message = re.sub(r"\bframe\.csv, line (\d+)", lambda line: f"the frame, row {int(line[1]) - 2}", message)
        message = re.sub(r"\bframe\.csv\b", "the frame", message)
        return f"T{message[1:]}" if message.startswith("the frame") else message


class _KeptFolder:
    """A temporary folder that is removed when nothing refers to it any more, or when Python ends."""

    def __init__(self) -> None:
        self.name = mkdtemp(prefix="aftershock-")
        weakref.finalize(self, _remove_folder, self.name, os.getpid())


def _remove_folder(path: str, owner_id: int) -> None:
    """A forked Python leaves its parent's folders alone."""
    if os.getpid() == owner_id:
        shutil.rmtree(path, ignore_errors=True)


def _model_path(model: ModelSource, spare: Path) -> str:
    if isinstance(model, Run):
        raise InputError("A run is on a server. Ask the session that aftershock.connect gives.")
    if isinstance(model, ByHand):
        return f"{model.process}:{','.join(f'{name}={json.dumps(one)}' for name, one in model.parameters.items())}"
    if not isinstance(model, Model):
        return os.path.abspath(model)
    if model.path is not None:
        return model.path
    model.save(spare)
    return str(spare)


def _read_value(name: str, value: object, is_list: bool, folder: Path) -> object:
    if isinstance(value, pd.DataFrame | os.PathLike) or (name == "covariates" and isinstance(value, str)):
        return path_of(value, folder / name)
    return json_value([value] if is_list and isinstance(value, str | Mapping) else value)
