"""Generates a network with the sizes of Figure 1 in Krygin and Kupriyanov (2023).

Three regions of 48, 45 and 34 nodes are joined by four links: 229 links in all.
No two links cross, and a link's cost is its length in metres.

    python3 scripts/examples/three_regions.py
"""

import math
import random
from itertools import combinations, product
from typing import NamedTuple

from collection import Line, Position, write

Link = tuple[int, int]


class Region(NamedTuple):
    name: str
    centre: Position
    nodes: int
    links: int


REGIONS = [
    Region("West", (0, 0), 48, 82),
    Region("North", (5300, 3100), 45, 83),
    Region("South", (5500, -2700), 34, 60),
]
# The regions that each of the four joining links runs between.
JOINS = [(0, 1), (0, 1), (0, 2), (1, 2)]
SEED = 2023
# The least distance between two nodes, in metres.
SPACING = 430
METRES_PER_DEGREE = 111_000


def scatter(region: Region, rng: random.Random) -> list[Position]:
    """Nodes at random in a disc, no two closer than SPACING."""
    radius = 0.72 * SPACING * math.sqrt(region.nodes)
    points: list[Position] = []
    while len(points) < region.nodes:
        x, y = (centre + radius * (2 * rng.random() - 1) for centre in region.centre)
        is_clear = all(math.dist((x, y), other) >= SPACING for other in points)
        if is_clear and math.dist((x, y), region.centre) <= radius:
            points.append((x, y))
    return sorted(points)


def is_direct(link: Link, points: list[Position]) -> bool:
    """Whether the circle across `link` is empty. Such Gabriel links never cross."""
    a, b = (points[node] for node in link)
    middle = ((a[0] + b[0]) / 2, (a[1] + b[1]) / 2)
    others = (point for point in points if point not in (a, b))
    return all(math.dist(point, middle) > math.dist(a, b) / 2 for point in others)


def length(link: Link, points: list[Position]) -> float:
    return math.dist(points[link[0]], points[link[1]])


def streets(nodes: range, count: int, points: list[Position]) -> list[Link]:
    """A shortest spanning tree of `nodes`, and the shortest other links up to `count`."""
    piece = {node: node for node in nodes}
    tree: list[Link] = []
    spare: list[Link] = []
    direct = [link for link in combinations(nodes, 2) if is_direct(link, points)]
    for a, b in sorted(direct, key=lambda link: length(link, points)):
        kept, lost = piece[a], piece[b]
        (spare if kept == lost else tree).append((a, b))
        piece = {node: kept if root == lost else root for node, root in piece.items()}
    if len(tree) + len(spare) < count:
        raise ValueError("too few links fit without crossing; try another seed")
    return sorted((tree + spare)[:count])


def feature(link: Link, name: str, points: list[Position]) -> Line:
    start, end = (node + 1 for node in link)
    ends = [points[node] for node in link]
    properties = {
        "id": f"{start}-{end}",
        "from": start,
        "to": end,
        "cost": round(length(link, points)),
        "name": name,
    }
    degrees = [(x / METRES_PER_DEGREE, y / METRES_PER_DEGREE) for x, y in ends]
    return properties, [(round(x, 5), round(y, 5)) for x, y in degrees]


def main() -> None:
    rng = random.Random(SEED)
    points: list[Position] = []
    members: list[range] = []
    for region in REGIONS:
        members.append(range(len(points), len(points) + region.nodes))
        points += scatter(region, rng)

    lines = [
        feature(link, f"{region.name} street {number}", points)
        for region, nodes in zip(REGIONS, members, strict=True)
        for number, link in enumerate(streets(nodes, region.links, points), 1)
    ]
    gates: list[Position] = []
    for number, (one, other) in enumerate(JOINS, 1):
        free = [
            [
                node
                for node in members[side]
                if all(math.dist(points[node], gate) > 2 * SPACING for gate in gates)
            ]
            for side in (one, other)
        ]
        link = min(product(free[0], free[1]), key=lambda link: length(link, points))
        gates += [points[node] for node in link]
        name = f"{REGIONS[one].name}–{REGIONS[other].name} road {number}"
        lines.append(feature(link, name, points))
    write("three-regions", lines)


if __name__ == "__main__":
    main()
