"""Uploads a week of earthquakes, fits two models, and asks the better one what comes next.

With the client installed (pip install ./packages/python), and AFTERSHOCK_URL and AFTERSHOCK_TOKEN set:
python examples/python/earthquakes.py
"""

from datetime import timedelta
from pathlib import Path

import pandas as pd
from aftershock import Client

events = pd.read_csv(Path(__file__).parent.parent / "data" / "earthquakes.csv", parse_dates=["time"])

with Client() as client:
    dataset = client.upload(events, client.create_project("Python example"), name="Earthquakes")
    print(f"Uploaded {dataset.events} events.")

    for run in [client.start(dataset, model) for model in ("poisson", "hawkes")]:
        client.wait(run)
    board = client.leaderboard(dataset)
    print(board[["rank", "model", "mean"]])

    best = board["run_id"][0]
    print(client.predict(best)[["mark", "probability", "expected_wait"]])
    print(client.forecast(best, timedelta(days=1), samples=100, by_mark=True)[["mark", "mean", "q0.05", "q0.95"]])
    print(client.change_points(dataset, "poisson")[["time", "rate_before", "rate_after"]])
