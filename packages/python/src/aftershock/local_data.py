"""Frames as files that the engine reads."""

import os
from collections.abc import Mapping
from pathlib import Path

import pandas as pd

from aftershock.errors import InputError
from aftershock.frames import csv_of, zone_of
from aftershock.model import Data, Training
from aftershock.records import Dataset, Json

_PARTS = ("train", "dev", "validation", "test")


def path_of(data: Data, spare: Path) -> str:
    """Return the path of the data. A frame is written to a file named after ``spare``, and parts to that folder."""
    if isinstance(data, Dataset):
        raise InputError("A dataset is on a server. Ask the session that aftershock.connect gives.")
    if isinstance(data, pd.DataFrame):
        path = spare.with_suffix(".csv")
        path.write_bytes(csv_of(data))
        return str(path)
    if not isinstance(data, Mapping):
        return os.path.abspath(os.path.expanduser(data))
    spare.mkdir()
    for part, frame in data.items():
        if part not in _PARTS or not isinstance(frame, pd.DataFrame):
            raise InputError(f'Parts are frames under "train", "dev" and "test", and {part!r} is not one.')
        path_of(frame, spare / part)
    return str(spare)


def reading_options(data: Data, training: Training | None) -> Json:
    """Return what a frame itself says of how to read it, and what follows from how its model's events were read.

    A history may be too short for its columns to be told by their content, so the model's choices come first.
    """
    frame = next(iter(data.values()), None) if isinstance(data, Mapping) else data
    if not isinstance(frame, pd.DataFrame):
        return {}
    if training is None or not training.reading:
        return {"timezone": zone} if (zone := zone_of(frame)) else {}
    names = {str(name) for name in (*frame.columns, *frame.index.names) if name is not None}
    header = set(training.reading["header"])
    was_frame = isinstance(training.data, list) and Path(training.data[0]).stem == "frame"
    if was_frame and names == header:
        return dict(training.reading["options"])
    return {role: name for role, name in training.reading["columns"].items() if name in names}
