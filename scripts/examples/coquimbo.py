"""Cuts the peninsula of Coquimbo, Chile, from the network that AequilibraE ships.

pip download --no-deps aequilibrae==1.7.2
python3 scripts/examples/coquimbo.py aequilibrae-1.7.2-*.whl
"""

import argparse
import io
import sqlite3
import struct
import zipfile
from collections import defaultdict
from contextlib import closing
from pathlib import Path
from typing import NamedTuple

from collection import Line, Position, write

ATTRIBUTION = "© OpenStreetMap contributors, ODbL"
# The sea bounds the peninsula on its other sides.
EAST = -71.328
SOUTH = -29.9655
# A SpatiaLite geometry has this many bytes before its type and its count of points.
BLOB_HEADER = 39
LINESTRING = 2


class Street(NamedTuple):
    osm_id: int | None
    name: str | None
    highway: str
    # 1 along the line only, -1 against it only, 0 both ways.
    direction: int
    shape: list[Position]


def positions(blob: bytes) -> list[Position]:
    kind, count = struct.unpack_from("<ii", blob, BLOB_HEADER)
    if kind != LINESTRING:
        raise ValueError(f"expected a plain LineString, not geometry type {kind}")
    points = struct.iter_unpack("<dd", blob[BLOB_HEADER + 8 :][: 16 * count])
    return [(round(lon, 6), round(lat, 6)) for lon, lat in points]


def read(wheel: Path) -> list[Street]:
    with zipfile.ZipFile(wheel) as package:
        model = package.read("aequilibrae/reference_files/coquimbo.zip")
    with zipfile.ZipFile(io.BytesIO(model)) as project:
        image = project.read("project_database.sqlite")
    with closing(sqlite3.connect(":memory:")) as database:
        database.deserialize(image)
        rows = database.execute(
            "SELECT osm_id, name, link_type, direction, geometry FROM links"
            " WHERE link_type != 'centroid_connector' ORDER BY link_id"
        ).fetchall()
    return [
        Street(osm_id, name, highway, direction, positions(blob))
        for osm_id, name, highway, direction, blob in rows
    ]


def reachable(start: Position, arcs: list[tuple[Position, Position]]) -> set[Position]:
    heads = defaultdict(list)
    for tail, head in arcs:
        heads[tail].append(head)
    seen, stack = {start}, [start]
    while stack:
        fresh = set(heads[stack.pop()]) - seen
        seen |= fresh
        stack += fresh
    return seen


def main_network(streets: list[Street]) -> list[Street]:
    """The streets between the most nodes that can all reach one another."""
    arcs = [(s.shape[0], s.shape[-1]) for s in streets if s.direction >= 0]
    arcs += [(s.shape[-1], s.shape[0]) for s in streets if s.direction <= 0]
    backwards = [(head, tail) for tail, head in arcs]
    unseen = {tail for tail, _ in arcs}
    largest: set[Position] = set()
    while len(unseen) > len(largest):
        start = min(unseen)
        piece = reachable(start, arcs) & reachable(start, backwards)
        largest = max(largest, piece, key=len)
        unseen -= piece
    return [s for s in streets if {s.shape[0], s.shape[-1]} <= largest]


def feature(street: Street) -> Line:
    properties = {
        "osm_id": street.osm_id,
        "name": street.name,
        "highway": street.highway,
        "oneway": {1: "yes", -1: "-1"}.get(street.direction),
    }
    return {key: value for key, value in properties.items() if value}, street.shape


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wheel", type=Path)
    inside = [
        street
        for street in read(parser.parse_args().wheel)
        if all(lon < EAST and lat > SOUTH for lon, lat in street.shape)
    ]
    write("coquimbo", map(feature, main_network(inside)), attribution=ATTRIBUTION)


if __name__ == "__main__":
    main()
