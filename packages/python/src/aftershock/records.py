"""Things on the server, as they stood when they were read. Wherever one is taken, its id will do."""

from dataclasses import dataclass, field
from typing import Any, ClassVar, Literal

import pandas as pd

Json = dict[str, Any]
Status = Literal["QUEUED", "RUNNING", "SUCCEEDED", "FAILED", "CANCELLED"]


@dataclass(frozen=True)
class Project:
    """A team's folder for datasets and runs."""

    id: str
    name: str


@dataclass(frozen=True)
class Dataset:
    """A dataset at its newest version.

    Attributes:
        project_id: None for a dataset that another team shares.
        time_unit: For dates, the unit of waits, horizons and rates, such as ``day``. None for numbers.
        zone: For dates, the zone of its calendar, such as ``Europe/Rome`` or ``UTC``.
    """

    SELECTION: ClassVar[str] = """id name project { id }
        version { id number eventCount sequenceCount marks { name } clock { unit zone } warnings }"""

    id: str
    name: str
    project_id: str | None
    version: int
    version_id: str
    events: int
    sequences: int
    marks: list[str]
    time_unit: str | None
    zone: str | None = None

    @classmethod
    def from_json(cls, dataset: Json) -> "Dataset":
        """Read the fields of ``SELECTION``."""
        version = dataset["version"]
        return cls(
            id=dataset["id"],
            name=dataset["name"],
            project_id=dataset["project"] and dataset["project"]["id"],
            version=version["number"],
            version_id=version["id"],
            events=version["eventCount"],
            sequences=version["sequenceCount"],
            marks=[mark["name"] for mark in version["marks"]],
            time_unit=version["clock"]["unit"],
            zone=version["clock"]["zone"],
        )


@dataclass(frozen=True)
class Run:
    """One fit of one model.

    Attributes:
        metrics: A row for each metric, with the columns ``validation`` and ``test``. Empty until the run succeeds.
        parameters: The fitted parameters, for models whose parameters have a meaning.
        refit: Whether the model was fitted again to all events after it was scored.
        trained_until: The end of the events that the model learned from: a number, or an ISO 8601 time.
    """

    SELECTION: ClassVar[str] = """id name model seed options status epoch error warnings parameters refit trainedUntil
        metrics { validation { values { name value } } test { values { name value } } }"""

    id: str
    name: str
    model: str
    seed: int
    status: Status
    epoch: int
    error: str | None
    options: Json = field(repr=False)
    parameters: Json | None = field(repr=False)
    metrics: pd.DataFrame = field(repr=False, compare=False)
    refit: bool = field(default=False, repr=False)
    trained_until: float | str | None = field(default=None, repr=False)

    @classmethod
    def from_json(cls, run: Json) -> "Run":
        """Read the fields of ``SELECTION``."""
        parts = {name: part["values"] for name, part in (run["metrics"] or {}).items() if part}
        metrics = pd.DataFrame({name: {one["name"]: one["value"] for one in values} for name, values in parts.items()})
        names = ("id", "name", "model", "seed", "status", "epoch", "error", "options", "parameters", "refit")
        return cls(metrics=metrics, trained_until=run["trainedUntil"], **{name: run[name] for name in names})


def id_of(thing: Project | Dataset | Run | str) -> str:
    """Return a record's id, or the id itself."""
    return thing if isinstance(thing, str) else thing.id
