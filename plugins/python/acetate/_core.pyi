from typing import Optional, Sequence

version: str
_Layers = Sequence[Sequence[Optional[bytes]]]

class Setting:
    def __init__(
        self,
        sphere: bool,
        oriented: bool,
        grid: float,
        ellipsoid: Optional[tuple[float, float, float]],
    ) -> None: ...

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
    interpolation: Optional[Interpolation]

def overlay(
    layers: _Layers, operation: str, rows: str, setting: Setting
) -> tuple[list[bytes], bytes, list[tuple[int, int]]]: ...
def interpolate(
    layers: _Layers, columns: Sequence[Sequence[float]], request: Interpolation, setting: Setting
) -> tuple[list[list[Optional[float]]], list[float]]: ...
def run(job: Job, operation: str, rows: Optional[str]) -> str: ...
