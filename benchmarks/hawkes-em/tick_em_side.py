"""Times tick's HawkesEM on the events in a folder, for a given number of iterations."""

import json
import sys
import time
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from tick.hawkes import HawkesEM


def main(request: dict[str, Any]) -> dict[str, Any]:
    """Return its kernels as [triggered][triggering][bin], and its best time."""
    times = np.fromfile(Path(request["folder"]) / "times.bin")
    marks = np.fromfile(Path(request["folder"]) / "marks.bin", dtype=np.int32)
    events = [times[marks == mark] for mark in range(marks.max() + 1)]
    # Its default start is random. This one is the other side's.
    shares = np.array([len(own) / len(times) for own in events])
    heights = np.ones((len(events), len(events), request["bins"])) * shares[:, None, None] / (2 * request["support"])
    seconds = []
    for _ in range(request["repeats"]):
        learner = HawkesEM(request["support"], kernel_size=request["bins"], max_iter=request["iterations"], tol=0)
        started = time.process_time()
        learner.fit(events, baseline_start=shares * len(times) / (2 * times[-1]), kernel_start=heights.copy())
        seconds.append(time.process_time() - started)
    found = {"baseline": learner.baseline.tolist(), "heights": learner.kernel.tolist()}
    return {"version": f"tick {version('tick')}", "seconds": min(seconds), **found}


if __name__ == "__main__":
    print(json.dumps(main(json.loads(sys.argv[1]))))
