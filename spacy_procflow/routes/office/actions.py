"""Go to a Hallway or Enter a Door; Left, Right or Straight on; a count, or Z for the last."""

from ..actions import Move
from ..plan import LEFT, RIGHT, Plan, Pose
from ..words import ORDINALS

HIGHEST_COUNT = 9
STRAIGHT_ON = "EDSZ"
ACTIONS = (
    *(
        f"{kind}{side}{count}"
        for kind in ("GH", "ED")
        for side in "LR"
        for count in (*range(1, HIGHEST_COUNT + 1), "Z")
    ),
    STRAIGHT_ON,
)
SIDES = {"L": "left", "R": "right"}
_ANGLES = {"L": LEFT, "R": RIGHT}
# For a last hallway that is short of the end, and for a turn on the very spot of the start.
_STRAIN = 1.0


class OfficeActions:
    """Doors and hallways are counted on one side, from the node after the walker's own."""

    def names(self, plan: Plan) -> tuple[str, ...]:
        return ACTIONS

    def go(self, plan: Plan, pose: Pose, action: str, *, first: bool = False) -> list[Move]:
        if plan.room(pose) is not None and not first:
            return []
        hall = [pose, *plan.hall(pose)]
        if action == STRAIGHT_ON:
            room = plan.step(hall[-1])
            return [Move(action, (*hall, room))] if room else []
        is_door, count = action.startswith("ED"), action[3]
        openings = []
        for steps, here in enumerate(hall):
            facing = here.turned(_ANGLES[action[2]])
            beyond = plan.step(facing)
            if beyond and is_door == (plan.room(beyond) is not None):
                openings.append((steps, (facing, beyond) if is_door else (facing,)))
        ahead = [opening for opening in openings if opening[0]]
        if first and not ahead:
            ahead = openings
        if len(ahead) < (1 if count == "Z" else int(count)):
            return []
        steps, turn = ahead[-1 if count == "Z" else int(count) - 1]
        short = count == "Z" and not is_door and steps < len(hall) - 1
        return [Move(action, (*hall[: steps + 1], *turn), _STRAIN * (short or not steps))]

    def describe(self, action: str) -> str:
        if action == STRAIGHT_ON:
            return "enter the door straight ahead"
        which = "last" if action[3] == "Z" else ORDINALS[int(action[3])]
        if action.startswith("ED"):
            return f"enter the {which} door on the {SIDES[action[2]]}"
        return f"turn into the {which} hallway on the {SIDES[action[2]]}"
