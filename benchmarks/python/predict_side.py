"""Times local predictions from Python, after the first. It prints a JSON list."""

import json
import statistics
import sys
import time
import warnings

import aftershock
import pandas as pd

CALLS = 50


def main(path: str) -> list[dict[str, object]]:
    """Return a row for each model and length of history."""
    warnings.simplefilter("ignore")
    events = pd.read_csv(path, parse_dates=["time"])
    rows: list[dict[str, object]] = []
    for name in ("hawkes", "hhp"):
        model = aftershock.fit(events, name, progress=False)
        for history in (events.tail(50), events):
            model.predict(history)
            milliseconds = []
            for _ in range(CALLS):
                started = time.perf_counter()
                model.predict(history)
                milliseconds.append(1000 * (time.perf_counter() - started))
            median = statistics.median(milliseconds)
            rows.append({"model": name, "events": len(history), "median": median, "slowest": max(milliseconds)})
    return rows


if __name__ == "__main__":
    print(json.dumps(main(sys.argv[1])))
