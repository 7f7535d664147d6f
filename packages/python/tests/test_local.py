"""The child process, and the example notebook."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import aftershock
import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient

EXAMPLES = Path(__file__).parents[3] / "examples"


def test_one_process_serves_every_call_and_is_replaced_when_it_dies(orders):
    with aftershock.Local() as local:
        model = local.fit(orders, "poisson")
        process = local.engine.start()
        before = model.predict()
        assert local.engine.start() is process
        os.kill(process.pid, signal.SIGKILL)
        process.wait()
        pd.testing.assert_frame_equal(model.predict(), before)
        process = local.engine.start()
    assert process.poll() is not None


def test_an_interrupt_ends_the_work_and_loses_no_model(orders):
    stages = []

    def interrupt(share, stage):
        stages.append(stage)
        if "Fitting" in stage:
            os.kill(os.getpid(), signal.SIGINT)

    with aftershock.Local() as local:
        model = local.fit(orders, "poisson")
        process = local.engine.start()
        with pytest.raises(KeyboardInterrupt):
            local.fit(orders, "hhp", epochs=1000, patience=1000, progress=interrupt)
        assert stages[-1].startswith("Fitting hhp")
        assert process.poll() is not None
        assert model.predict()["probability"].sum() == pytest.approx(1)


def test_a_process_that_dies_at_work_raises_an_engine_error(orders):
    with aftershock.Local() as local:
        process = local.engine.start()
        with pytest.raises(aftershock.EngineError, match="ended with the code -9"):
            local.fit(orders, "hhp", epochs=1000, patience=1000, progress=lambda *_: process.kill())


def test_the_process_ends_when_python_is_killed():
    program = "import aftershock, os; print(aftershock.Local().engine.start().pid, flush=True); os._exit(1)"
    child = int(subprocess.run([sys.executable, "-c", program], capture_output=True, check=False).stdout)
    for _ in range(300):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(child)], capture_output=True, text=True, check=False)
        if state.stdout.strip()[:1] in ("", "Z"):
            return
        time.sleep(0.1)
    pytest.fail("The engine outlived its parent.")


def test_messages_name_rows_and_keywords():
    frame = pd.DataFrame({"time": [*range(1, 30), "soon", *range(31, 60)]})
    with pytest.raises(aftershock.InputError, match=r"The frame, row 29: .*skip_bad_rows="):
        aftershock.inspect(frame)
    with pytest.warns(aftershock.AftershockWarning) as caught:
        assert aftershock.inspect(frame, skip_bad_rows=True)["events"] == 58
    assert caught[0].filename == __file__


def test_a_short_history_is_read_as_the_training_frame_was(orders):
    model = aftershock.fit(orders.assign(clerk=["Ann", "Bo"] * 500), "poisson", mark="clerk", sequence="none")
    assert set(model.predict(orders.assign(clerk="Ann").tail(1))["mark"]) == {"Ann", "Bo"}


def test_parts_are_kept(orders):
    parts = {"train": orders[:500], "dev": orders[500:600], "test": orders[600:]}
    assert aftershock.fit(parts, "poisson").json["events"]["test"] == 400


def test_a_plug_in_loads(orders):
    with aftershock.Local(plugins=[EXAMPLES / "plugins/gamma-renewal.mjs"]) as local:
        assert local.fit(orders, "gamma-renewal").parameters["shape"] == pytest.approx(1, abs=0.15)


def test_a_missing_node_is_named_in_one_line(monkeypatch, tmp_path):
    monkeypatch.setenv("AFTERSHOCK_NODE", str(tmp_path / "node"))
    with pytest.raises(aftershock.EngineError, match=r"^Node\.js is missing[^\n]+$"):
        aftershock.Local().list_models()


def test_the_notebook_runs_from_a_frame_to_a_plot_with_no_node_on_the_path(monkeypatch):
    monkeypatch.setenv("PATH", str(Path(sys.executable).parent))
    monkeypatch.delenv("AFTERSHOCK_URL", raising=False)
    notebook = nbformat.read(EXAMPLES / "python/earthquakes.ipynb", as_version=4)
    NotebookClient(notebook, timeout=300, resources={"metadata": {"path": str(EXAMPLES / "python")}}).execute()
    shown = [output.get("data", {}) for cell in notebook.cells for output in cell.get("outputs", [])]
    assert any("<svg" in one.get("text/html", "") and "expect about" in one["text/html"] for one in shown)
    assert any("image/svg+xml" in one for one in shown)
