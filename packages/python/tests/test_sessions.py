"""One API, on this machine and on the server that AFTERSHOCK_URL and AFTERSHOCK_TOKEN name."""

import pickle
from xml.etree import ElementTree

import aftershock
import numpy as np
import pandas as pd
import pytest

READ = {"time": "placed", "mark": "size", "time_unit": "day"}


@pytest.fixture(scope="module", params=["local", "remote"])
def session(request):
    return aftershock if request.param == "local" else aftershock.connect()


@pytest.fixture(scope="module")
def model(session, orders):
    return session.fit(orders, "poisson", **READ)


def test_a_poisson_model_predicts_its_own_shares_and_rate(session, model, orders):
    predicted = session.predict(model, orders.tail(40)).set_index("mark")
    trained = orders.head(700)
    assert predicted["probability"]["large"] == pytest.approx((trained["size"] == "large").mean(), abs=0.005)
    assert predicted.attrs["time_unit"] == "day"
    assert model.metrics.loc["rmse", "test"] == pytest.approx(0.2, rel=0.2)


def test_a_forecast_is_a_frame_of_local_days(session, model):
    days = model.forecast(horizon=pd.Timedelta(days=4), by="day", seed=1)
    assert isinstance(days, pd.DataFrame)
    assert days["mean"].sum() == pytest.approx(20, rel=0.1)
    assert (days["from"].dt.tz_convert("America/Toronto").dt.hour[1:] == 0).all()
    assert days.json["forecasts"][0]["count"]["mean"] == pytest.approx(days["mean"].sum())
    assert type(days.head()) is pd.DataFrame
    pd.testing.assert_frame_equal(pickle.loads(pickle.dumps(days)), pd.DataFrame(days))


def test_a_result_draws_itself_and_keeps_text_as_text(session, orders, tmp_path):
    marked = orders.assign(size=orders["size"].replace("large", "<script>large & 100%"))
    result = session.forecast(marked, horizon="7d", **READ)
    page = result._repr_html_()
    assert "<svg" in page
    assert "<script>" not in page
    assert ElementTree.fromstring(result.figure().svg).tag.endswith("svg")
    result.save(tmp_path / "week.tex", "forecast")
    assert r"\& 100\%" in (tmp_path / "week.tex").read_text()


def test_a_named_process_is_simulated_at_its_rate(session):
    events = session.simulate(process="poisson", parameters={"rates": [4], "marks": 1}, horizon=500)
    assert len(events) == pytest.approx(2000, abs=150)
    assert events["time"].is_monotonic_increasing


def test_a_saved_model_answers_on_this_machine(model, orders, tmp_path):
    model.save(tmp_path / "model.safetensors")
    again = aftershock.predict(tmp_path / "model.safetensors", orders, **READ)
    pd.testing.assert_series_equal(again["probability"], model.predict()["probability"])


@pytest.mark.parametrize(
    ("ask", "message"),
    [
        (lambda session, orders: session.fit(orders, "hawks"), 'Did you mean "hawkes"'),
        (lambda session, orders: session.fit(orders, "hhp", epoch=2), 'Did you mean "epochs"'),
        (lambda session, orders: session.forecast(orders, horizn=2), 'Did you mean "horizon"'),
        (lambda session, orders: session.forecast(orders, time="sent", horizon=2), 'no column "sent"'),
        (lambda session, orders: session.predict(orders), "fitted model"),
        (lambda session, orders: session.forecast(7, horizon=2), "was given a"),
    ],
)
def test_bad_input_raises_an_input_error(session, orders, ask, message):
    with pytest.raises(aftershock.InputError, match=message):
        ask(session, orders)


def test_both_give_the_same_numbers(orders):
    here, there = (one.forecast(orders, horizon="7d", seed=3, **READ) for one in (aftershock, aftershock.connect()))
    pd.testing.assert_frame_equal(pd.DataFrame(here), pd.DataFrame(there))


def test_parameters_by_hand_give_their_closed_form_scores(session, orders):
    process = aftershock.ByHand("poisson", rates=[5])
    scores = session.evaluate(process, orders[["placed"]], by_event=True, time_unit="day")
    gaps = scores["time"].diff().dt.total_seconds()[1:] / 86400
    assert np.allclose(scores["log_likelihood"][1:], np.log(5) - 5 * gaps, atol=1e-5)


def test_a_frame_of_scores_is_compared_event_by_event(session, model, orders):
    scores = model.evaluate(by_event=True)[["sequence", "index", "time", "mark", "log_likelihood"]]
    worse = scores.assign(log_likelihood=scores["log_likelihood"] - 0.25)
    assert session.compare(model, scores=worse).json["difference"] == pytest.approx(0.25)
    with pytest.raises(aftershock.AftershockError, match="event"):
        session.compare(model, scores=worse[1:])


def test_a_study_of_two_frames_has_the_scores_of_single_fits(session, model, orders):
    table = session.study({"all": orders, "early": orders[:400]}, ["poisson", "renewal"], seeds=1, **READ)
    scores = {(row["data"], row["model"]): row["metrics"]["logLikelihood"]["mean"] for row in table.json["rows"]}
    assert len(scores) == len(table) == 4
    assert scores["all", "poisson"] == pytest.approx(model.metrics.loc["logLikelihood", "test"])
    assert r"\begin{tabular}" in table.latex()


def test_a_frame_of_covariates_gives_its_rate_ratio(session, orders):
    days = pd.date_range("2021-01-01", periods=210, tz="America/Toronto")
    sale = pd.DataFrame({"time": days, "sale": np.arange(210) % 2})
    on_sale = (orders["placed"].dt.dayofyear - 1) % 2 == 1
    thinned = orders[on_sale | (np.random.default_rng(3).uniform(size=len(orders)) < 0.5)]
    [effect] = session.fit(thinned, "poisson", covariates=sale, **READ).parameters["effects"]
    assert effect["interval"][0] < 2 < effect["interval"][1]


def test_the_next_events_are_the_main_table(model):
    following = model.forecast(events=3)
    assert len(following) == 3
    assert following["time"].is_monotonic_increasing
