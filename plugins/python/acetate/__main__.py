"""`python3 -m acetate`: the command line's overlays, on a Dask cluster."""
from __future__ import annotations

import argparse
import json
import sys

from . import _core
from ._cluster import run_on_cluster
from ._errors import Error, UsageError


def main() -> int:
    parser = argparse.ArgumentParser(
        "python3 -m acetate",
        usage="%(prog)s [--scheduler ADDRESS] OPERATION INPUT... -o OUTPUT [OPTION...]",
        description="Runs an overlay in parts on a Dask cluster. The options are acetate's.",
        allow_abbrev=False,
    )
    parser.add_argument(
        "--scheduler",
        default="local",
        metavar="ADDRESS",
        help="such as tcp://head:8786 (default: a cluster of this machine's cores)",
    )
    own, arguments = parser.parse_known_args()
    try:
        job = _core.parse([parser.prog, *arguments])
        if job is None:
            return 0
        summary = run_on_cluster(job, own.scheduler)
    except Error as error:
        print(f"acetate: error: {error}", file=sys.stderr)
        return 2 if isinstance(error, UsageError) else 1
    except KeyboardInterrupt:
        print("acetate: error: cancelled", file=sys.stderr)
        return 1
    for notice in summary["notices"]:
        print(f"acetate: notice: {notice}", file=sys.stderr)
    print(f"acetate: wrote {summary['rows']:,} rows to {summary['output']}", file=sys.stderr)
    if "--json" in arguments:
        print(json.dumps(summary, indent=2))
    return 0


if __name__ == "__main__":
    sys.exit(main())
