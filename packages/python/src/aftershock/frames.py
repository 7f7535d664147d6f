"""Frames to what the API takes, and its answers to frames."""

import csv
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import IO

import numpy as np
import pandas as pd

from aftershock.errors import ApiError
from aftershock.records import Json

Time = float | str | datetime
Length = float | timedelta

_TEXT_COLUMNS = ("sequence", "mark", "place")
_NUMBER_COLUMNS = ("x", "y", "z", "magnitude")
_FORMULA_GUARD = re.compile(r"^'(?=\s*'*[=+\-@]|[\t\r])")


def csv_of(frame: pd.DataFrame) -> bytes:
    """Write a frame with no loss of precision. An index that is named or holds dates becomes a column.

    Lengths of time are written in seconds.
    """
    frame = _with_index_as_column(frame)
    for position, kind in enumerate(frame.dtypes):
        if kind.kind == "M":
            frame.isetitem(position, _iso(frame.iloc[:, position], keep_zone_open=True))
        elif kind.kind == "m":
            frame.isetitem(position, frame.iloc[:, position].dt.total_seconds())
    return frame.to_csv(index=False, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n").encode()


def events_of(frame: pd.DataFrame) -> list[Json]:
    """Turn a frame with ``time`` and any of the other event columns into the API's events."""
    frame = _with_index_as_column(frame)
    if "time" not in frame:
        raise ApiError("BAD_INPUT", f'The frame needs a column "time". It has {list(frame.columns)}.', "history")
    events = frame[[name for name in ("time", *_TEXT_COLUMNS, *_NUMBER_COLUMNS) if name in frame]].copy()
    if pd.api.types.is_datetime64_any_dtype(events["time"]):
        events["time"] = _iso(events["time"], keep_zone_open=False)
    return [
        {str(name): str(value) if name in _TEXT_COLUMNS else value for name, value in row.items() if pd.notna(value)}
        for row in events.to_dict("records")
    ]


def read_events(file: IO[bytes], *, has_dates: bool) -> pd.DataFrame:
    """Read the server's CSV. A mark called "NA" stays a mark, and the guards against formulas come off."""
    frame = pd.read_csv(
        file,
        dtype=str,
        keep_default_na=False,
        na_values=dict.fromkeys((*_NUMBER_COLUMNS, "place", "event_id", "longitude", "latitude"), ("",)),
    )
    for name in frame:
        if name in (*_TEXT_COLUMNS, "event_id"):
            frame[name] = frame[name].str.replace(_FORMULA_GUARD, "", regex=True)
        elif name != "time" or not has_dates:
            # Python's own parser gives back the very float that was written, which that of older pandas does not.
            frame[name] = frame[name].to_numpy(dtype=object).astype(float)
    return with_dates(frame, ["time"]) if has_dates else frame


def read_scores(file: IO[bytes]) -> pd.DataFrame:
    """Read the CSV of each event's scores."""
    texts = {"sequence": str, "mark": str}
    frame = pd.read_csv(file, converters=texts, float_precision="round_trip")
    for name in texts:
        frame[name] = frame[name].str.replace(_FORMULA_GUARD, "", regex=True)
    return frame if pd.api.types.is_numeric_dtype(frame["time"]) else with_dates(frame, ["time"])


def with_dates(frame: pd.DataFrame, columns: Iterable[str]) -> pd.DataFrame:
    """Read columns of ISO 8601 text as dates in UTC."""
    return frame.assign(**{name: dates_of(frame[name].to_numpy(dtype=object)) for name in columns})


def dates_of(texts: Sequence[object] | np.ndarray) -> pd.DatetimeIndex:
    """Read ISO 8601 text as dates in UTC."""
    return pd.to_datetime(np.asarray(texts, dtype=object), utc=True, format="ISO8601", cache=False)


def answer_frame(rows: Sequence[Json], columns: Sequence[str], times: Iterable[str], clock: Json) -> pd.DataFrame:
    """Make a frame that has ``columns`` even with no rows, and the data's time unit in ``attrs``."""
    frame = pd.DataFrame(rows) if rows else pd.DataFrame(columns=list(columns))
    if clock["unit"]:
        frame = with_dates(frame, times)
    frame.attrs["time_unit"] = clock["unit"]
    return frame


def quantile_columns(quantiles: Iterable[Json], value: str) -> Json:
    """Name quantiles by their levels, as in ``q0.05``."""
    return {f"q{quantile['level']}": quantile[value] for quantile in quantiles}


def time_value(time: Time | None) -> float | str | None:
    """Write a time for the API. A date with no zone is in UTC."""
    if isinstance(time, datetime):
        return pd.to_datetime(time, utc=True).isoformat()
    return time if time is None or isinstance(time, str) else float(time)


def json_value(value: object) -> object:
    """Write an argument as JSON holds it. A date with no zone keeps none, and so is in the data's."""
    if isinstance(value, timedelta):
        return f"{value.total_seconds():f}s"
    if isinstance(value, datetime):
        return value.isoformat()
    if isinstance(value, Mapping):
        return {name: json_value(member) for name, member in value.items()}
    if isinstance(value, list | tuple | pd.Index | pd.Series):
        return [json_value(item) for item in value]
    # NumPy's numbers and arrays become Python's.
    return value.tolist() if hasattr(value, "tolist") else value


def camel_case(name: str) -> str:
    """Turn ``time_unit`` into ``timeUnit``."""
    return re.sub(r"_(\w)", lambda match: match[1].upper(), name)


def snake_case(name: str) -> str:
    """Turn ``timeUnit`` or ``time-unit`` into ``time_unit``."""
    return re.sub(r"[A-Z]", lambda match: f"_{match[0].lower()}", name).replace("-", "_")


def zone_of(frame: pd.DataFrame) -> str | None:
    """Return the name of the zone that a frame's dates are in, if they have one and it is not UTC."""
    kinds = [frame.index.dtype, *frame.dtypes]
    zones = {kind.tz for kind in kinds if isinstance(kind, pd.DatetimeTZDtype)}
    names = {getattr(zone, "key", None) or getattr(zone, "zone", None) for zone in zones} - {None, "UTC"}
    return names.pop() if len(names) == 1 else None


def _with_index_as_column(frame: pd.DataFrame) -> pd.DataFrame:
    if any(name is not None and name not in frame for name in frame.index.names):
        return frame.reset_index()
    if isinstance(frame.index, pd.DatetimeIndex) and "time" not in frame:
        return frame.reset_index(names="time")
    return frame.copy(deep=False)


def _iso(dates: "pd.Series[pd.Timestamp]", *, keep_zone_open: bool) -> np.ndarray:
    """Dates with no zone are in UTC, or with ``keep_zone_open`` in the zone that the reading options name."""
    has_zone = dates.dt.tz is not None
    plain = dates.dt.tz_convert("UTC").dt.tz_localize(None) if has_zone else dates
    # This is many times faster than strftime.
    texts = np.datetime_as_string(
        plain.to_numpy("datetime64[us]"), timezone="naive" if keep_zone_open and not has_zone else "UTC"
    )
    return np.where(texts == "NaT", np.array(None), texts)
