"""The parts of a job as tasks on Dask, which schedules them and reruns those of a lost worker."""
from __future__ import annotations

import json
from contextlib import ExitStack
from typing import Any, Sequence

from . import _core
from ._errors import UsageError

TASKS_PER_THREAD = 4


def run_part(task: str) -> None:
    _core.run_part(task, 1)


def connect(scheduler: Any, stack: ExitStack) -> Any:
    """Takes a client, a scheduler's address, or "local" for a cluster of this machine's cores."""
    try:
        from distributed import Client, LocalCluster
    except ImportError as error:
        raise UsageError("a cluster needs Dask; install python3-distributed") from error
    if isinstance(scheduler, Client):
        return scheduler
    if scheduler == "local":
        cluster = LocalCluster(threads_per_worker=1, dashboard_address=None)
        return stack.enter_context(Client(stack.enter_context(cluster)))
    try:
        return stack.enter_context(Client(scheduler, set_as_default=False))
    except (OSError, ValueError) as error:
        raise UsageError(f"no scheduler answers at {scheduler}; check its address") from error


def run_on_cluster(job: _core.Job, scheduler: Any) -> dict[str, Any]:
    """Reading, joining and writing happen in this process."""
    with ExitStack() as stack:
        client = connect(scheduler, stack)
        job.parts = job.parts or TASKS_PER_THREAD * max(1, sum(client.nthreads().values()))

        def distribute(tasks: Sequence[str]) -> None:
            # Not pure: that a task was done once does not mean that its file is still there.
            futures = client.map(run_part, tasks, pure=False, retries=2)
            try:
                client.gather(futures)
            except BaseException:
                client.cancel(futures)
                raise

        summary: dict[str, Any] = json.loads(_core.run(job, distribute))
    return summary
