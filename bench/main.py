"""Times Pinchpoint and prints Markdown tables. docs/performance.md explains each column."""

import argparse
import math
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import cases
from cases import Case
from congestion import assign, congested, congestion, congestion_wasm
from integer_programme import programme
from large import city, gap, links, shards
from peer import Peer
from questions import access, findings, protect
from runs import Result, Row, command, page, replay, search_on_page, solve


def check(case: Case, peer: Peer, result: Result) -> None:
    """Ends the run unless the ranking is proven, matches any known one, and SciPy agrees on its top."""
    sets = result["detour"]["sets"]
    pairs = [(found["cost"], value) for found, value in zip(sets, case.values, strict=False)]
    pairs += [(found["cost"], peer.cost(found["links"])) for found in sets[:2]]
    agree = all(math.isclose(a, b, rel_tol=1e-6) for a, b in pairs)
    if not (result["detour"]["proven"] and agree and len(sets) >= len(case.values)):
        sys.exit(f"{case.name}: the answer is wrong or not proven: {pairs}")


def search(case: Case) -> Iterator[Row]:
    """Native search against SciPy."""
    peer = Peer(case)
    sweep, one = peer.sweep_seconds(), solve(case)
    check(case, peer, one)
    seconds, timings = one["search_seconds"], one["detour"]["timings"]
    work = sum(task[2] for task in timings["tasks"])
    yield {
        "q": case.q,
        "Sweep, ms": 1000 * sweep,
        "Detour, s": seconds,
        "Sweeps": seconds / sweep,
        "Worst found, s": timings["worst_found_seconds"],
        "Cut-off, s": solve(case, rank="cutoff")["search_seconds"],
        "2 threads, gain": seconds / solve(case, threads=2)["search_seconds"],
        "16, replayed gain": work / replay(timings["tasks"], 16),
        "Peak, MB": one["megabytes"],
    }


def wasm(case: Case) -> Iterator[Row]:
    """The search in Chromium against the native one."""
    native = solve(case)
    one, two = (search_on_page(case, workers=workers) for workers in (1, 2))
    worst = ",".join(native["detour"]["sets"][0]["links"])
    if not one["worst"] == two["worst"] == worst:
        sys.exit(f"{case.name}: the page found {one['worst']} and {two['worst']}, the command {worst}")
    yield {
        "q": case.q,
        "1 worker, s": one["seconds"],
        "Against native": one["seconds"] / native["search_seconds"],
        "2 workers, gain": one["seconds"] / two["seconds"],
        "Peak per worker, MB": one["bytes"] / 2**20,
    }


def reach(case: Case) -> Iterator[Row]:
    """Raises q on one thread until a minute no longer gives a proof."""
    for q in range(case.q, 31):
        result = solve(replace(case, q=q), "--time-limit", 60)
        ranking = result["detour"]
        yield {
            "q": q,
            "Processor seconds": result["cpu_seconds"],
            "Proven": "yes" if ranking["proven"] else f"no, about {ranking['timings']['progress']:.0%} done",
            "Worst found, s": ranking["timings"]["worst_found_seconds"],
        }
        if not ranking["proven"]:
            return


def growth(case: Case) -> Iterator[Row]:
    """Processor seconds for q = 1 to 4 on one thread, up to a minute each."""
    row: Row = {f"q = {q}": "over 60" for q in range(1, 5)}
    for q in range(1, 5):
        result = solve(replace(case, q=q), "--time-limit", 60)
        if not result["detour"]["proven"]:
            break
        row[f"q = {q}"] = result["cpu_seconds"]
    yield row


def region(case: Case) -> Iterator[Row]:
    """The closed-region method against exhaustive search with the same kernel, side by side."""
    for q in range(1, 4):
        predicted = command("region", case.network, "-q", q)
        with ThreadPoolExecutor() as pool:
            methods = ("exhaustive-matrix", "closed-region")
            runs = [pool.submit(solve, replace(case, q=q), "--method", method) for method in methods]
        plain, closed = (run.result() for run in runs)
        if plain["detour"]["sets"] != closed["detour"]["sets"]:
            sys.exit(f"{case.name}: the two methods differ at q = {q}")
        yield {
            "q": q,
            "Interior": len(predicted["interior"]),
            "Boundary": len(predicted["boundary"]),
            "Predicted gain": predicted["predicted_gain"],
            "Measured gain": plain["cpu_seconds"] / closed["cpu_seconds"],
            "Exhaustive, s": plain["cpu_seconds"],
        }


