"""The other way to a proof: an integer programme for the worst set of the total ranking, solved by HiGHS.

Shortest routes are a linear programme. Its dual gives each origin a potential at each node, and maximises
trips × potential at their destinations, where no arc lets the potential rise by more than its cost. A binary
for each link lifts that limit. No potential passes the price, so a stranded trip counts as just that.
"""

import math
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from cases import Case
from peer import Peer
from runs import Row, solve
from scipy.optimize import Bounds, LinearConstraint, milp
from scipy.sparse import csr_matrix, hstack, identity, kron, vstack

PATIENCE = 60
"""The seconds after which HiGHS gives up."""


@dataclass(frozen=True)
class Solution:
    is_proven: bool
    seconds: float
    total: float
    upper_bound: float
    variables: int


def worst_total(peer: Peer, q: int, price: float) -> Solution:
    names = list(dict.fromkeys(arc[0] for arc in peer.arcs))
    links = {name: place for place, name in enumerate(names)}
    arcs, origins = len(peer.arcs), len(peer.origins)
    rows = np.arange(arcs)
    costs = np.array([arc[3] for arc in peer.arcs], float)

    def by_arc(values: object, columns: list[int], width: int) -> csr_matrix:
        return csr_matrix((np.broadcast_to(np.asarray(values), arcs), (rows, columns)), (arcs, width))

    heads = by_arc(1.0, [peer.ends[arc[2]] for arc in peer.arcs], peer.size)
    tails = by_arc(1.0, [peer.starts[arc[1]] for arc in peer.arcs], peer.size)
    lifts = by_arc(np.maximum(price - costs, 0), [links[arc[0]] for arc in peer.arcs], len(links))
    rises = hstack([kron(identity(origins), heads - tails), vstack([-lifts] * origins)])
    potentials = origins * peer.size
    is_binary = np.concatenate([np.zeros(potentials), np.ones(len(links))])

    highest = np.full((origins, peer.size), price)
    highest[np.arange(origins), [peer.starts[origin] for origin in peer.origins]] = 0
    trips = np.zeros((origins, peer.size))
    trips[:, : len(peer.ends)] = peer.routed_trips()
    start = time.perf_counter()
    result = milp(
        -np.concatenate([trips.ravel(), np.zeros(len(links))]),
        constraints=[LinearConstraint(rises, ub=np.tile(costs, origins)), LinearConstraint(is_binary, ub=q)],
        integrality=is_binary,
        bounds=Bounds(0, np.concatenate([highest.ravel(), np.ones(len(links))])),
        options={"time_limit": PATIENCE, "mip_rel_gap": 0},
    )
    seconds = time.perf_counter() - start
    closed = [] if result.x is None else [name for name in names if result.x[potentials + links[name]] > 0.5]
    upper_bound = math.inf if result.get("mip_dual_bound") is None else -result.mip_dual_bound
    return Solution(result.status == 0, seconds, peer.total(closed, price), upper_bound, len(is_binary))


def programme(case: Case) -> Iterator[Row]:
    """The worst total by HiGHS and by the search, for each q until HiGHS gives up."""
    peer = Peer(case)
    price = float(math.ceil(2 * peer.longest_trip()))
    for q in range(1, case.q + 1):
        ours = solve(replace(case, q=q), "--top", 1, "--stranded-cost", price, rank="total")
        total = ours["total"]["sets"][0]["total"]
        theirs = worst_total(peer, q, price)
        # Its set is no worse than ours, and its bound no lower. With a proof the two meet.
        slack = 1e-6 * total
        if (
            not theirs.total - slack
            <= total
            <= (theirs.total if theirs.is_proven else theirs.upper_bound) + slack
        ):
            sys.exit(f"{case.name}: at q = {q} the search gives {total}, and the programme {theirs}")
        yield {
            "q": q,
            "Variables": theirs.variables,
            "HiGHS, s": theirs.seconds if theirs.is_proven else f"over {PATIENCE}",
            "Search, s": ours["search_seconds"],
            "Ratio": theirs.seconds / ours["search_seconds"] if theirs.is_proven else "",
        }
        if not theirs.is_proven:
            return
