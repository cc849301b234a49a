"""Directions as they were followed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ..graph.showing import printable
from .actions import ActionSet, Move, Segment
from .plan import Plan

ROUTE_VERSION = 1
Point = tuple[float, float, int]


@dataclass(frozen=True)
class Leg:
    action: str
    meaning: str
    text: str
    start: int
    end: int
    path: list[Point]


@dataclass(frozen=True)
class Route:
    plan: Plan
    actions: list[Leg]
    room: str | None
    probability: float  # of this end, among the readings that the map allows
    warnings: list[str]

    @classmethod
    def of(
        cls,
        text: str,
        plan: Plan,
        actions: ActionSet,
        reading: Sequence[tuple[Segment, Move]],
        probability: float,
        warnings: list[str],
    ) -> "Route":
        legs = [
            Leg(
                name,
                actions.describe(name),
                text[start:end],
                start,
                end,
                [plan.coordinates(pose) for pose in move.path],
            )
            for (name, start, end), move in reading
        ]
        return cls(plan, legs, plan.room(reading[-1][1].path[-1]), probability, warnings)

    @property
    def path(self) -> list[Point]:
        """(x, y, heading) at the start, and after each step or turn."""
        return self.actions[0].path[:1] + [point for leg in self.actions for point in leg.path[1:]]

    @property
    def end(self) -> Point:
        return self.actions[-1].path[-1]

    @property
    def confident(self) -> bool:
        return not self.warnings

    @property
    def outcome(self) -> str:
        x, y, heading = self.end
        place = f"room {self.room}, at {x},{y}" if self.room else f"{x},{y}, heading {heading}"
        if not self.confident:
            return f"Not sure. The best guess is {place}."
        return f"Arrive in {place}." if self.room else f"Stop at {place}."

    def to_dict(self) -> dict[str, Any]:
        return {
            "version": ROUTE_VERSION,
            "actions": [{**vars(leg), "path": [list(p) for p in leg.path]} for leg in self.actions],
            "path": [list(point) for point in self.path],
            "end": list(self.end),
            "room": self.room,
            "confident": self.confident,
            "probability": round(self.probability, 3),
            "warnings": self.warnings,
        }

    def explain(self) -> str:
        lines = ["Start at {},{}, heading {}.".format(*self.path[0])]
        for number, leg in enumerate(self.actions, 1):
            x, y, heading = leg.path[-1]
            step = printable(f"{leg.action}: {leg.meaning}")
            lines.append(f'{number}. "{printable(leg.text)}"')
            lines.append(f"   {step}. Now at {x},{y}, heading {heading}.")
        ending = [self.outcome, *(f"Warning: {warning}" for warning in self.warnings)]
        return "\n".join([*lines, *map(printable, ending)])
