"""Progress on standard error, or to a function of the caller's."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NoReturn

from tqdm import tqdm

OnProgress = Callable[[float, str], None]
"""Takes the share that is done, from 0 to 1, and what is being done."""

Progress = bool | OnProgress

_QUIET_SECONDS = 1


@contextmanager
def following(progress: Progress) -> Iterator[OnProgress]:
    """Give the function to report to. For True it draws a bar, once the work has taken a second."""
    if not isinstance(progress, bool):
        yield progress
        return
    bar: tqdm[NoReturn] | None = None

    def show(share: float, stage: str) -> None:
        nonlocal bar
        if not progress:
            return
        if bar is None:
            layout = "{percentage:3.0f}%|{bar:20}| {elapsed} {desc}"
            bar = tqdm(total=1, delay=_QUIET_SECONDS, miniters=0, leave=False, bar_format=layout)
        bar.set_description_str(stage, refresh=False)
        bar.update(min(share, 1) - bar.n)

    try:
        yield show
    finally:
        if bar is not None:
            bar.close()
