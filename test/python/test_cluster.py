"""scripts/reproduce through a real Dask scheduler and workers, all on 127.0.0.1."""

import json
import os
import subprocess
import sys
import time

import pytest
from conftest import SIM, tool, tool_command
from study import STUDY, arguments, rows, runs_started, stored


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.processes = []

    def start(self, kind, *options, **environment):
        """Without this package on its path, and in another folder."""
        inherited = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        log = self.folder / f"{kind}-{len(self.processes)}.log"
        with log.open("w") as file:
            self.processes.append(subprocess.Popen(
                [sys.executable, "-m", "dask", kind, "--host=127.0.0.1", "--no-dashboard",
                 "--dashboard-address=127.0.0.1:0", *options],
                cwd=self.folder, stderr=file, env={**inherited, **environment}))
        return log

    def start_scheduler(self):
        file = self.folder / "scheduler.json"
        self.start("scheduler", "--port=0", f"--scheduler-file={file}")
        wait_for(lambda: file.exists() and file.read_text().endswith("}"))
        self.url = json.loads(file.read_text())["address"]

    def add_worker(self, **environment):
        log = self.start("worker", self.url, "--nthreads=1", "--no-nanny",
                         f"--local-directory={self.folder}", **environment)
        wait_for(lambda: "Registered to" in log.read_text())
        return self.processes[-1]


@pytest.fixture
def cluster(tmp_path_factory):
    started = Cluster(tmp_path_factory.mktemp("dask"))
    try:
        started.start_scheduler()
        yield started
    finally:
        for process in started.processes:
            process.kill()
            process.wait()


def test_a_sweep_that_loses_a_worker_gives_the_local_claims(study, tmp_path, wrapped_sim, cluster):
    study.write_text(STUDY.replace("seeds = 2", "seeds = 4"))
    assert tool("reproduce", study, "--sim", SIM, "--out", tmp_path / "local").returncode == 0

    # The doomed worker hangs in its first run.
    sim = wrapped_sim(f'[ -z "$DOOMED" ] || {{ touch {tmp_path}/held; '
                      'while kill -0 $PPID; do sleep 0.1; done; exit 1; }')
    doomed = cluster.add_worker(DOOMED="1")
    cluster.add_worker()
    command = tool_command(*arguments(study, sim, "--scheduler", cluster.url))
    with subprocess.Popen(command) as process:
        try:
            wait_for(lambda: (tmp_path / "held").exists() and stored(tmp_path) >= 2)
            doomed.kill()
            assert process.wait(120) == 0
        finally:
            process.kill()
    assert len(runs_started(tmp_path)) == 16 + 1
    for name in ("claims.csv", "runs.csv"):
        assert (tmp_path / "out" / name).read_text() == (tmp_path / "local" / name).read_text()


def test_a_worker_with_another_build_is_refused(study, tmp_path, wrapped_sim, cluster):
    other = str(wrapped_sim())
    command = arguments(study, SIM, "--scheduler", cluster.url)
    with subprocess.Popen(tool_command(*command), stderr=subprocess.PIPE, text=True) as process:
        try:
            assert any("0 workers so far" in line for line in process.stderr)
            cluster.add_worker(WT_SIM=other)  # one that joins late
            assert "is another build" in process.stderr.read() and process.wait() == 2
        finally:
            process.kill()
    done = tool(*command)
    assert done.returncode == 2 and f"is refused: its {other} is another build" in done.stderr
    assert runs_started(tmp_path) == [] and stored(tmp_path) == 0


def test_a_movement_file_travels_with_its_run(study, tmp_path, cluster):
    cluster.add_worker()
    (tmp_path / "scene.tcl").write_text("".join(
        f"$node_({node}) set X_ {100 * node}\n$node_({node}) set Y_ 0\n" for node in (0, 1)))
    study.write_text(STUDY.replace("duration = 2", 'duration = 2, topology = "manet", '
                                   'movement = "scene.tcl"'))
    done = subprocess.run(tool_command("reproduce", study.name, "--sim", SIM, "--out", "out",
                                       "--scheduler", cluster.url), cwd=tmp_path, timeout=120,
                          env={**os.environ, "PYTHONPATH": os.pathsep.join(sys.path)})
    assert done.returncode == 0
    assert {row["settings.movement"] for row in rows(tmp_path / "out/runs.csv")} == {"scene.tcl"}
