"""The client's one call for every question."""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field

import pandas as pd

from aftershock.datasets import DatasetCalls
from aftershock.finder import Asked, Finder
from aftershock.frames import camel_case, json_value
from aftershock.records import Dataset, Json, Project, Run, id_of
from aftershock.views import frame_of, views_of_kind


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
        given = {camel_case(name): json_value(value) for name, value in inputs.items()}
        subject = Asked(runs, None if dataset is None else self.dataset(dataset), id_of(project) if project else None)
        found = Finder(self._connection, timeout).find(question, subject, given, int(seed))
        for message in found.warnings:
            warnings.warn(message, stacklevel=2)
        tables = {table["id"]: frame_of(table) for table in views_of_kind(found.views, "table")}
        for frame in tables.values():
            frame.attrs["time_unit"] = found.result.get("timeUnit")
        return Answer(found.result, tables, found.job_id)
