"""Turning, travelling a count, and travelling to or facing a landmark."""

from ..actions import Move
from ..plan import AHEAD, BEHIND, LEFT, RIGHT, Plan, Pose

KINDS = ("STAY", "LEFT", "RIGHT", "AROUND", "FACE", "TRAVEL", "UNTIL")
LONGEST_COUNT = 12
_ANGLES = {"STAY": AHEAD, "LEFT": LEFT, "RIGHT": RIGHT, "AROUND": BEHIND}
_SHAPES = {"(end)": "the end of the hall", "(junction)": "the next junction"}


def landmarks(plan: Plan) -> list[str]:
    names = {place.item for place in plan.places}
    names |= {name for passage in plan.passages for name in (passage.floor, passage.wall)}
    return sorted(name for name in names if name)


def looks(plan: Plan, pose: Pose) -> set[str]:
    """The floor and wall of the passage that the walker faces."""
    passage = plan.passage(pose)
    return {name for name in (passage.floor, passage.wall) if name} if passage else set()


def item_at(plan: Plan, pose: Pose) -> set[str]:
    item = plan.places[pose.node].item
    return {item} if item else set()


def in_view(plan: Plan, pose: Pose) -> set[str]:
    return looks(plan, pose).union(*(item_at(plan, ahead) for ahead in plan.hall(pose)))


def met_at(plan: Plan, pose: Pose) -> set[str]:
    """A place's item, and the passages that branch off there."""
    return item_at(plan, pose) | looks(plan, pose.turned(LEFT)) | looks(plan, pose.turned(RIGHT))


def is_junction(plan: Plan, pose: Pose) -> bool:
    return any(plan.passage(pose.turned(angle)) for angle in (LEFT, RIGHT))


class MazeActions:
    """People leave out the turn before a walk ("go to the chair"), so a walk may begin with one."""

    def names(self, plan: Plan) -> list[str]:
        marks = landmarks(plan)
        return [
            *_ANGLES,
            *(f"FACE:{name}" for name in marks),
            *(f"TRAVEL:{count}" for count in range(1, LONGEST_COUNT + 1)),
            *(f"UNTIL:{name}" for name in (*_SHAPES, *marks)),
        ]

    def go(self, plan: Plan, pose: Pose, action: str, *, first: bool = False) -> list[Move]:
        kind, _, argument = action.partition(":")
        moves = []
        for angle in [_ANGLES[kind]] if kind in _ANGLES else (AHEAD, LEFT, RIGHT, BEHIND):
            facing = pose.turned(angle)
            turn = (pose, facing) if angle else (pose,)
            if kind in _ANGLES or (kind == "FACE" and argument in in_view(plan, facing)):
                moves.append(Move(action, turn))
            elif kind != "FACE" and (walk := self._walk(plan, facing, kind, argument)):
                moves.append(Move(action, (*turn, *walk)))
        return moves

    def _walk(self, plan: Plan, pose: Pose, kind: str, argument: str) -> list[Pose]:
        hall = list(plan.hall(pose))
        if kind == "TRAVEL":
            return hall[: int(argument)] if int(argument) <= len(hall) else []
        if argument == "(end)":
            return hall
        for count, here in enumerate(hall, 1):
            if argument in met_at(plan, here) or (
                argument == "(junction)" and is_junction(plan, here)
            ):
                return hall[:count]
        return []

    def describe(self, action: str) -> str:
        kind, _, argument = action.partition(":")
        return {
            "STAY": "stay here",
            "FACE": f"face the {argument}",
            "TRAVEL": f"go forward {argument}",
            "UNTIL": f"go as far as {_SHAPES.get(argument, f'the {argument}')}",
        }.get(kind, f"turn {kind.lower()}")
