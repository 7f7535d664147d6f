"""An answer's views as a notebook shows them, and as files."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from os import PathLike
from pathlib import Path

from aftershock.engine import Engine
from aftershock.errors import EngineError, InputError
from aftershock.records import Json

_FORMATS = {".csv": "csv", ".tex": "latex", ".html": "html", ".htm": "html", ".svg": "svg"}


@dataclass(frozen=True)
class Figure:
    """A chart, which a notebook draws.

    Attributes:
        svg: The text of its SVG file.
    """

    svg: str

    def save(self, path: str | PathLike[str]) -> None:
        """Write it as an SVG file."""
        Path(path).write_text(self.svg, encoding="utf-8")

    def _repr_svg_(self) -> str:
        return self.svg

    def __repr__(self) -> str:
        return "<aftershock.Figure>"


@dataclass(frozen=True)
class Drawing:
    """The views of one answer, with the engine that renders them."""

    engine: Engine
    title: str
    views: Sequence[Json]
    clock: Json | None

    def render(self, form: str, name: str | None = None) -> str:
        """Return the table or figure with this name, or the first, as csv, latex or svg; or all views as html."""
        request = {"kind": "render", "format": form, "title": self.title, **self._subject()}
        return str(self.engine.request(request if name is None else {**request, "name": name})["value"])

    def save(self, path: str | PathLike[str], name: str | None) -> None:
        """Write a file in the format that its ending names."""
        form = _FORMATS.get(Path(path).suffix.lower())
        if form is None:
            raise InputError(f"{path} must end in one of {', '.join(_FORMATS)}.", "path")
        Path(path).write_text(self.render(form, name), encoding="utf-8", newline="")

    def lead(self) -> str:
        """Return the sentences and the first figure as HTML. With no engine there are none."""
        try:
            shown = self.engine.request({"kind": "display", **self._subject()})["value"]
        except EngineError:
            return ""
        sentences = f'<pre style="white-space: pre-wrap">{escape(shown["text"])}</pre>' if shown["text"] else ""
        return f'{sentences}<div style="overflow-x: auto">{shown.get("figure", "")}</div>'

    def _subject(self) -> Json:
        return {"views": self.views, "clock": self.clock}
