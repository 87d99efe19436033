"""Writes lines as a compact GeoJSON file with one feature per row."""

import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

Position = tuple[float, float]
Line = tuple[Mapping[str, object], Sequence[Position]]

EXAMPLES = Path(__file__).resolve().parents[2] / "static" / "examples"


def write(name: str, lines: Iterable[Line], **members: str) -> None:
    """Writes static/examples/NAME.geojson, with `members` at its top level."""

    def text(value: object) -> str:
        return json.dumps(value, ensure_ascii=False, separators=(",", ":"))

    features = [
        text(
            {
                "type": "Feature",
                "properties": properties,
                "geometry": {"type": "LineString", "coordinates": positions},
            }
        )
        for properties, positions in lines
    ]
    opening = text({"type": "FeatureCollection", **members}).removesuffix("}")
    body = ",\n".join(features)
    path = EXAMPLES / f"{name}.geojson"
    path.write_text(f'{opening},"features":[\n{body}\n]}}\n', encoding="utf-8")
    print(f"{path.name}: {len(features)} lines")
