"""Times tick on one task: simulating a Hawkes process, or fitting it by one of three routes.

A likelihood route is first run off the clock, to find how few iterations bring it within TOLERANCE of the maximum.
"""

import json
import resource
import sys
import time
from collections.abc import Callable
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from tick.hawkes import HawkesExpKern, HawkesSumExpKern, ModelHawkesExpKernLogLik, SimuHawkesExpKernels

Record = dict[str, Any]
Vector = NDArray[np.float64]

TOLERANCE = 1e-6  # nats per event
MOST_ITERATIONS = 100
# From its default start or step, the likelihood learner reaches a negative intensity and stops with an error.
FIRST_STEP = 0.01


class Routes:
    """Each route returns the baselines and then the rows of the branching matrix."""

    def __init__(self, request: Record) -> None:
        times = np.fromfile(Path(request["folder"]) / "times.bin")
        marks = np.fromfile(Path(request["folder"]) / "marks.bin", dtype=np.int32)
        count = len(request["baseline"])
        self.events = [times[marks == mark] for mark in range(count)]
        self.decay = float(request["decay"])
        self.threads = int(request["threads"])
        # Half of all events are taken for background, as on the other side.
        rates = [len(own) / request["horizon"] / 2 for own in self.events]
        self.start = np.concatenate([rates, np.full(count * count, 0.5 / count)])

    def learner(self, iterations: int, losses: list[float] | None = None) -> Vector:
        every = iterations if losses is None else 1
        learner = HawkesExpKern(
            self.decay, "likelihood", "none", step=FIRST_STEP, tol=0, max_iter=iterations, record_every=every
        )
        learner._model_obj.n_threads = self.threads
        learner.fit(self.events, start=self.start)
        if losses is not None:
            losses.extend(learner._solver_obj.get_history("obj"))
        return np.asarray(learner.coeffs)

    def scipy(self, iterations: int, losses: list[float] | None = None) -> Vector:
        model = ModelHawkesExpKernLogLik(self.decay, n_threads=self.threads).fit(self.events)
        found = minimize(
            lambda point: (model.loss(point), model.grad(point)),
            self.start,
            jac=True,
            method="L-BFGS-B",
            bounds=[(1e-10, None)] * len(self.start),
            options={"maxiter": iterations, "ftol": 1e-12, "gtol": 0},
            callback=None if losses is None else lambda point: losses.append(model.loss(point)),
        )
        return np.asarray(found.x)

    def least_squares(self) -> Vector:
        """HawkesSumExpKern with one decay, which is several times as fast as HawkesExpKern at this."""
        learner = HawkesSumExpKern([self.decay], penalty="none", tol=1e-8, max_iter=1000)
        learner._model_obj.n_threads = self.threads
        return np.asarray(learner.fit(self.events).coeffs)

    def prepare(self, name: str) -> Callable[[], Vector]:
        if name == "least-squares":
            return self.least_squares
        route = self.learner if name == "learner" else self.scipy
        best: list[float] = []
        self.scipy(MOST_ITERATIONS, best)
        losses: list[float] = []
        route(MOST_ITERATIONS, losses)
        enough = next((step + 1 for step, loss in enumerate(losses) if loss < min(best) + TOLERANCE), MOST_ITERATIONS)
        return lambda: route(enough)


def simulate(request: Record) -> None:
    SimuHawkesExpKernels(
        adjacency=np.array(request["branching"]),
        decays=float(request["decay"]),
        baseline=np.array(request["baseline"]),
        end_time=request["horizon"],
        seed=1,
        verbose=False,
    ).simulate()


def main(request: Record) -> Record:
    work = Routes(request).prepare(request["route"]) if request["task"] == "fit" else lambda: simulate(request)
    seconds = []
    for _ in range(request["repeats"]):
        started = time.perf_counter()
        found = work()
        seconds.append(time.perf_counter() - started)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    answer = {"version": f"tick {version('tick')}", "seconds": min(seconds), "peakMegabytes": peak}
    if found is None:
        return answer
    count = len(request["baseline"])
    estimates = {"baseline": found[:count].tolist(), "branching": found[count:].reshape(count, count).tolist()}
    return {**answer, "estimates": estimates}


if __name__ == "__main__":
    print(json.dumps(main(json.loads(sys.argv[1]))))
