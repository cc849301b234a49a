"""Directions with the paths that they describe, in the SAIL corpus's XML."""

import re
from dataclasses import dataclass
from pathlib import Path

from ...errors import ProcflowError
from ..map_files import located, parse_xml, read_file, read_plan
from ..plan import Plan, Pose

SENTENCES, PARAGRAPHS = "SingleSentence.xml", "Paragraph.xml"


@dataclass(frozen=True)
class Walk:
    """Where a heading is unknown, `starts` or `ends` holds all four poses."""

    text: str
    map_name: str
    plan: Plan
    starts: list[Pose]
    ends: list[Pose]
    path: list[Pose]  # the poses whose heading is known


def read_walks(folder: Path, file: str = SENTENCES) -> list[Walk]:
    """An example whose `map` is Grid lies in maps/map-grid.xml, or in maps/grid.json."""
    plans = {
        path.stem.lower().removeprefix("map-"): read_plan(path)
        for path in sorted(folder.glob("maps/*"))
        if path.suffix in (".xml", ".json")
    }
    with located(folder / file):
        examples = list(parse_xml(read_file(folder / file)).iter("example"))
    walks = []
    for number, example in enumerate(examples, 1):
        with located(f"{folder / file}, example {example.get('id', number)}"):
            name = example.get("map", "").lower()
            if name not in plans:
                raise ProcflowError(f"its map {name!r} is missing. Add maps/map-{name}.xml.")
            points = re.findall(r"\(([^()]*)\)", example.findtext("path", ""))
            text = example.findtext("instruction")
            if not points or text is None:
                raise ProcflowError(
                    "it needs an <instruction>, and a <path> like [(0, 4, 0), (0, 3, 0)]."
                )
            poses = [plans[name].poses(point) for point in points]
            goal = example.get("end", "").strip("() ")
            ends = plans[name].poses(f"{goal},?") if goal else poses[-1]
            path = [each[0] for each in poses if len(each) == 1]
            walks.append(Walk(text.strip(), name, plans[name], poses[0], ends, path))
    return walks
