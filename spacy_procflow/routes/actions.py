"""What a set of actions must offer, and what follows from that alone."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple, Protocol

from .plan import Plan, Pose


class Move(NamedTuple):
    """One way to carry out an action. The path includes the pose that it starts from."""

    action: str
    path: tuple[Pose, ...]
    strain: float = 0.0  # how far this stretches the action's meaning, as a log penalty


class Segment(NamedTuple):
    """The characters of a text that ask for one action."""

    action: str
    start: int
    end: int


class ActionSet(Protocol):
    def names(self, plan: Plan) -> Sequence[str]:
        """Every action that might be asked for on this map."""

    def go(self, plan: Plan, pose: Pose, action: str, *, first: bool = False) -> list[Move]:
        """The ways to do it from here, the plainest first; none if the map forbids it."""

    def describe(self, action: str) -> str:
        """The action in words."""


def carry_out(actions: ActionSet, plan: Plan, pose: Pose, names: Iterable[str]) -> list[Move]:
    """Take each action in its plainest way, and stop at the first that is impossible."""
    moves: list[Move] = []
    for name in names:
        if not (ways := actions.go(plan, pose, name, first=not moves)):
            break
        moves.append(ways[0])
        pose = ways[0].path[-1]
    return moves