def drop(case: Case) -> Iterator[Row]:
    """From a drop to the map in Chromium, and the same import natively."""
    native = command("inspect", case.network)
    yield {
        "Links": native["links"],
        "Command, s": native["wall_seconds"],
        "Command, MB": native["megabytes"],
        "Drop to map, s": page("drop", replace(case, q=1))["to_map"],
    }


def proof(case: Case) -> Iterator[Row]:
    """From a drop to a proven detour ranking in Chromium, on all cores."""
    yield {"q": case.q, "Drop to proof, s": page("search", case)["to_proof"]}


def pan(case: Case) -> Iterator[Row]:
    """Frames while the map is dragged, and main-thread tasks during a search."""
    result = page("map", replace(case, q=3))
    yield {
        "Median frame, ms": result["median_frame"],
        "95th percentile, ms": result["slow_frame"],
        "Longest task, ms": result["longest_task"] or "under 50",
    }


TABLES = {
    table.__name__: table
    for table in (
        search,
        wasm,
        findings,
        protect,
        access,
        assign,
        congestion,
        congestion_wasm,
        city,
        links,
        gap,
        shards,
        programme,
        reach,
        growth,
        region,
        drop,
        proof,
        pan,
    )
}


def defaults(table: str, folder: Path) -> list[Case]:
    if table == "growth":
        towns = [cases.town(folder, links) for links in (1000, 10_000)]
        return [Case(town, cases.trips(town, 150), 1) for town in towns]
    if table in ("drop", "pan"):
        sizes = (29_000, 87_000, 290_000) if table == "drop" else (29_000,)
        return [Case(cases.town(folder, links, lines=True), None, 1) for links in sizes]
    if table == "region":
        return [Case(cases.HERE.parent / "static" / "examples" / "three-regions.geojson", None, 1)]
    return cases.generated(folder)


def cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 99.5 else f"{value:#.3g}" if value >= 1 else f"{value:#.2g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


def main() -> None:
    listing = "\n".join(f"  {name:17}{table.__doc__}" for name, table in TABLES.items())
    parser = argparse.ArgumentParser(
        epilog=f"tables:\n{listing}", formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument(
        "networks", nargs="?", type=Path, help="a folder or one file; by default generated towns"
    )
    parser.add_argument("--table", action="append", choices=TABLES, help="by default search and wasm")
    parser.add_argument("--only", default="", help="networks whose name holds one of these words: A,B")
    parser.add_argument("-q", type=int, help="in place of each network's own, which is 2 unless listed")
    parser.add_argument("--largest", type=int, default=1, help="how many of each network's listed q to take")
    flags = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in flags.table or ["search", "wasm"]:
            if name in ("assign", "congestion", "congestion_wasm"):
                chosen = (
                    congested(flags.networks) if flags.networks else parser.error(f"{name} needs TNTP files")
                )
            elif not flags.networks:
                chosen = defaults(name, Path(scratch))
            elif flags.networks.is_dir():
                chosen = cases.in_folder(flags.networks, flags.largest)
            else:
                chosen = [Case(flags.networks, None, 2)]
            chosen = [case for case in chosen if any(word in case.name for word in flags.only.split(","))]
            if flags.q:
                chosen = [replace(case, q=flags.q, values=()) for case in chosen]
            rows = ({"Network": case.name, **row} for case in chosen for row in TABLES[name](case))
            for place, row in enumerate(rows):
                if place == 0:
                    print(f"\n| {' | '.join(row)} |\n|---|{'--:|' * (len(row) - 1)}")
                print(f"| {' | '.join(map(cell, row.values()))} |", flush=True)


if __name__ == "__main__":
    main()
