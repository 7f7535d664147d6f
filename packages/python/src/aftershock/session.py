"""The questions, which are the same on this machine and on a server."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from inspect import currentframe
from io import BytesIO
from os import PathLike
from os.path import abspath
from pathlib import Path
from typing import cast

import pandas as pd

from aftershock.call import Call, sort_call
from aftershock.errors import AftershockWarning, InputError
from aftershock.frames import read_events, read_scores, snake_case
from aftershock.model import Data, Model, Subject
from aftershock.records import Dataset, Json
from aftershock.result import Reply, Result

_MAIN_TABLES = {"fit": "scores", "evaluate": "scores", "predict": "next-event", "cases": "open-cases", "study": "study"}
_OPTION_TABLES = {"by": "periods", "magnitudes": "magnitudes", "events": "next"}
"""An option that asks for a table of its own makes that the main one."""


class Session(ABC):
    """Asks questions. Each takes its fitted models and then its data, as the command of the same name does.

    Keywords are the question's own input, which ``list_options`` gives, and the reading options, such as
    ``time="opened"``. Where one name is both, give the reading option as ``read={"sequence": "case"}``. Every question
    also takes ``seed``, and ``progress``: False for none, or a function of the share that is done and the stage.
    """

    def fit(self, data: Data, model: str = "auto", **options: object) -> Model:
        """Fit a model, and score it on held-out events. Keywords such as ``epochs=20`` are the model's options."""
        return self._fit(sort_call(self._describe(), "fit", [data], {"model": model, **options}))

    def forecast(self, *subjects: Subject, **options: object) -> Result:
        """Forecast the counts over a ``horizon``, with a model or with none; or with a model, the next ``events``."""
        return self.ask("forecast", *subjects, **options)

    def backtest(self, *subjects: Subject, **options: object) -> Result:
        """Forecast from earlier origins, and score the forecasts against what followed."""
        return self.ask("backtest", *subjects, **options)

    def predict(self, *subjects: Subject, **options: object) -> Result:
        """Predict the next event of each sequence."""
        return self.ask("predict", *subjects, **options)

    def evaluate(self, *subjects: Subject, **options: object) -> Result:
        """Score a model on events."""
        return self.ask("evaluate", *subjects, **options)

    def compare(self, *subjects: Subject, **options: object) -> Result:
        """Test whether one model really beats another."""
        return self.ask("compare", *subjects, **options)

    def explain(self, *subjects: Subject, **options: object) -> Result:
        """Say which earlier events account for each event."""
        return self.ask("explain", *subjects, **options)

    def simulate(self, *subjects: Subject, **options: object) -> Result:
        """Draw events from a model, or from a named ``process``."""
        return self.ask("simulate", *subjects, **options)

    def sample(self, *subjects: Subject, **options: object) -> Result:
        """Draw where the next events fall."""
        return self.ask("sample", *subjects, **options)

    def changepoints(self, *subjects: Subject, **options: object) -> Result:
        """Find when the process changed."""
        return self.ask("changepoints", *subjects, **options)

    def monitor(self, *subjects: Subject, **options: object) -> Result:
        """List the alarms that would have been raised since a time, given as ``from_``."""
        return self.ask("monitor", *subjects, **options)

    def cases(self, *subjects: Subject, **options: object) -> Result:
        """List the open cases by their risk of running late, and forecast the backlog."""
        return self.ask("cases", *subjects, **options)

    def study(
        self,
        data: Data | Mapping[str, Data],
        models: Sequence[str] | None = None,
        *,
        jobs: int | None = None,
        checkpoint: str | PathLike[str] | None = None,
        **options: object,
    ) -> Result:
        """Fit several models with several ``seeds``, and give means, deviations, ranks and paired tests.

        Args:
            data: One data set, or several by name.
            models: Each as ``"hhp"``, ``"hhp:ablation=latent"`` or ``"Small=hhp:width=8"``.
            jobs: On this machine, how many fits run at once. By default one for each core.
            checkpoint: On this machine, a folder that keeps each finished fit.
        """
        is_several = isinstance(data, Mapping) and "train" not in data
        sets = dict(data) if isinstance(data, Mapping) and is_several else {_name_of(data): cast(Data, data)}
        named = [models] if isinstance(models, str) else models
        call = sort_call(self._describe(), "study", list(sets.values()), {"models": named, **options})
        local = {"jobs": jobs, "checkpoint": checkpoint and abspath(checkpoint)}
        given = {name: value for name, value in local.items() if value is not None}
        return result_of(call, self._study(replace(call, data_names=[str(name) for name in sets], local=given)))

    def analyze(self, *subjects: Subject, **options: object) -> Result:
        """Make the whole report on some data."""
        return self.ask("analysis", *subjects, **options)

    def ask(self, question: str, *subjects: Subject, **options: object) -> Result:
        """Ask any question that ``list_questions`` gives."""
        # A word that Python reserves, such as "from", is written with an underscore after it.
        named = {name.removesuffix("_"): value for name, value in options.items()}
        call = sort_call(self._describe(), question, subjects, named)
        if call.question == "fit":
            return self._fit(call).scores
        return result_of(call, self._answer(call))

    def list_questions(self) -> pd.DataFrame:
        """List the questions."""
        rows = [(snake_case(one["name"]), one["summary"]) for one in self._describe()["questions"]]
        return pd.DataFrame(rows, columns=["question", "summary"])

    def list_options(self, question: str) -> pd.DataFrame:
        """List the keywords of a question, or with ``"read"`` the reading options."""
        description = self._describe()
        known = {snake_case(one["name"]): one["inputs"] for one in description["questions"]}
        known["read"] = description["readOptionFields"]
        if snake_case(question) not in known:
            raise InputError(f'There is no question "{question}". There are {", ".join(known)}.')
        rows = [(snake_case(one["name"]), one["description"]) for one in known[snake_case(question)]]
        return pd.DataFrame(rows, columns=["option", "description"])

    @abstractmethod
    def _describe(self) -> Json:
        """Return the ``questions`` and ``readOptionFields`` that can be used."""

    @abstractmethod
    def _answer(self, call: Call) -> Reply:
        """Answer any question but ``fit``."""

    @abstractmethod
    def _study(self, call: Call) -> Reply:
        """Answer ``study``, for all of its data sets."""

    @abstractmethod
    def _fit(self, call: Call) -> Model:
        """Answer ``fit``."""


