"""A client for an Aftershock server. Events go in and answers come out as pandas frames."""

from aftershock.client import Client
from aftershock.errors import AftershockError, ApiError, WorkError
from aftershock.questions import Answer
from aftershock.records import Dataset, Project, Run

__all__ = ["AftershockError", "Answer", "ApiError", "Client", "Dataset", "Project", "Run", "WorkError"]
