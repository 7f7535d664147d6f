"""The client against the server that AFTERSHOCK_URL and AFTERSHOCK_TOKEN name."""

import socket
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from aftershock import ApiError, Client, Dataset, Project, Run, WorkError

ORIGIN = pd.Timestamp("2020-01-01", tz="UTC")
CHANGE_DAY = 200


@pytest.fixture(scope="module")
def client() -> Iterator[Client]:
    with Client() as opened:
        yield opened


@pytest.fixture(scope="module")
def project(client: Client) -> Project:
    return client.create_project("Python")


@pytest.fixture(scope="module")
def frame() -> pd.DataFrame:
    """One event a day, then four, of which a quarter are large."""
    random = np.random.default_rng(1)
    days = np.sort(np.concatenate([random.uniform(0, CHANGE_DAY, 200), random.uniform(CHANGE_DAY, 300, 400)]))
    times = (ORIGIN + pd.to_timedelta(days, unit="D")).round("s")
    return pd.DataFrame({"time": times, "mark": random.choice(["small", "large"], len(days), p=[0.75, 0.25])})


@pytest.fixture(scope="module")
def dataset(client: Client, project: Project, frame: pd.DataFrame) -> Dataset:
    return client.upload(frame, project, name="Quakes")


@pytest.fixture(scope="module")
def poisson(client: Client, dataset: Dataset) -> Run:
    return client.wait(client.start(dataset, "poisson"))


def rate_of(run: Run) -> float:
    assert run.parameters is not None
    return float(np.sum(run.parameters["rates"]))


def test_dates_come_back_as_they_went(client: Client, dataset: Dataset, frame: pd.DataFrame) -> None:
    assert (dataset.events, dataset.time_unit, sorted(dataset.marks)) == (600, "day", ["large", "small"])
    events = client.events(dataset)
    assert list(events["time"]) == list(frame["time"])
    assert list(events["mark"]) == list(frame["mark"])


def test_numbers_and_awkward_marks_come_back_as_they_went(client: Client, project: Project) -> None:
    marks = ["NA", "None", "=1+1", "-x", 'a "b", c', "two\nlines", "<b>地震</b>", "007"]
    sent = pd.DataFrame({"time": np.sqrt(np.arange(2, 10)), "mark": marks})
    events = client.events(client.upload(sent, project, mark="mark"))
    assert list(events["time"]) == list(sent["time"])
    assert list(events["mark"]) == marks


def test_an_index_of_local_dates_is_read_in_the_named_zone(client: Client, project: Project) -> None:
    sent = pd.DataFrame({"kind": ["a", "b"]}, index=pd.to_datetime(["2021-07-01 12:00", "2021-07-02 12:00"]))
    dataset = client.upload(sent, project, mark="kind", timezone="Asia/Tokyo", time_unit="hour")
    assert dataset.time_unit == "hour"
    assert client.events(dataset)["time"][0] == pd.Timestamp("2021-07-01 03:00", tz="UTC")


def test_parts_may_be_files_or_frames(client: Client, project: Project, tmp_path: Path) -> None:
    (tmp_path / "early.csv").write_text("time\n1\n2\n3\n")
    dataset = client.upload({"train": tmp_path / "early.csv", "test": pd.DataFrame({"time": [4, 5]})}, project)
    assert dataset.events == 5
    found = client.graphql("query($id: ID!) { dataset(id: $id) { version { isSplit } } }", id=dataset.id)
    assert found["dataset"]["version"]["isSplit"]


def test_a_folder_is_one_dataset(client: Client, project: Project, tmp_path: Path) -> None:
    (tmp_path / "2024").mkdir()
    (tmp_path / "2024" / "1.csv").write_text("time\n1\n2\n")
    (tmp_path / "2024" / "2.csv").write_text("time\n3\n")
    with pytest.warns(UserWarning, match="2 files as one table"):
        dataset = client.upload(tmp_path, project)
    assert (dataset.name, dataset.events) == (tmp_path.name, 3)


def test_appending_skips_what_is_there(client: Client, project: Project, frame: pd.DataFrame) -> None:
    dataset = client.append(client.upload(frame[:50], project), frame[40:70])
    assert (dataset.version, dataset.events) == (2, 70)
    assert len(client.events(dataset, version=1)) == 50


def test_a_dataset_is_revised_and_corrected(client: Client, project: Project) -> None:
    sent = pd.DataFrame({"time": pd.date_range("2024-03-01", periods=3), "id": ["a", "b", "c"], "mag": [1.0, 2, 3]})
    dataset = client.upload(sent, project, event_id="id", timezone="Asia/Tokyo")
    events = client.events(client.append(dataset, sent.assign(mag=[1, 2.5, 3])), ids=True)
    assert (list(events["event_id"]), list(events["magnitude"])) == (["a", "b", "c"], [1, 2.5, 3])
    assert client.append(dataset, events).version == 2
    assert client.remove_events(dataset, start=sent["time"][2]).events == 2
    assert client.revert(dataset, to=1).events == 3
    assert client.set_calendar(dataset, timezone="Europe/Rome", keep_local_times=True).zone == "Europe/Rome"


