"""Runs the acetate program."""
from __future__ import annotations

import shutil
import subprocess
import threading
from typing import IO, Sequence

from processing.core.ProcessingConfig import ProcessingConfig
from qgis.core import QgsProcessingException, QgsProcessingFeedback

PROGRAM_SETTING = "ACETATE_PROGRAM"
FOUND_FAULTS = 3

# Where each stage starts and ends on the progress bar.
STAGES = {
    "read": (0, 20),
    "sort": (20, 30),
    "sweep": (30, 50),
    "label": (50, 60),
    "round": (60, 65),
    "write": (65, 90),
    "write tables": (90, 100),
}


def find_program() -> str:
    chosen = ProcessingConfig.getSetting(PROGRAM_SETTING) or "acetate"
    program = shutil.which(chosen)
    if program is None:
        raise QgsProcessingException(
            f"The program '{chosen}' was not found. Build it with Acetate's scripts/build, and put "
            "it on PATH or give its path in Settings > Options > Processing > Providers > Acetate."
        )
    return program


def _relay(lines: IO[str], feedback: QgsProcessingFeedback, errors: list[str]) -> None:
    for line in lines:
        message = line.rstrip().removeprefix("acetate: ")
        kind, _, text = message.partition(": ")
        if kind == "progress":
            fraction, _, stage = text.partition(" ")
            start, end = STAGES.get(stage, (100, 100))
            feedback.setProgress(max(feedback.progress(), start + (end - start) * float(fraction)))
        elif kind == "notice":
            feedback.pushWarning(text)
        elif kind == "error":
            errors.append(text)
        else:
            feedback.pushInfo(message)


def run(program: str, arguments: Sequence[str], feedback: QgsProcessingFeedback) -> bool:
    """Returns False if the user cancelled."""
    errors: list[str] = []
    with subprocess.Popen(
        [program, arguments[0], "--progress", *arguments[1:]],
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
    ) as process:
        finished = threading.Event()

        def stop_on_cancel() -> None:
            while not finished.wait(0.02):
                if feedback.isCanceled():
                    process.terminate()  # It clears its drafts away within a second.
                    if not finished.wait(1):
                        process.kill()
                    return

        watcher = threading.Thread(target=stop_on_cancel)
        watcher.start()
        try:
            assert process.stderr is not None
            _relay(process.stderr, feedback, errors)
        finally:
            finished.set()
            watcher.join()
    if feedback.isCanceled():
        return False
    if process.returncode not in (0, FOUND_FAULTS):
        raise QgsProcessingException(
            "\n".join(errors) or f"acetate stopped with status {process.returncode}"
        )
    return True
