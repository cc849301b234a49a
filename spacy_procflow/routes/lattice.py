"""Every move that a walker can make on a map, as arrays for the decoders."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from ..learning.arrays import Flags, Floats, Ints
from .actions import ActionSet, Move
from .plan import Plan, Pose

NOWHERE = Pose(-1, 0)


class Lattice:
    """Move m leads from the pose numbered `sources[m]` to the one numbered `targets[m]`."""

    def __init__(self, moves: Sequence[Move], only_first: Iterable[Move] = ()) -> None:
        self.moves = [*moves, *only_first]
        self.poses = sorted({move.path[end] for move in self.moves for end in (0, -1)})
        self.numbers = {pose: number for number, pose in enumerate(self.poses)}
        self.sources = np.array([self.numbers[move.path[0]] for move in self.moves], int)
        self.targets = np.array([self.numbers[move.path[-1]] for move in self.moves], int)
        self.strains = np.array([move.strain for move in self.moves])
        self.only_first = np.arange(len(self.moves)) >= len(moves)

    @classmethod
    def explore(cls, actions: ActionSet, plan: Plan, starts: Sequence[Pose]) -> "Lattice":
        names = actions.names(plan)

        def moves_from(pose: Pose, first: bool) -> list[Move]:
            return [move for name in names for move in actions.go(plan, pose, name, first=first)]

        opening = [move for pose in starts for move in moves_from(pose, True)]
        waiting = [*starts, *(move.path[-1] for move in opening)]
        found: dict[Pose, list[Move]] = {}
        while waiting:
            if (pose := waiting.pop()) not in found:
                found[pose] = moves_from(pose, False)
                waiting += [move.path[-1] for move in found[pose]]
        extra = [move for move in opening if move not in found[move.path[0]]]
        return cls([move for pose in sorted(found) for move in found[pose]], extra)

    @classmethod
    def without_a_map(cls, names: Iterable[str]) -> "Lattice":
        """Any action may follow any other."""
        return cls([Move(name, (NOWHERE,)) for name in names])

    def among(self, poses: Iterable[Pose]) -> Flags:
        flags = np.zeros(len(self.poses), bool)
        flags[[self.numbers[pose] for pose in poses if pose in self.numbers]] = True
        return flags


@dataclass
class Scores:
    """What a model thinks of each word as part of each move of a lattice.

    A word has a role in its move's segment. The first `openers` roles begin one.
    """

    words: Floats  # (word, role, move)
    labels: Ints  # (role, move): rows and columns of `transitions`
    transitions: Floats  # (label, next label)
    fresh: Flags  # (word,): it must begin a segment, and no transition is scored before it
    openers: int = 1
