"""The client's part for predictions, forecasts and change points."""

from collections.abc import Mapping, Sequence
from datetime import timedelta

import pandas as pd

from aftershock.connection import Arguments
from aftershock.datasets import listed, pass_on_warnings
from aftershock.errors import ApiError
from aftershock.frames import Length, Time, answer_frame, events_of, quantile_columns, time_value
from aftershock.questions import QuestionCalls
from aftershock.records import Dataset, Json, Project, Run, id_of

_PREDICTIONS = """warnings clock { unit } predictions { sequence from
    marks { mark probability expectedWait medianWait quantiles { level wait } } }"""
_COUNT = "probabilityOfAny count { mean quantiles { level count } }"
_FORECASTS = f"forecast {{ clock {{ unit }} forecasts {{ sequence from to {_COUNT} marks {{ mark {_COUNT} }} }} }}"
_BEHAVIOUR = "{ rate branchingRatio }"
_CHANGES = f"""changePointSearch {{ clock {{ unit }}
    changePoints {{ sequence time index score interval {{ start end }} before {_BEHAVIOUR} after {_BEHAVIOUR} }} }}"""
_CHANGE_COLUMNS = (
    "sequence",
    "time",
    "earliest",
    "latest",
    "index",
    "score",
    "rate_before",
    "rate_after",
    "branching_ratio_before",
    "branching_ratio_after",
)