def result_of(call: Call, reply: Reply) -> Result:
    """Choose the table that stands for an answer."""
    if call.question == "simulate":
        has_dates = (reply.json.get("clock") or {}).get("kind") == "date"
        return Result.of(read_events(BytesIO(reply.files["events.csv"]()), has_dates=has_dates), reply)
    if call.input.get("byEvent"):
        return Result.of(read_scores(BytesIO(reply.files["event-scores.csv"]())), reply)
    names = reply.table_names()
    asked_for = (table for option, table in _OPTION_TABLES.items() if option in call.input and table in names)
    wanted = next(asked_for, _MAIN_TABLES.get(call.question))
    name = wanted if wanted in names else next(iter(names), None)
    return Result.of(pd.DataFrame() if name is None else reply.table(name), reply)


def warn_of(messages: Iterable[str]) -> None:
    """Issue each warning once, at the caller's line that asked the question."""
    frame = currentframe()
    level = 1
    while frame and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame = frame.f_back
        level += 1
    for message in dict.fromkeys(messages):
        warnings.warn(message, AftershockWarning, stacklevel=level)


def title_of(question: str) -> str:
    """Name an answer in words."""
    return snake_case(question).replace("_", " ").capitalize()


def only_data(call: Call, data: Sequence[Data]) -> Data:
    """Return the one data set of a call."""
    if len(data) != 1:
        raise InputError(f"{snake_case(call.question)} needs one frame, path or dataset, and has {len(data)}.")
    return data[0]


def _name_of(data: object) -> str:
    if isinstance(data, Dataset):
        return data.name
    return Path(data).resolve().stem if isinstance(data, str | PathLike) else "data"