def test_the_leaderboard_ranks_by_the_runs_own_scores(client: Client, dataset: Dataset, poisson: Run) -> None:
    hawkes = client.wait(client.start(dataset, "hawkes"))
    board = client.leaderboard(dataset)
    assert list(board["run_id"]) == [hawkes.id, poisson.id]
    assert list(board["mean"]) == [run.metrics["test"]["logLikelihood"] for run in (hawkes, poisson)]


def test_a_poisson_prediction_has_its_closed_form(client: Client, poisson: Run, frame: pd.DataFrame) -> None:
    predicted = client.predict(poisson, frame[:10], levels=[0.9])
    assert predicted["probability"].sum() == pytest.approx(1)
    assert list(predicted["from"]) == [frame["time"][9]] * 2
    assert list(predicted["expected_wait"]) == pytest.approx([1 / rate_of(poisson)] * 2, rel=1e-3)
    assert list(predicted["q0.9"]) == pytest.approx([np.log(10) / rate_of(poisson)] * 2, rel=1e-3)


def test_a_poisson_forecast_has_its_closed_form(client: Client, poisson: Run) -> None:
    total = client.forecast(poisson, timedelta(weeks=2), samples=400)
    assert total["to"][0] - total["from"][0] == timedelta(weeks=2)
    assert total["mean"][0] == pytest.approx(14 * rate_of(poisson), rel=0.05)
    assert client.forecast(poisson, 14, samples=400, by_mark=True)["mean"].sum() == pytest.approx(total["mean"][0])


def test_a_fit_is_asked_and_its_model_scores_as_it_said(client: Client, dataset: Dataset) -> None:
    fit = client.ask("fit", dataset=dataset, model="poisson", split="80/20")
    scored = client.ask("evaluate", run=fit.result["runId"], part="test")
    for answer in (fit, scored):
        scores = answer.tables["scores"].set_index("metric")["value"]
        assert scores["logLikelihood"] == pytest.approx(fit.result["metrics"]["test"]["logLikelihood"])
    chances = client.ask("predict", run=fit.result["runId"]).tables["next-event"].groupby("sequence")["probability"]
    assert chances.sum().to_numpy() == pytest.approx(1)


def test_samples_come_whole_though_the_job_keeps_part(client: Client, project: Project, frame: pd.DataFrame) -> None:
    x, y = np.random.default_rng(2).normal(size=(2, 100))
    placed = client.upload(frame[:100].assign(x=x, y=y), project, name="Placed")
    drawn = client.ask("sample", run=client.wait(client.start(placed, "kde")), samples=2100)
    assert len(drawn.result["events"]) == 2100
    assert drawn.tables["grid"]["expected_count"].sum() == pytest.approx(1 - drawn.result["expectedOutside"])


def test_the_change_is_found(client: Client, dataset: Dataset) -> None:
    changes = client.change_points(dataset, "poisson", count=1)
    assert abs(changes["time"][0] - ORIGIN - timedelta(days=CHANGE_DAY)) < timedelta(days=5)
    assert changes["rate_after"][0] == pytest.approx(4, rel=0.15)


def test_the_model_file_is_saved(client: Client, poisson: Run, tmp_path: Path) -> None:
    client.download_model(poisson, tmp_path / "model.safetensors")
    assert b"poisson" in (tmp_path / "model.safetensors").read_bytes()


def test_a_key_starts_one_run_and_a_wait_can_end_without_it(client: Client, dataset: Dataset) -> None:
    options = {"epochs": 5000, "patience": 1000}
    first, second = (client.start(dataset, "hhp", options=options, idempotency_key="once") for _ in range(2))
    assert first.id == second.id
    with pytest.raises(TimeoutError):
        client.wait(first, timeout=0)
    client.cancel(first)
    with pytest.raises(WorkError, match="cancelled"):
        client.wait(first)


def test_refusals_carry_their_codes(client: Client, project: Project, dataset: Dataset) -> None:
    with pytest.raises(ApiError, match="epochs") as refused:
        client.start(dataset, "hhp", options={"epochs": -1})
    assert refused.value.code == "BAD_INPUT"
    with pytest.raises(ApiError) as refused:
        Client(token="aft_unknown").dataset(dataset)
    assert refused.value.code == "UNAUTHENTICATED"
    with pytest.raises(WorkError, match="line 3"):
        client.upload(pd.DataFrame({"time": ["1", "soon", "3"]}), project, time="time", time_format="number")


def test_a_silent_address_is_named() -> None:
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{unanswered.getsockname()[1]}"
        with pytest.raises(ApiError, match=url) as refused:
            Client(url, "aft_any").create_project("Nowhere")
    assert refused.value.code == "UNREACHABLE"
