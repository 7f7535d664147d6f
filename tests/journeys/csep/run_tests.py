"""Loads the exported forecasts in a folder with pyCSEP, runs its tests, and writes pycsep.json."""

import json
import sys
from pathlib import Path

import csep
from csep.core import catalog_evaluations, poisson_evaluations

folder = Path(sys.argv[1])
grid = csep.load_gridded_forecast(str(folder / "grid.dat"))
forecast = csep.load_catalog_forecast(str(folder / "catalogues.csv"), region=grid.region)
observed = csep.load_catalog(str(folder / "observed.csv"), region=grid.region)

results = {
    "number": catalog_evaluations.number_test(forecast, observed),
    "magnitude": catalog_evaluations.magnitude_test(forecast, observed),
    "spatial": catalog_evaluations.spatial_test(forecast, observed),
}
tests = {
    name: {
        "statistic": float(result.observed_statistic),
        "shareAtLeast": float(result.quantile[0]),
        "shareAtMost": float(result.quantile[1]),
    }
    for name, result in results.items()
}
likelihood = poisson_evaluations.likelihood_test(grid, observed, num_simulations=10, seed=1)
summary = {
    "tests": tests,
    "catalogues": forecast.n_cat,
    "catalogueMean": float(forecast.expected_rates.sum()),
    "gridTotal": float(grid.sum()),
    "gridLogLikelihood": float(likelihood.observed_statistic),
    "busiestCells": [int(rates.spatial_counts().argmax()) for rates in (grid, forecast.expected_rates)],
}
(folder / "pycsep.json").write_text(json.dumps(summary))
