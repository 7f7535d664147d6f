"""Point-process models for event data. Events go in and answers come out as pandas frames.

The functions here compute on this machine. ``connect`` gives an object with the same functions that asks a server.
"""

from aftershock.client import Client
from aftershock.drawing import Figure
from aftershock.errors import AftershockError, AftershockWarning, ApiError, EngineError, InputError, WorkError
from aftershock.local import Local
from aftershock.model import ByHand, Model
from aftershock.questions import Answer
from aftershock.records import Dataset, Project, Run
from aftershock.remote import Remote
from aftershock.result import Result
from aftershock.session import Session

_local = Local()

analyze = _local.analyze
ask = _local.ask
backtest = _local.backtest
cases = _local.cases
changepoints = _local.changepoints
close = _local.close
compare = _local.compare
evaluate = _local.evaluate
explain = _local.explain
fit = _local.fit
forecast = _local.forecast
inspect = _local.inspect
list_models = _local.list_models
list_options = _local.list_options
list_questions = _local.list_questions
monitor = _local.monitor
predict = _local.predict
sample = _local.sample
simulate = _local.simulate
study = _local.study


def connect(url: str | None = None, token: str | None = None, *, project: Project | str | None = None) -> Remote:
    """Ask the same questions of a server.

    Args:
        url: The server's address. By default ``AFTERSHOCK_URL``.
        token: An API token. By default ``AFTERSHOCK_TOKEN``.
        project: Where uploads, runs and jobs go. By default a project named Python, which is made if need be.
    """
    return Remote(Client(url, token), project, _local.engine)


__all__ = [
    "AftershockError",
    "AftershockWarning",
    "Answer",
    "ApiError",
    "ByHand",
    "Client",
    "Dataset",
    "EngineError",
    "Figure",
    "InputError",
    "Local",
    "Model",
    "Project",
    "Remote",
    "Result",
    "Run",
    "Session",
    "WorkError",
    "analyze",
    "ask",
    "backtest",
    "cases",
    "changepoints",
    "close",
    "compare",
    "connect",
    "evaluate",
    "explain",
    "fit",
    "forecast",
    "inspect",
    "list_models",
    "list_options",
    "list_questions",
    "monitor",
    "predict",
    "sample",
    "simulate",
    "study",
]
