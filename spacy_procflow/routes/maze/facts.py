"""What is true of a move: plain facts, and its relations to the things that words can name."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..actions import Move
from ..lattice import Lattice
from ..plan import BEHIND, HEADINGS, LEFT, RIGHT, Plan, Pose
from .actions import KINDS, in_view, is_junction, item_at, looks, met_at

RELATIONS = (
    *("asked", "faced", "until", "steps", "junctions", "passes", "left-to-go"),
    *("here", "ahead", "behind", "to-left", "to-right", "next", "along", "passed", "left-behind"),
    *("turned-at", "turned-to", "turned-from", "reached", "crossed", "seen", "first-reached"),
)
Relation = tuple[str, str]


def count_name(count: int) -> str:
    return f"#{count}"


def _facts_of_action(action: str) -> Iterator[str | Relation]:
    kind, _, argument = action.partition(":")
    yield kind
    yield "walk" if kind in ("TRAVEL", "UNTIL") else "still" if kind == "STAY" else "turn"
    if kind == "TRAVEL":
        yield "asked", count_name(int(argument))
        yield f"count={min(int(argument), 4)}"
    elif argument.startswith("("):
        yield action
    elif argument:
        yield "faced" if kind == "FACE" else "until", argument


def _facts_of_path(plan: Plan, move: Move) -> Iterator[str | Relation]:
    start, end = move.path[0], move.path[-1]
    walk = [pose for pose in move.path if pose.node != start.node]
    angle = (end.heading - start.heading) % 360
    mode = "walk" if walk else "still" if move.action == "STAY" else "turn"
    if walk or move.action.startswith("FACE"):
        unspoken = "none" if not angle else "around" if angle == BEHIND else "side"
        yield f"{mode}:unspoken={unspoken}"
        if angle and not plan.passage(start):
            yield f"{mode}:forced"
    ways = [bool(plan.passage(end.turned(each))) for each in HEADINGS]
    yield f"{mode}:ways={sum(ways)}"
    yield from (f"{mode}:open{each}={way}" for each, way in zip(HEADINGS, ways, strict=True))
    if sum(ways) == 2 and ways[0] != ways[2]:
        yield f"{mode}:corner"
    if item_at(plan, end):
        yield f"{mode}:item"
    if any(item_at(plan, pose) for pose in plan.hall(end)):
        yield f"{mode}:item-ahead"
    ahead, behind = (len(list(plan.hall(pose))) for pose in (end, end.turned(BEHIND)))
    if ahead:
        yield f"{mode}:longer-ahead={ahead > behind}"
    if mode == "turn":
        yield from (f"turn:from{a}={bool(plan.passage(start.turned(a)))}" for a in (0, BEHIND))

    here = item_at(plan, end).union(*(looks(plan, end.turned(each)) for each in HEADINGS))
    following = plan.step(end)
    related = {
        "here": here,
        "ahead": in_view(plan, end),
        "behind": in_view(plan, end.turned(BEHIND)),
        "to-left": in_view(plan, end.turned(LEFT)),
        "to-right": in_view(plan, end.turned(RIGHT)),
        "next": met_at(plan, following) if following else set(),
        "seen": here.union(*(in_view(plan, end.turned(each)) for each in HEADINGS)),
        "left-to-go": {count_name(ahead)},
    }
    if walk:
        yield f"steps={min(len(walk), 4)}"
        related |= _relations_of_walk(plan, Pose(start.node, end.heading), walk)
    elif mode == "turn":
        related["turned-at"] = met_at(plan, start)
        related["turned-to"] = in_view(plan, end)
        related["turned-from"] = in_view(plan, start.turned(BEHIND))
    yield from ((relation, name) for relation, names in related.items() for name in names)


def _relations_of_walk(plan: Plan, start: Pose, walk: list[Pose]) -> dict[str, set[str]]:
    passed: set[str] = set().union(*(met_at(plan, pose) for pose in walk[:-1]))
    along = set.intersection(*(looks(plan, pose) for pose in (start, *walk[:-1])))
    junctions = sum(is_junction(plan, pose) for pose in walk[:-1])
    return {
        "steps": {count_name(len(walk))},
        "junctions": {count_name(junctions + 1)} if is_junction(plan, walk[-1]) else set(),
        "passes": {count_name(junctions)},
        "along": along,
        "passed": passed,
        "left-behind": item_at(plan, start) | in_view(plan, start.turned(BEHIND)) - along,
        "reached": met_at(plan, walk[-1]) - along,
        "first-reached": met_at(plan, walk[-1]) - passed - along,
        "crossed": in_view(plan, walk[-1].turned(LEFT)) | in_view(plan, walk[-1].turned(RIGHT)),
    }


class MoveFacts:
    """The facts of every move in a lattice. With no plan, only what the action itself says."""

    def __init__(self, lattice: Lattice, plan: Plan | None) -> None:
        self.lattice = lattice
        self.kinds = np.array([KINDS.index(m.action.partition(":")[0]) for m in lattice.moves])
        arguments = (move.action.partition(":")[2] for move in lattice.moves)
        # The landmark that each move faces or walks to, if any.
        self.landmarks = np.array(
            ["" if own.isdigit() or own.startswith("(") else own for own in arguments]
        )
        self._plain: dict[str, list[int]] = {}
        self._related: dict[str, np.ndarray] = {}
        for number, move in enumerate(lattice.moves):
            for fact in (
                *_facts_of_action(move.action),
                *(_facts_of_path(plan, move) if plan else ()),
            ):
                if isinstance(fact, str):
                    self._plain.setdefault(fact, []).append(number)
                    continue
                if fact[1] not in self._related:
                    self._related[fact[1]] = self.related(fact[1])
                self._related[fact[1]][RELATIONS.index(fact[0]), number] = 1

    @property
    def names(self) -> list[str]:
        return list(self._plain)

    def plain(self, names: Sequence[str]) -> np.ndarray:
        """(fact, move)"""
        table = np.zeros((len(names), len(self.kinds)), np.float32)
        for row, name in zip(table, names, strict=True):
            row[self._plain.get(name, [])] = 1
        return table

    def related(self, thing: str) -> np.ndarray:
        """(relation, move)"""
        if thing in self._related:
            return self._related[thing]
        return np.zeros((len(RELATIONS), len(self.kinds)), np.float32)
