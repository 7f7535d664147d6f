import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="module")
def orders() -> pd.DataFrame:
    """A Poisson process of 5 orders a day for 200 days, of which a quarter are large."""
    random = np.random.default_rng(2)
    days = np.sort(random.uniform(0, 200, 1000))
    placed = (pd.Timestamp("2021-01-01", tz="America/Toronto") + pd.to_timedelta(days, unit="D")).round("ms")
    return pd.DataFrame({"placed": placed, "size": random.choice(["small", "large"], len(days), p=[0.75, 0.25])})
