"""Runs the command and the page."""

import heapq
import json
import os
import subprocess
import tempfile
import time
from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import Any

from cases import HERE, Case

COMMAND = os.environ.get("PINCHPOINT", str(HERE.parent / "target" / "release" / "pinchpoint"))
Result = dict[str, Any]
Row = dict[str, object]

# Linux counts a parent's memory into its child's peak, so a small process stands between.
MEASURE = """
import resource, subprocess, sys
output = subprocess.run(sys.argv[1:], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, check=True).stdout
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_maxrss / (1024**2 if sys.platform == "darwin" else 1024), usage.ru_utime, output.decode())
"""


def command(*arguments: object) -> Result:
    """Its JSON, with its peak `megabytes`, its `wall_seconds` and its `cpu_seconds`."""
    start = time.perf_counter()
    call = ["python3", "-S", "-c", MEASURE, COMMAND, *map(str, arguments), "--json"]
    megabytes, cpu, output = subprocess.check_output(call, text=True).split(" ", 2)
    wall = time.perf_counter() - start
    return {
        **json.loads(output),
        "megabytes": float(megabytes),
        "wall_seconds": wall,
        "cpu_seconds": float(cpu),
    }


def solve(case: Case, *flags: object, rank: str = "detour", threads: int = 1) -> Result:
    demand = [] if case.is_zoned else ["--demand", case.demand or "uniform"]
    return command(
        "solve",
        case.network,
        *demand,
        "-q",
        case.q,
        "--rank",
        rank,
        "--threads",
        threads,
        "--timings",
        *flags,
    )


def page(kind: str, case: Case, **job: object) -> Result:
    job = {"files": case.files, "q": case.q, **job}
    result: Result = json.loads(subprocess.check_output(["node", HERE / "page.mjs", kind, json.dumps(job)]))
    return result


def search_on_page(case: Case, *flags: object, **job: object) -> Result:
    """The command's question in Chromium. A project file spares it the page's own defaults."""
    with tempfile.TemporaryDirectory() as folder:
        project = Path(folder) / "study.pinchpoint"
        solve(replace(case, q=1), *flags, "--time-limit", 0, "-o", project)
        project.write_text(json.dumps({**json.loads(project.read_text()), "rankings": []}))
        return page("run", Case(project, None, case.q), **job)


def replay(tasks: list[tuple[int, int, float]], workers: int) -> float:
    """Seconds for `workers` to do measured tasks, where each waits for the one it was split from."""
    children = defaultdict(list)
    for number, parent, seconds in tasks:
        children[parent].append((number, seconds))
    ready, now = children[0][::-1], 0.0
    running: list[tuple[float, int]] = []
    while ready or running:
        while ready and len(running) < workers:
            number, seconds = ready.pop()
            heapq.heappush(running, (now + seconds, number))
        now, number = heapq.heappop(running)
        ready += children[number][::-1]
    return now
