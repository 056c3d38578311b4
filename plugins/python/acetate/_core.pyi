from typing import Callable, Optional, Sequence

version: str
_Layers = Sequence[Sequence[Optional[bytes]]]

class Setting:
    ellipsoid: Optional[tuple[float, float, float]]

class Interpolation:
    def __init__(
        self,
        extensive: Sequence[str],
        intensive: Sequence[str],
        categorical: Sequence[str],
        by_covered_part: bool,
        weights_only: bool,
    ) -> None: ...

class Job:
    parts: int
    interpolation: Optional[Interpolation]
    def choose(self, command: str, rows: Optional[str]) -> None: ...

def overlay(
    layers: _Layers, operation: str, rows: str, setting: Setting
) -> tuple[list[bytes], list[int], bytes, list[tuple[int, int]]]: ...
def interpolate(
    layers: _Layers, columns: Sequence[Sequence[float]], request: Interpolation, setting: Setting
) -> tuple[list[list[Optional[float]]], list[float]]: ...
def check(
    layers: _Layers, setting: Setting
) -> tuple[list[tuple[str, list[int], float, float, float]], list[bytes]]: ...
def clean(layers: _Layers, setting: Setting) -> list[bytes]: ...
def parse(words: Sequence[str]) -> Optional[Job]: ...
def run(job: Job, distribute: Optional[Callable[[Sequence[str]], None]]) -> str: ...
def run_part(task: str, threads: int) -> None: ...
def view(input: str, output: str, colour: str, overwrite: bool) -> None: ...
