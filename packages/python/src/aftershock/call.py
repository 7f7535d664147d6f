"""A call's arguments, sorted by what the question takes."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

import pandas as pd

from aftershock.errors import InputError
from aftershock.frames import camel_case, csv_of, snake_case
from aftershock.model import ByHand, Data, Model, Subject
from aftershock.progress import Progress
from aftershock.records import Dataset, Json, Run

ModelSource = Model | ByHand | Run | str | os.PathLike[str]


@dataclass(frozen=True)
class Call:
    """One question with its subjects. The names in ``input`` and ``read`` are those of JSON.

    Attributes:
        read: How to read the data.
        data_names: For a study, what its tables call each of ``data``.
        local: For a study on this machine, its ``jobs`` and its ``checkpoint``.
    """

    question: str
    models: list[ModelSource]
    data: list[Data]
    input: Json = field(default_factory=dict)
    read: Json = field(default_factory=dict)
    seed: int = 0
    progress: Progress = True
    data_names: Sequence[str] = ()
    local: Json = field(default_factory=dict)


def sort_call(description: Json, name: str, subjects: Sequence[Subject], options: Mapping[str, object]) -> Call:
    """Sort a call's arguments. ``description`` holds the ``questions`` and ``readOptionFields`` that are known."""
    questions = {question["name"]: question for question in description["questions"]}
    question = questions.get(camel_case(name.replace("-", "_")))
    if question is None:
        raise InputError(f'There is no question "{name}". There are {", ".join(map(snake_case, questions))}.')
    given = {camel_case(key): value for key, value in options.items() if value is not None}
    seed = given.pop("seed", 0)
    if isinstance(seed, bool) or not hasattr(seed, "__index__") or seed.__index__() < 0:
        raise InputError(f"seed must be a whole number that is not negative, and is {seed!r}.", "seed")
    progress = given.pop("progress", True)
    if not (isinstance(progress, bool) or callable(progress)):
        raise InputError("progress must be True, False or a function of a share and a stage.", "progress")
    models, data = _split_subjects(question, subjects)
    inputs, read = _split_options(description, question, given)
    return Call(question["name"], models, data, inputs, read, seed.__index__(), progress)


def _split_subjects(question: Json, subjects: Sequence[Subject]) -> tuple[list[ModelSource], list[Data]]:
    """Models come first, as on the command line."""
    name = snake_case(question["name"])
    models: list[ModelSource] = []
    data: list[Data] = []
    for index, subject in enumerate(subjects):
        is_path = isinstance(subject, str | os.PathLike)
        has_room = not data and index < question["mostModels"]
        is_model_path = is_path and has_room and (index < len(subjects) - 1 or index < question["leastModels"])
        if isinstance(subject, Model | ByHand | Run):
            if not has_room:
                most = question["mostModels"]
                raise InputError(f"{name} takes {most or 'no'} fitted model{'' if most == 1 else 's'} before its data.")
            models.append(subject)
        elif isinstance(subject, str | os.PathLike) and (is_model_path or (has_room and not question["readsEvents"])):
            models.append(subject)
        elif isinstance(subject, pd.Series | pd.DatetimeIndex):
            data.append(pd.DataFrame({"time": subject.array}))
        elif isinstance(subject, pd.DataFrame | Mapping | Dataset | str | os.PathLike):
            data.append(subject)
        else:
            raise InputError(f"{name} takes models, frames and paths, and was given a {type(subject).__name__}.")
    if len(models) < question["leastModels"]:
        raise InputError(f"{name} needs {question['leastModels']} fitted model(s) before its data.")
    if data and not question["readsEvents"]:
        raise InputError(f"{name} reads no data.")
    return models, data


def _split_options(description: Json, question: Json, given: Json) -> tuple[Json, Json]:
    """A name is the question's own, or else a reading option. A fit takes any other as an option of its model."""
    own = {member["name"] for member in question["inputs"]}
    reading = {member["name"] for member in description["readOptionFields"]} | {"covariates"}
    reading = reading if question["readsEvents"] else set()
    read = {camel_case(name): value for name, value in given.pop("read", {}).items()}
    inputs: Json = {}
    settings: Json = {}
    for name, value in given.items():
        if name in own:
            # A table, such as another program's scores, is given as the text of its CSV file.
            inputs[name] = csv_of(value).decode() if isinstance(value, pd.DataFrame) else value
        elif name in reading:
            read[name] = value
        elif question["name"] == "fit":
            settings[name] = value
        else:
            raise _unknown_option(question["name"], name, own, reading)
    for name in read.keys() - reading:
        raise _unknown_option("read", name, reading, set())
    if settings:
        inputs["options"] = {**inputs.get("options", {}), **settings}
    return inputs, read


def _unknown_option(owner: str, name: str, own: set[str], others: set[str]) -> InputError:
    near = get_close_matches(name, own | others, n=1)
    advice = f'Did you mean "{snake_case(near[0])}"?' if near else f"It has {', '.join(sorted(map(snake_case, own)))}."
    return InputError(f'{snake_case(owner)} has no option "{snake_case(name)}". {advice}', snake_case(name))
