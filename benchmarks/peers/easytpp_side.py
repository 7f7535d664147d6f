"""Trains EasyTPP models, and times their epochs and their next-event predictions.

Batches are padded once, before the clock starts, and Adam is PyTorch's fused one: both
are faster than EasyTPP's own runner. Subnormal numbers are flushed, as on the other side.
"""

import gzip
import json
import math
import multiprocessing
import random
import resource
import sys
import time
from importlib.metadata import version
from pathlib import Path
from typing import Any

import easy_tpp.model
import torch
from easy_tpp.config_factory import ModelConfig

Batch = dict[str, torch.Tensor]
Record = dict[str, Any]

# A quick prediction is repeated for this long, and the fastest counts.
PREDICTION_SECONDS = 0.5


def read_part(folder: str, part: str) -> list[Record]:
    with gzip.open(Path(folder) / f"{part}.jsonl.gz", "rt") as lines:
        return [json.loads(line) for line in lines]


def pad(records: list[Record], marks: int) -> Batch:
    length = max(len(record["type_event"]) for record in records)

    def column(name: str, filler: float) -> torch.Tensor:
        return torch.tensor([r[name] + [filler] * (length - len(r[name])) for r in records])

    types = column("type_event", marks)
    later = torch.ones(length, length, dtype=torch.bool).triu(1)
    return {
        "time_seqs": column("time_since_start", 0.0),
        "time_delta_seqs": column("time_since_last_event", 0.0),
        "type_seqs": types,
        "seq_non_pad_mask": types != marks,
        "attention_mask": later[None] | (types == marks)[:, None, :],
    }


def make_batches(records: list[Record], size: int, marks: int) -> list[Batch]:
    return [pad(records[i : i + size], marks) for i in range(0, len(records), size)]


def time_epochs(model: Any, batches: list[Batch], request: Record) -> list[float]:
    optimiser = torch.optim.Adam(model.parameters(), lr=request["learningRate"], fused=request["model"] != "S2P2")
    seconds = []
    for _ in range(request["epochs"]):
        random.shuffle(batches)
        started = time.perf_counter()
        for batch in batches:
            loss, events = model.loglike_loss(**batch)
            optimiser.zero_grad()
            (loss / events).backward()
            optimiser.step()
        seconds.append(time.perf_counter() - started)
    return seconds


def log_likelihood(model: Any, batches: list[Batch]) -> float:
    scores = [model.loglike_loss(**batch) for batch in batches]
    return -float(sum(loss.item() for loss, _ in scores) / sum(events for _, events in scores))


def time_predictions(model: Any, batches: list[Batch]) -> tuple[float, float]:
    """The seconds taken, and the RMSE of the waits."""
    started = time.perf_counter()
    waits = [model.predict_one_step_at_every_event(**batch)[0] for batch in batches]
    seconds = time.perf_counter() - started
    errors = [
        (wait - batch["time_delta_seqs"][:, 1:])[batch["seq_non_pad_mask"][:, 1:]]
        for wait, batch in zip(waits, batches, strict=True)
    ]
    return seconds, math.sqrt(torch.cat(errors).square().mean().item())


def peak_megabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 2**20


def main(request: Record) -> Record:
    torch.set_num_threads(request["threads"])
    torch.set_flush_denormal(True)
    torch.manual_seed(0)
    random.seed(0)
    train, test = read_part(request["data"], "train"), read_part(request["data"], "test")
    marks = train[0]["dim_process"]
    config = ModelConfig(
        num_event_types=marks,
        num_event_types_pad=marks + 1,
        event_pad_index=marks,
        thinning={"num_sample": 1},
        **request["config"],
    )
    log_gaps = torch.tensor([gap for r in train for gap in r["time_since_last_event"][1:] if gap > 0]).log()
    config.set("mean_log_inter_time", log_gaps.mean().item())
    config.set("std_log_inter_time", log_gaps.std().item())
    model = getattr(easy_tpp.model, request["model"])(config)
    epochs = time_epochs(model, make_batches(train, request["batchSize"], marks), request)
    training_peak = peak_megabytes()
    model.eval()
    with torch.no_grad():
        score = log_likelihood(model, make_batches(test, request["batchSize"], marks))
        # Thinning holds hundreds of points for each event, and is fastest in small batches.
        asked = make_batches(test[: request["predicted"]], request["predictionBatchSize"], marks)
        time_predictions(model, asked[:1])
        trials = [time_predictions(model, asked)]
        while sum(seconds for seconds, _ in trials) < PREDICTION_SECONDS:
            trials.append(time_predictions(model, asked))
        seconds, rmse = min(trials)
    return {
        "version": f"EasyTPP {version('easy-tpp')}, PyTorch {version('torch')}",
        "weights": sum(p.numel() * (2 if p.is_complex() else 1) for p in model.parameters() if p.grad is not None),
        "training": {"epochs": epochs, "logLikelihood": score, "peakMegabytes": training_peak},
        "prediction": {"seconds": seconds, "rmse": rmse, "peakMegabytes": peak_megabytes()},
    }


if __name__ == "__main__":
    # Each model gets a process of its own, forked so that the slow imports, an optimiser's among them, happen once.
    torch.optim.Adam([torch.zeros(1)])
    with multiprocessing.get_context("fork").Pool(1, maxtasksperchild=1) as pool:
        print(json.dumps(pool.map(main, json.loads(sys.argv[1]), chunksize=1)))
