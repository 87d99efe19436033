"""The questions that the benchmark asks, from a folder of networks or about generated towns."""

import json
import random
import subprocess
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Case:
    network: Path
    demand: Path | None
    """A trip table, or None for uniform demand."""
    q: int
    values: tuple[float, ...] = ()
    """The known top of the detour ranking, if any."""
    is_zoned: bool = False
    """With no trip table, the command chooses the demand, which on a large network has zones."""

    @property
    def name(self) -> str:
        return self.network.stem.removesuffix("_net")

    @property
    def files(self) -> list[str]:
        return [str(path) for path in (self.network, self.demand) if path]


def town(folder: Path, links: int, lines: bool = False) -> Path:
    path = folder / f"town-{links}{'-lines' if lines else ''}.geojson"
    with path.open("w") as file:
        command = ["node", str(HERE / "town.mjs"), str(links), "lines" if lines else ""]
        subprocess.run(command, stdout=file, check=True)
    return path


def trips(network: Path, zones: int) -> Path:
    """A seeded trip table between some of a generated town's nodes."""
    nodes = sorted({feature["properties"]["from"] for feature in json.loads(network.read_text())["features"]})
    draw = random.Random(1)
    chosen = draw.sample(nodes, zones)
    rows = [f"{a},{b},{draw.randint(1, 20)}\n" for a in chosen for b in chosen if a != b]
    path = network.with_suffix(".csv")
    path.write_text("origin,destination,trips\n" + "".join(rows))
    return path


def generated(folder: Path) -> list[Case]:
    large = town(folder, 10_000)
    return [
        Case(town(folder, 300), None, 3),
        Case(town(folder, 1000), None, 2),
        Case(large, trips(large, 150), 1),
    ]


def in_folder(folder: Path, largest: int) -> list[Case]:
    """With an answers.json, each network's `largest` few q in it. Otherwise every network there, at q = 2."""
    answers = folder / "answers.json"
    if not answers.exists():
        tntp = [
            Case(path, Path(str(path).replace("_net.", "_trips.")), 2) for path in folder.glob("*_net.tntp")
        ]
        return sorted(
            tntp + [Case(path, None, 2) for path in folder.glob("*.geojson")], key=lambda case: case.name
        )
    cases: dict[str, list[Case]] = {}
    for answer in sorted(json.loads(answers.read_text()), key=lambda answer: answer["q"]):
        if answer["rank"] == "detour":
            demand = None if answer["demand"] == "uniform" else folder / answer["demand"]
            case = Case(folder / answer["network"], demand, answer["q"], tuple(answer["values"]))
            cases.setdefault(answer["network"], []).append(case)
    return [case for own in cases.values() for case in own[-largest:]]
