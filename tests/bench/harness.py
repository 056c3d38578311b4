"""Runs programs under a time limit, and prints tables of what they took."""
import json
import os
import re
import signal
import statistics
import subprocess
import tempfile
import threading
import time
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = ROOT / "build" / "bin"


@dataclass
class Run:
    seconds: float
    megabytes: float
    stopped: bool
    output: str
    stages: dict = field(default_factory=dict)

    def __str__(self):
        return f"{'>' * self.stopped}{self.seconds:.2f}"

    def over(self, other):
        return f"{'>' * self.stopped}{self.seconds / other.seconds:.1f}"


def measure(command, limit=None, environment=None):
    os.sync()  # What an earlier run left unwritten must not slow this one.
    with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
        start = time.perf_counter()
        process = subprocess.Popen(
            list(map(str, command)),
            stdout=output,
            stderr=errors,
            env=os.environ | (environment or {}),
            start_new_session=True,
        )
        timer = threading.Timer(limit or 1e6, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        timer.cancel()
        process.returncode = status
        output.seek(0)
        errors.seek(0)
        stopped = bool(limit) and seconds >= limit
        if status and not stopped:
            raise RuntimeError(f"{command} failed: {errors.read()[-2000:]}")
        text = output.read()
    stages = {name: float(value) for name, value in re.findall(r"(\w+) ([\d.]+) s\b", text)}
    return Run(seconds, usage.ru_maxrss / 1024, stopped, text, stages)


def acetate(*arguments, output, repeats=3):
    """The median run of several, each to an output that does not exist yet."""
    runs = []
    for _ in range(repeats):
        for old in output.parent.glob(output.stem + "*"):
            old.unlink()
        runs.append(measure([BIN / "acetate", *arguments, "-o", output, "--json"]))
    middle = statistics.median_low(run.seconds for run in runs)
    run = next(run for run in runs if run.seconds == middle)
    run.stages = json.loads(run.output)["seconds"]
    return run


def built(target):
    subprocess.run(
        ["cmake", "--build", ROOT / "build", "--target", target],
        check=True,
        stdout=subprocess.DEVNULL,
    )
    return BIN / target


def table(title, header, rows):
    """Prints Markdown, each row as soon as it is ready."""
    print(f"\n{title}\n\n| {' | '.join(header)} |\n|{'---|' * len(header)}", flush=True)
    for row in rows:
        cells = [f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in row]
        print(f"| {' | '.join(cells)} |", flush=True)
