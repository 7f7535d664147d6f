"""An answer's views, which are its sentences, tables and figures as JSON."""

from collections.abc import Iterator, Sequence
from typing import Any

import pandas as pd

from aftershock.frames import dates_of
from aftershock.records import Json


def views_of_kind(views: Sequence[Json], kind: str) -> Iterator[Json]:
    """List the tables or the figures, in reading order."""
    for view in views:
        if view["kind"] == "section":
            yield from views_of_kind(view["views"], kind)
        elif view["kind"] == kind:
            yield view


def frame_of(table: Json) -> pd.DataFrame:
    """Make a frame with the columns of a table's CSV file. Dates are in UTC."""
    types = {
        column[end]: column["type"]
        for column in table["columns"]
        for end in ("key", "toKey")
        if end in column and not column.get("displayOnly")
    }
    return pd.DataFrame({key: _column(table["rows"], key, kind) for key, kind in types.items()})


def _column(rows: Sequence[Json], key: str, kind: str) -> "pd.DatetimeIndex | pd.Series[Any] | list[object]":
    values = [_raw(row.get(key)) for row in rows]
    if kind == "time" and any(isinstance(value, str) for value in values):
        return dates_of(values)
    return values or pd.Series(dtype=object)


def _raw(cell: object) -> object:
    """A cell with a format of its own is an object that holds its value."""
    return cell.get("value") if isinstance(cell, dict) else cell
