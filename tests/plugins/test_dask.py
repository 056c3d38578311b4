"""Jobs on a real scheduler and real worker processes, on the loopback interface."""
import json
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import acetate
import pytest
from distributed import Client
from layers import BUILD
from patchwork import assert_same_result, patchwork

ENVIRONMENT = os.environ | {"PYTHONPATH": str(BUILD / "python"), "PYTHONDONTWRITEBYTECODE": "1"}


@pytest.fixture
def cluster():
    """Yields a client, and the processes of its two workers."""

    def start(program, *options):
        shared = ["--host", "127.0.0.1", "--no-dashboard", "--scheduler-file", "scheduler.json"]
        return subprocess.Popen(
            [sys.executable, "-m", f"distributed.cli.{program}", *shared, *options],
            env=ENVIRONMENT,
            stderr=subprocess.DEVNULL,
        )

    local = ["--dashboard-address", "127.0.0.1:0"]
    scheduler = start("dask_scheduler", "--port", "0", *local)
    worker = ["--nthreads", "1", "--no-nanny", "--local-directory", ".", *local]
    workers = [start("dask_worker", *worker) for _ in range(2)]
    try:
        while not Path("scheduler.json").exists():
            assert scheduler.poll() is None
            time.sleep(0.05)
        with Client(scheduler_file="scheduler.json") as client:
            client.wait_for_workers(2, timeout=120)
            yield client, workers
    finally:
        for process in [scheduler, *workers]:
            process.kill()
            process.wait()


def writes_a_part(process):
    try:
        files = [os.readlink(link) for link in Path(f"/proc/{process.pid}/fd").iterdir()]
    except FileNotFoundError:
        return False
    return any(name.endswith(".draft") for name in files)


def test_a_worker_is_killed_amid_a_part(cluster):
    client, workers = cluster
    inputs = patchwork(5, features=60)
    acetate.run("union", inputs, "whole.gpkg", layer="out")
    with ThreadPoolExecutor() as pool:
        address = client.scheduler.address
        job = pool.submit(acetate.run, "union", inputs, "out.gpkg", parts=40, scheduler=address)
        while not (list(Path().glob(".*.parts/*/[0-9]")) and writes_a_part(workers[0])):
            assert not job.done(), job.result()
        workers[0].kill()
        assert job.result(timeout=120)["parts"]["count"] == 40
    assert len(client.nthreads()) == 1
    assert_same_result("out.gpkg", "whole.gpkg")
    assert not list(Path().glob(".*.parts"))

    with pytest.raises(acetate.UsageError, match="--tolerance"):
        acetate.run("union", inputs, "x.gpkg", tolerance=1, scheduler=client)


def test_the_command_starts_a_local_cluster():
    inputs = patchwork(6, sphere=True)
    acetate.run("identity", inputs, "whole.gpkg", layer="out", sphere=True)
    done = subprocess.run(
        [sys.executable, "-m", "acetate", "identity", *inputs, "-oout.gpkg", "--sphere", "--json"],
        env=ENVIRONMENT,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert done.returncode == 0, done.stderr
    assert json.loads(done.stdout)["parts"]["count"] >= 4
    assert_same_result("out.gpkg", "whole.gpkg")
