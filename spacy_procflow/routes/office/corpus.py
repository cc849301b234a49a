"""Labelled directions, one a line: `PLAN X,Y,HEADING ROOM | [GHL1] Turn left, [EDR2] then…`"""

import re
from dataclasses import dataclass
from pathlib import Path

from ...errors import ProcflowError
from ...learning.storage import check_version
from ..actions import Segment, carry_out
from ..map_files import located, read_file, read_plan
from ..plan import Plan, Pose
from ..words import read_words
from .actions import ACTIONS, OfficeActions

CORPUS_VERSION = 1
_LINE = re.compile(r"([\w.-]+)\s+(\S+)\s+([^|]*[^|\s])\s*\|\s*(\[.*)")


@dataclass(frozen=True)
class Direction:
    text: str
    segments: list[Segment]
    plan: Plan
    start: Pose
    room: str
    plan_name: str
    file_name: str


def parse_tagged(tagged: str) -> tuple[str, list[Segment]]:
    text, segments = "", []
    _, *parts = re.split(r"\[(\w+)\]", tagged)
    for action, words in zip(parts[::2], map(str.strip, parts[1::2]), strict=True):
        if action not in ACTIONS:
            raise ProcflowError(f"[{action}] is no action. Use one like GHL1, EDR3, GHRZ or EDSZ.")
        if not read_words(words):
            raise ProcflowError(f"[{action}] has no text. Put its words after it.")
        segments.append(Segment(action, len(text), len(text) + len(words)))
        text += words + " "
    return text.rstrip(), segments


def _check_arrival(direction: Direction) -> None:
    names = [segment.action for segment in direction.segments]
    moves = carry_out(OfficeActions(), direction.plan, direction.start, names)
    if len(moves) < len(names):
        raise ProcflowError(
            f"action {len(moves) + 1}, {names[len(moves)]}, is impossible on the plan. Mend the "
            "tags or the start."
        )
    reached = direction.plan.room(moves[-1].path[-1]) if moves else None
    if reached != direction.room:
        raise ProcflowError(
            f"the actions lead to {reached or 'no room'}, not {direction.room}. Mend the tags or "
            "the room."
        )


def _read_line(line: str, file: Path, plans: dict[str, Plan]) -> Direction:
    if not (match := _LINE.fullmatch(line)):
        raise ProcflowError("can't be read. Write: PLAN X,Y,HEADING ROOM | [GHL1] text [EDR2] text")
    name, start, room, tagged = match.groups()
    if name not in plans:
        plans[name] = read_plan(file.parent / "plans" / f"{name}.json")
    start_pose, *others = plans[name].poses(start)
    if others:
        raise ProcflowError("the start needs a heading. Use 0, 90, 180 or 270.")
    direction = Direction(*parse_tagged(tagged), plans[name], start_pose, room, name, file.name)
    _check_arrival(direction)
    return direction


def read_directions(source: Path) -> list[Direction]:
    """From a .txt file or a folder of them, with the maps in plans/ beside them."""
    plans: dict[str, Plan] = {}
    directions = []
    for file in sorted(source.glob("*.txt")) if source.is_dir() else [source]:
        with located(file):
            lines = re.split("\r\n|\r|\n", read_file(file))
        for number, line in enumerate(map(str.strip, lines), 1):
            with located(f"{file}, line {number}"):
                if version := re.fullmatch("# version ([0-9]{1,9})", line):
                    check_version(int(version[1]), CORPUS_VERSION, "the file")
                elif line and not line.startswith("#"):
                    directions.append(_read_line(line, file, plans))
    if not directions:
        raise ProcflowError(
            f"{source} holds no directions. Give a folder with .txt files and plans/, or one with "
            "SingleSentence.xml and maps/."
        )
    return directions