class AnswerCalls(QuestionCalls):
    """Asks what comes next and when things changed. Waits and rates are in the frame's ``attrs["time_unit"]``."""

    def predict(
        self,
        run: Run | str,
        history: pd.DataFrame | Dataset | str | None = None,
        *,
        sequences: Sequence[str] | None = None,
        at: Time | None = None,
        levels: Sequence[float] | None = None,
        limit: int = 1000,
    ) -> pd.DataFrame:
        """Predict the next event: a row for each sequence and mark, with its probability and its wait.

        Args:
            run: Whose model to use.
            history: What has happened: a frame with ``time`` and, as the model needs, ``sequence``, ``mark``, ``x``,
                ``y`` and ``magnitude``; or a dataset, at its newest version. By default, the run's own events.
            sequences: Only these.
            at: Stand at this time: later events are ignored, and the quiet until then counts.
            levels: The quantiles of the wait, which become columns such as ``q0.95``.
            limit: The most sequences, where none are named.
        """
        arguments = {
            **self._history(None if isinstance(history, pd.DataFrame) else history, sequences, at, levels),
            "history": ("[EventInput!]", events_of(history) if isinstance(history, pd.DataFrame) else None),
            "first": ("Int!", limit),
        }
        answer = self._connection.read({"run": {"id": ("ID!", id_of(run))}, "predict": arguments}, _PREDICTIONS)
        pass_on_warnings(answer)
        rows = [
            {"sequence": one["sequence"], "from": one["from"], "mark": mark["mark"], "probability": mark["probability"]}
            | {"expected_wait": mark["expectedWait"], "median_wait": mark["medianWait"]}
            | quantile_columns(mark["quantiles"], "wait")
            for one in answer["predictions"]
            for mark in one["marks"]
        ]
        return answer_frame(rows, ["sequence", "from", "mark", "probability"], ["from"], answer["clock"])

    def forecast(
        self,
        run: Run | Dataset | str,
        horizon: Length,
        *,
        dataset: Dataset | str | None = None,
        sequences: Sequence[str] | None = None,
        at: Time | None = None,
        levels: Sequence[float] | None = None,
        samples: int | None = None,
        by: str | None = None,
        by_mark: bool = False,
        seed: int = 0,
        timeout: float | None = None,
    ) -> pd.DataFrame:
        """Forecast counts: a row for each sequence, with the mean, the quantiles and the chance of any event.

        Args:
            run: Whose model to use. Given a ``Dataset``, it forecasts with no model.
            horizon: How far to look: a number in the data's unit, or for dates a ``timedelta``.
            dataset: Go on from its newest version. By default, from the run's own events.
            sequences: Only these.
            at: Stand at this time, and not at each sequence's last event.
            levels: The quantiles of the count.
            samples: The number of futures to draw for each sequence.
            by: ``hour``, ``day``, ``week`` or ``month``: give a row for each period, with each mark's mean.
            by_mark: Give a row for each sequence and mark.
            seed: The seed of the draws.
            timeout: Raise ``TimeoutError`` after so many seconds.
        """
        if isinstance(run, Dataset) or by is not None:
            tables = self.ask(
                "forecast",
                run=None if isinstance(run, Dataset) else run,
                dataset=run if isinstance(run, Dataset) else dataset,
                seed=seed,
                timeout=timeout,
                horizon=horizon,
                by=by,
                sequences=listed(sequences),
                at=at,
                levels=levels,
                samples=samples,
                paths=0,
            ).tables
            if by is not None:
                return tables["periods"]
            counts = tables["forecast"]
            rows_asked_for = counts["mark"].notna() == by_mark
            return counts[rows_asked_for].drop(columns=[] if by_mark else ["mark"]).reset_index(drop=True)
        arguments = {
            **self._history(dataset, sequences, at, levels),
            "runId": ("ID!", id_of(run)),
            "horizon": ("Float!", self._in_time_unit(run, horizon)),
            "samples": ("Int", samples),
            "paths": ("Int", 0),
            "seed": ("Int", int(seed)),
        }
        answer = self._job("startForecast", arguments, _FORECASTS, timeout)["forecast"]
        rows = [
            {name: one[name] for name in ("sequence", "from", "to")}
            | ({"mark": part["mark"]} if by_mark else {})
            | {"mean": part["count"]["mean"], "probability_of_any": part["probabilityOfAny"]}
            | quantile_columns(part["count"]["quantiles"], "count")
            for one in answer["forecasts"]
            for part in (one["marks"] if by_mark else [one])
        ]
        return answer_frame(rows, ["sequence", "from", "to", "mean"], ["from", "to"], answer["clock"])

    def change_points(
        self,
        dataset: Dataset | str,
        method: str = "auto",
        *,
        count: int | None = None,
        false_alarm_rate: float | None = None,
        joint: bool | None = None,
        options: Mapping[str, object] | None = None,
        project: Project | str | None = None,
        seed: int = 0,
        timeout: float | None = None,
    ) -> pd.DataFrame:
        """Find when the process changed: a row for each change, with its interval and the behaviour on each side.

        Args:
            dataset: What to search, at its newest version.
            method: The detector.
            count: The number of changes. By default as many as stand out, which may be none.
            false_alarm_rate: The chance of reporting a change in steady data.
            joint: Whether to search the sequences together, as trials on one clock. By default that is chosen.
            options: The detector's own options.
            project: Where to put the job. A dataset that another team shares needs one.
            seed: For restarts and simulated thresholds.
            timeout: Raise ``TimeoutError`` after so many seconds.
        """
        arguments = {
            "datasetId": ("ID!", id_of(dataset)),
            "method": ("String", method),
            "count": ("Int", count),
            "falseAlarmRate": ("Float", false_alarm_rate),
            "sequences": ("SearchedSequences", {True: "JOINT", False: "SEPARATE", None: None}[joint]),
            "options": ("JSON", options and dict(options)),
            "projectId": ("ID", project and id_of(project)),
            "seed": ("Int", int(seed)),
        }
        answer = self._job("startChangePointSearch", arguments, _CHANGES, timeout)["changePointSearch"]
        rows = [_change_row(change) for change in answer["changePoints"]]
        return answer_frame(rows, _CHANGE_COLUMNS, ["time", "earliest", "latest"], answer["clock"])

    def _job(self, mutation: str, arguments: Arguments, selection: str, timeout: float | None) -> Json:
        job_id = self._connection.start(mutation, arguments, "job { id }")["job"]["id"]
        job = self._connection.wait("job", job_id, f"warnings {selection}", timeout)
        pass_on_warnings(job, depth=2)
        return job

    def _history(
        self,
        dataset: Dataset | str | None,
        sequences: Sequence[str] | None,
        at: Time | None,
        levels: Sequence[float] | None,
    ) -> Arguments:
        return {
            "datasetVersionId": ("ID", dataset and self.dataset(dataset).version_id),
            "sequences": ("[String!]", listed(sequences)),
            "at": ("EventTime", time_value(at)),
            "levels": ("[Float!]", None if levels is None else [float(level) for level in levels]),
        }

    def _in_time_unit(self, run: Run | str, length: Length) -> float:
        if not isinstance(length, timedelta):
            return float(length)
        found = self._connection.read(
            {"run": {"id": ("ID!", id_of(run))}}, "datasetVersion { clock { unitMilliseconds } }"
        )
        unit = found["datasetVersion"] and found["datasetVersion"]["clock"]["unitMilliseconds"]
        if not unit:
            raise ApiError("BAD_INPUT", "The run's times are not known as dates. Give a number.", "horizon")
        return length / timedelta(milliseconds=unit)


def _change_row(change: Json) -> Json:
    interval, sides = change["interval"], (change["before"], change["after"])
    place = (change["sequence"], change["time"], interval["start"], interval["end"], change["index"], change["score"])
    behaviour = [side[name] for name in ("rate", "branchingRatio") for side in sides]
    return dict(zip(_CHANGE_COLUMNS, [*place, *behaviour], strict=True))
