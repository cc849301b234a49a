"""A map: places joined along the axes, and where on it a walker stands."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import ProcflowError

HEADINGS = (0, 90, 180, 270)
AHEAD, RIGHT, BEHIND, LEFT = HEADINGS
Start = str | Sequence[float | None]


@dataclass(frozen=True)
class Place:
    x: float
    y: float
    room: str | None = None
    item: str | None = None


class Passage(NamedTuple):
    source: int
    target: int
    floor: str | None = None
    wall: str | None = None


class Pose(NamedTuple):
    node: int
    heading: int

    def turned(self, angle: int) -> "Pose":
        return Pose(self.node, (self.heading + angle) % 360)


class Plan:
    """Heading 0 faces y-1, 90 x+1, 180 y+1 and 270 x-1."""

    def __init__(self, places: Sequence[Place], passages: Sequence[Passage]) -> None:
        self.places, self.passages = list(places), list(passages)
        self._nodes: dict[tuple[float, float], int] = {}
        self._exits: dict[Pose, Passage] = {}
        for node, place in enumerate(places):
            if (twin := self._nodes.setdefault((place.x, place.y), node)) != node:
                raise ProcflowError(
                    f"nodes {twin} and {node} are both at {place.x},{place.y}. Merge or move them."
                )
        for number, passage in enumerate(passages):
            self._join(number, passage)
            self._join(number, passage._replace(source=passage.target, target=passage.source))

    def _join(self, number: int, passage: Passage) -> None:
        for node in (passage.source, passage.target):
            if not 0 <= node < len(self.places):
                raise ProcflowError(
                    f"edge {number} names node {node}, which doesn't exist. Nodes count from 0 "
                    f"to {len(self.places) - 1}."
                )
        a, b = self.places[passage.source], self.places[passage.target]
        if a is b:
            raise ProcflowError(f"edge {number} joins node {passage.source} to itself. Remove it.")
        if a.x != b.x and a.y != b.y:
            raise ProcflowError(
                f"edge {number}, from {a.x},{a.y} to {b.x},{b.y}, is diagonal. Edges run along "
                "an axis: add a node at the corner."
            )
        heading = 0 if b.y < a.y else 90 if b.x > a.x else 180 if b.y > a.y else 270
        other = self._exits.setdefault(Pose(passage.source, heading), passage).target
        if other != passage.target:
            raise ProcflowError(
                f"edge {number} overlaps the edge from node {passage.source} to node {other}. "
                "Join each node only to the nearest one in each direction."
            )

    def passage(self, pose: Pose) -> Passage | None:
        """What the walker faces, unless that is a wall."""
        return self._exits.get(pose)

    def step(self, pose: Pose) -> Pose | None:
        passage = self._exits.get(pose)
        return Pose(passage.target, pose.heading) if passage else None

    def room(self, pose: Pose) -> str | None:
        return self.places[pose.node].room

    def hall(self, pose: Pose) -> Iterator[Pose]:
        """The poses straight ahead, up to a wall or a door."""
        while (ahead := self.step(pose)) and self.room(ahead) is None:
            yield (pose := ahead)

    def coordinates(self, pose: Pose) -> tuple[float, float, int]:
        return self.places[pose.node].x, self.places[pose.node].y, pose.heading

    def poses(self, start: Start) -> list[Pose]:
        """From "X,Y,HEADING" or a tuple. An unknown heading (?, -1, None) gives all four."""
        parts = start.split(",") if isinstance(start, str) else list(start)
        try:
            x, y, heading = (-1.0 if str(p).strip() in ("?", "None") else float(p) for p in parts)  # type: ignore[arg-type]
        except (ValueError, TypeError):
            raise ProcflowError(
                f"the start {start!r} is not X,Y,HEADING. Give three numbers, such as 0,4,90."
            ) from None
        if heading not in (*HEADINGS, -1):
            raise ProcflowError(
                f"the start's heading is {heading:g}. Use 0, 90, 180 or 270, or ? if it is unknown."
            )
        if (node := self._nodes.get((x, y))) is None:
            near = min(self.places, key=lambda place: abs(place.x - x) + abs(place.y - y))
            raise ProcflowError(
                f"the start {x:g},{y:g} is not on the map. Start at a node; the nearest is "
                f"{near.x},{near.y}."
            )
        return [Pose(node, each) for each in HEADINGS if heading in (each, -1)]
