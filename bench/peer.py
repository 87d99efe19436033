"""SciPy's Dijkstra: the unit of time, and a check of the answers that shares no code with Pinchpoint."""

import csv
import json
import re
import time
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np
from cases import Case
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

Arc = tuple[str, str, str, float]
"""Link id, tail, head and cost."""


def read_arcs(path: Path) -> tuple[list[Arc], set[str]]:
    """The arcs of a TNTP or from/to/cost network, and the nodes that cannot be driven through."""
    text = path.read_text()
    arcs: list[Arc] = []
    if path.suffix == ".tntp":
        head, body = text.split("<END OF METADATA>")
        first_through = int(re.findall(r"<FIRST THRU NODE>\s*(\d+)", head)[0])
        for row in (line.split() for line in body.splitlines() if re.match(r"\s*\d", line)):
            arcs.append(("-".join(sorted(row[:2], key=int)), row[0], row[1], float(row[4])))
        return arcs, {str(node) for node in range(1, first_through)}
    for link in (feature["properties"] for feature in json.loads(text)["features"]):
        ends = str(link["from"]), str(link["to"])
        arcs.append((link["id"], *ends, link["cost"]))
        if not link.get("oneway"):
            arcs.append((link["id"], ends[1], ends[0], link["cost"]))
    return arcs, set()


def read_trips(path: Path) -> list[tuple[str, str, float]]:
    if path.suffix == ".csv":
        with path.open() as file:
            return [(row["origin"], row["destination"], float(row["trips"])) for row in csv.DictReader(file)]
    blocks = re.split(r"Origin\s+(\d+)", path.read_text())
    return [
        (origin, destination, float(trips))
        for origin, block in zip(blocks[1::2], blocks[2::2], strict=True)
        for destination, trips in re.findall(r"(\d+)\s*:\s*([^;\s]+)", block)
    ]


class Peer:
    def __init__(self, case: Case) -> None:
        self.arcs, zones = read_arcs(case.network)
        nodes = list(dict.fromkeys(node for arc in self.arcs for node in arc[1:3]))
        self.ends = {node: index for index, node in enumerate(nodes)}
        # Arcs leave a node that cannot be driven through from a copy of it.
        self.starts = self.ends | {node: len(nodes) + index for index, node in enumerate(sorted(zones))}
        self.size = len(nodes) + len(zones)
        cells = [cell for cell in read_trips(case.demand) if cell[2] > 0] if case.demand else None
        self.origins = nodes if cells is None else list(dict.fromkeys(cell[0] for cell in cells))
        rows = {origin: row for row, origin in enumerate(self.origins)}
        self.trips = np.full((len(rows), len(nodes)), float(cells is None))
        for origin, destination, trips in cells or []:
            self.trips[rows[origin], self.ends[destination]] += trips
        for origin, row in rows.items():
            self.trips[row, self.ends[origin]] = 0

    def sweep(self, closed: Collection[str]) -> tuple[Any, float]:
        """The distances from every origin, and the seconds that they took."""
        costs: dict[tuple[int, int], float] = {}
        for link, tail, head, cost in self.arcs:
            if link not in closed:
                pair = self.starts[tail], self.ends[head]
                costs[pair] = min(cost, costs.get(pair, cost))
        graph = csr_matrix(
            (list(costs.values()), tuple(zip(*costs, strict=True))), (self.size, self.size), float
        )
        origins = [self.starts[origin] for origin in self.origins]
        start = time.perf_counter()
        distances = dijkstra(graph, indices=origins)
        return distances, time.perf_counter() - start

    def sweep_seconds(self) -> float:
        """The best of five."""
        return min(self.sweep([])[1] for _ in range(5))

    def cost(self, closed: Collection[str]) -> float:
        distances = self.sweep(closed)[0][:, : len(self.ends)]
        return float((self.trips * np.where(np.isfinite(distances), distances, 0)).sum())

    def routed_trips(self) -> NDArray[np.float64]:
        """The trips that have a route in the intact network."""
        return np.where(np.isfinite(self.sweep([])[0][:, : len(self.ends)]), self.trips, 0)

    def longest_trip(self) -> float:
        return float(self.sweep([])[0][:, : len(self.ends)][self.routed_trips() > 0].max())

    def total(self, closed: Collection[str], price: float) -> float:
        distances = self.sweep(closed)[0][:, : len(self.ends)]
        return float((self.routed_trips() * np.minimum(distances, price)).sum())
