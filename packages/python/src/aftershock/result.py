"""An answer as a frame."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from typing import Any, ClassVar

import pandas as pd

from aftershock.drawing import Drawing, Figure
from aftershock.errors import InputError
from aftershock.records import Json
from aftershock.views import frame_of, views_of_kind


@dataclass(frozen=True)
class Reply:
    """All that a question gave, here or on a server.

    Attributes:
        files: For each file that it made, a function that gives its bytes.
    """

    json: Json
    drawing: Drawing
    files: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)

    def table(self, name: str) -> pd.DataFrame:
        """Make a frame of the table with this name."""
        frame = frame_of(next(one for one in views_of_kind(self.drawing.views, "table") if one["id"] == name))
        frame.attrs["time_unit"] = self.json.get("timeUnit")
        return frame

    def table_names(self) -> list[str]:
        """List the tables, in reading order."""
        return [table["id"] for table in views_of_kind(self.drawing.views, "table")]


class Result(pd.DataFrame):
    """An answer's main table, which also holds the rest of the answer. What is derived from it is a plain frame.

    A notebook shows its sentences and its first figure above the table. Dates are in UTC, and waits and rates are in
    the unit that ``attrs["time_unit"]`` names.
    """

    _metadata: ClassVar[list[str]] = []
    _reply: Reply

    @classmethod
    def of(cls, frame: pd.DataFrame, reply: Reply) -> "Result":
        """Join a table to the answer that it belongs to."""
        result = cls(frame)
        result.attrs["time_unit"] = reply.json.get("timeUnit")
        object.__setattr__(result, "_reply", reply)
        return result

    @property
    def json(self) -> Json:
        """What the command of the same name prints with ``--json``."""
        return self._reply.json

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        """Every table, by name."""
        return {name: self._reply.table(name) for name in self._reply.table_names()}

    @property
    def figures(self) -> list[str]:
        """The names that ``figure`` takes."""
        return [figure["id"] for figure in views_of_kind(self._reply.drawing.views, "figure")]

    def figure(self, name: str | None = None) -> Figure:
        """Draw a figure, by default the first."""
        return Figure(self._reply.drawing.render("svg", name))

    def latex(self, name: str | None = None) -> str:
        """Set a table for a paper, by default the first."""
        return self._reply.drawing.render("latex", name)

    def save(self, path: str | PathLike[str], name: str | None = None) -> None:
        """Write a table as ``.csv`` or ``.tex``, a figure as ``.svg``, or the whole answer as ``.html``."""
        self._reply.drawing.save(path, name)

    def file(self, name: str) -> bytes:
        """Return one of the files that the question made beside its result."""
        if name not in self._reply.files:
            known = ", ".join(self._reply.files) or "none"
            raise InputError(f'The answer has no file "{name}". It has {known}.', "name")
        return self._reply.files[name]()

    def _repr_html_(self) -> str:
        table = pd.DataFrame(self)._repr_html_()  # type: ignore[operator]
        return f"{self._reply.drawing.lead()}{table or ''}"

    def __reduce_ex__(self, protocol: Any) -> Any:
        """A process cannot be pickled, so only the table is."""
        return pd.DataFrame, (pd.DataFrame(self),)
