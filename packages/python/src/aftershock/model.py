"""A fitted model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Protocol

import pandas as pd

from aftershock.frames import camel_case, json_value
from aftershock.records import Dataset, Json, Run
from aftershock.result import Result

Data = pd.DataFrame | Mapping[str, pd.DataFrame] | Dataset | str | PathLike[str]
"""A frame; frames under ``train``, ``dev`` and ``test``; the path of a file or a folder; or a server's dataset."""


class Asker(Protocol):
    """What a model needs of the session that it came from."""

    def ask(self, question: str, *subjects: "Subject", **options: object) -> Result: ...


@dataclass(frozen=True)
class Training:
    """The events that a model was fitted to, as paths or as a dataset, and how they were read.

    Attributes:
        read: The reading options that were given.
        reading: The reader's report: the ``header``, each role's ``columns``, and ``options`` that leave nothing open.
        keeps: What must live as long as the paths are used.
    """

    data: list[str] | Dataset
    read: Json
    reading: Json = field(default_factory=dict)
    keeps: object = None


@dataclass(frozen=True, eq=False)
class Model:
    """What ``fit`` gives. Its questions go to the session that made it, and by default are about its own events.

    Attributes:
        name: Such as ``hhp``.
        scores: Its held-out scores beside those of a Poisson process, with the rest of what the fit found.
        path: Its file, if it is on this machine.
        run_id: Its run, if it is on a server.
    """

    name: str
    scores: Result = field(repr=False)
    session: Asker = field(repr=False)
    training: Training = field(repr=False)
    read_bytes: Callable[[], bytes] = field(repr=False)
    path: str | None = field(default=None, repr=False)
    run_id: str | None = field(default=None, repr=False)

    @property
    def json(self) -> Json:
        """What ``aftershock fit --json`` prints."""
        return self.scores.json

    @property
    def parameters(self) -> Json | None:
        """The fitted parameters, for models whose parameters have a meaning."""
        return self.json.get("parameters")

    @property
    def metrics(self) -> pd.DataFrame:
        """A row for each metric, with the columns ``validation`` and ``test``."""
        parts = self.json["metrics"].items()
        return pd.DataFrame({part: _numbers_in(metrics) for part, metrics in parts})

    def save(self, path: str | PathLike[str]) -> None:
        """Write its model file. Any question takes that path in place of a model."""
        Path(path).write_bytes(self.read_bytes())

    def ask(self, question: str, data: Data | None = None, /, **options: object) -> Result:
        """Ask any question that takes one model."""
        return self.session.ask(question, self, *([] if data is None else [data]), **options)

    def predict(self, data: Data | None = None, /, **options: object) -> Result:
        """Predict the next event of each sequence."""
        return self.ask("predict", data, **options)

    def forecast(self, data: Data | None = None, /, **options: object) -> Result:
        """Forecast the counts over a ``horizon``, or the next ``events``."""
        return self.ask("forecast", data, **options)

    def evaluate(self, data: Data | None = None, /, **options: object) -> Result:
        """Score it on events."""
        return self.ask("evaluate", data, **options)

    def explain(self, data: Data | None = None, /, **options: object) -> Result:
        """Say which earlier events account for each event."""
        return self.ask("explain", data, **options)

    def simulate(self, **options: object) -> Result:
        """Draw new sequences."""
        return self.ask("simulate", **options)

    def _repr_html_(self) -> str:
        return self.scores._repr_html_()


@dataclass(frozen=True, init=False)
class ByHand:
    """A process with parameters of your own, which stands in place of a fitted model.

    For example ``ByHand("hawkes", baseline=0.5, branching=0.4, decay=2)``.
    """

    process: str
    parameters: Json

    def __init__(self, process: str, **parameters: object) -> None:
        object.__setattr__(self, "process", process)
        object.__setattr__(self, "parameters", {camel_case(name): json_value(one) for name, one in parameters.items()})


Subject = Model | ByHand | Run | Data
"""What a question is asked of: its models, and then its data."""


def _numbers_in(metrics: Json) -> Json:
    return {name: value for name, value in metrics.items() if isinstance(value, int | float)}
