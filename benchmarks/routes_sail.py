"""Directions that people wrote, leaving one maze out at a time.

python benchmarks/routes_sail.py PATH/TO/sail
"""

import argparse
import time
from collections import Counter, defaultdict
from collections.abc import Sequence
from pathlib import Path

from spacy_procflow.routes.actions import carry_out
from spacy_procflow.routes.maze.actions import MazeActions
from spacy_procflow.routes.maze.corpus import PARAGRAPHS, Walk, read_walks
from spacy_procflow.routes.maze.model import MazeModel
from spacy_procflow.routes.plan import Pose
from spacy_procflow.routes.words import read_words

ACTIONS = MazeActions()


def blind_end(walk: Walk, names: Sequence[str]) -> Pose:
    """Where actions lead. An unknown heading is taken as the first that faces no wall."""
    start = next((pose for pose in walk.starts if walk.plan.passage(pose)), walk.starts[0])
    moves = carry_out(ACTIONS, walk.plan, start, names)
    return moves[-1].path[-1] if moves else start


def most_common_action(walks: Sequence[Walk]) -> str:
    """The one action that is right for the most training sentences."""
    names = ["STAY", "LEFT", "RIGHT", "AROUND", *(f"TRAVEL:{count}" for count in range(1, 5))]
    right = Counter(
        name for name in names for walk in walks if blind_end(walk, [name]) in walk.ends
    )
    return right.most_common(1)[0][0]


def sentence_count(text: str) -> int:
    return sum(bool(read_words(part)) for part in text.split("."))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    folder = parser.parse_args().corpus
    units = {"sentences": read_walks(folder), "paragraphs": read_walks(folder, PARAGRAPHS)}
    results: dict[tuple[str, str], list[bool]] = defaultdict(list)
    for name in sorted({walk.map_name for walk in units["sentences"]}):
        training = [walk for walk in units["sentences"] if walk.map_name != name]
        began = time.process_time()
        model = MazeModel.fit(training)
        seconds = time.process_time() - began
        blind, common = MazeModel.fit(training, sees_map=False), most_common_action(training)
        print(f"without {name}: fitted in {seconds:.0f} s; most common action {common}", flush=True)
        for unit, walks in units.items():
            for walk in (walk for walk in walks if walk.map_name == name):
                lost, sure = len(walk.starts) > 1, False
                repeats = sentence_count(walk.text) if unit == "paragraphs" else 1
                own, end = [], blind_end(walk, [])
                if any(map(str.isalnum, walk.text)):
                    own = blind.read_without_map(walk.text, walk.plan, lost)
                    route = model.follow(walk.text, walk.plan, walk.starts)
                    end, sure = walk.plan.poses(route.end)[0], route.confident
                for row, pose in {
                    "most common action": blind_end(walk, [common] * repeats),
                    "without the map": blind_end(walk, own),
                    "with the map": end,
                    f"with the map: {name}": end,
                    f"with the map: heading {'unknown' if lost else 'known'}": end,
                    f"with the map: {'confident' if sure else 'warned'}": end,
                }.items():
                    results[unit, row].append(pose in walk.ends)
    for (unit, row), marks in sorted(results.items()):
        print(f"{unit:11}{row:32}{sum(marks) / len(marks):7.1%} of {len(marks)}")


if __name__ == "__main__":
    main()
