"""Jobs from file to file."""
from __future__ import annotations

import json
import os
from typing import Any, Mapping, Sequence, Union

from . import _core
from ._cluster import run_on_cluster
from ._errors import UsageError

Path = Union[str, "os.PathLike[str]"]
Names = Union[str, Sequence[str]]


def as_list(names: Names) -> list[str]:
    return [names] if isinstance(names, str) else list(names)


def quoted(name: str) -> str:
    return '"' + name.replace('"', '""') + '"'


def interpolation(
    extensive: Names, intensive: Names, categorical: Names, divide_by: str, weights: bool = False
) -> _core.Interpolation:
    if divide_by not in ("whole", "covered"):
        raise UsageError("divide_by is 'whole' or 'covered'")
    return _core.Interpolation(
        as_list(extensive),
        as_list(intensive),
        as_list(categorical),
        divide_by == "covered",
        weights,
    )


def run(
    operation: str,
    inputs: Path | Sequence[Path],
    output: Path = "",
    *,
    layer: str = "",
    overwrite: bool = False,
    rows: str | None = None,
    crs: str = "",
    input_crs: Names = (),
    encoding: Names = (),
    sphere: bool = False,
    oriented: bool = False,
    densify: str | float = "",
    grid: str | float = "",
    tolerance: str | float = "",
    min_area: str | float = "",
    min_width: str | float = "",
    fill_gaps: bool = False,
    max_gap: str | float = "",
    contacts: bool = False,
    borders: bool = False,
    arcs: bool = False,
    threads: int = 0,
    history: bool = True,
    strict: bool = False,
    verify: bool = False,
    fields: Mapping[str, str] | None = None,
    where: str = "",
    columns: Mapping[str, Names] | None = None,
    prefixes: Mapping[str, str] | None = None,
    merge: Mapping[str, str] | None = None,
    dissolve: Names | None = None,
    extensive: Names = (),
    intensive: Names = (),
    categorical: Names = (),
    divide_by: str = "whole",
    weights: bool = False,
    max_memory: str | int = "",
    parts: int = 0,
    work_dir: Path = "",
    scheduler: Any = None,
) -> dict[str, Any]:
    """Does what `acetate OPERATION INPUT... -o OUTPUT` does, and returns its `--json` summary.

    The options are the command line's. Those that it repeats as `KEY=VALUE` are mappings here, such
    as `fields={"people": "a.pop * share(a)"}`.

    With `scheduler`, the job runs in parts on Dask. It is a client, an address, or "local".
    """

    def assignments(mapping: Mapping[str, str] | None) -> list[str]:
        return [f"{key}={value}" for key, value in (mapping or {}).items()]

    def listed(names: Names) -> str:
        return ",".join(map(quoted, as_list(names)))

    job = _core.Job()
    if operation == "dissolve":
        operation, rows, dissolve = "union", rows or "combinations", dissolve or ()
    elif operation == "interpolate":
        operation = "union"
        job.interpolation = interpolation(extensive, intensive, categorical, divide_by, weights)
    elif extensive or intensive or categorical or weights:
        raise UsageError("only interpolate moves columns or writes weights")
    paths = [inputs] if isinstance(inputs, (str, os.PathLike)) else inputs
    settings = dict(
        inputs=[os.fspath(path) for path in paths],
        output=os.fspath(output),
        layer=layer,
        overwrite=overwrite,
        crs=crs,
        input_crs=as_list(input_crs),
        encodings=as_list(encoding),
        sphere=sphere,
        oriented=oriented,
        densify=str(densify or ""),
        grid=str(grid or ""),
        tolerance=str(tolerance or ""),
        min_area=str(min_area or ""),
        min_width=str(min_width or ""),
        fill_gaps=fill_gaps,
        max_gap=str(max_gap or ""),
        contacts=contacts,
        borders=borders,
        arcs=arcs,
        threads=threads,
        max_memory=str(max_memory or ""),
        parts=parts,
        work_dir=os.fspath(work_dir),
        history=history,
        strict=strict,
        verify=verify,
        fields=assignments(fields),
        where=where,
        prefixes=assignments(prefixes),
        columns=assignments({key: listed(names) for key, names in (columns or {}).items()}),
        merges=assignments(merge),
        dissolve=None if dissolve is None else listed(dissolve),
    )
    for name, value in settings.items():
        setattr(job, name, value)
    job.choose(operation, rows)
    if scheduler is not None:
        return run_on_cluster(job, scheduler)
    summary: dict[str, Any] = json.loads(_core.run(job, None))
    return summary


def view(layer: Path, output: Path, *, colour: str = "", overwrite: bool = False) -> None:
    """Draws a layer as an .html page or an .svg picture, as `acetate view` does."""
    _core.view(os.fspath(layer), os.fspath(output), colour, overwrite)
