"""Maps from JSON, and from the XML of the SAIL corpus."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from ..errors import ProcflowError
from ..formats.files import name_of, read_text
from ..learning.storage import check_version
from .plan import Passage, Place, Plan

MAP_VERSION = 1
_FARTHEST = 1e12
_EXAMPLE = '{"nodes": [{"x": 0, "y": 1}, {"x": 0, "y": 0, "room": "101"}], "edges": [[0, 1]]}'


@contextmanager
def located(where: object) -> Iterator[None]:
    """Says in which file, or on which line, a fault lies."""
    try:
        yield
    except ProcflowError as error:
        raise ProcflowError(f"{where}: {error}") from None


def read_file(path: Path) -> str:
    """`read_text`, with a remedy that suits commands without --encoding."""
    try:
        return read_text(path)
    except ProcflowError as error:
        if "--encoding" in str(error):
            raise ProcflowError("is not text in a known encoding. Save it as UTF-8.") from None
        raise


def parse_xml(text: str) -> ElementTree.Element:
    try:
        return ElementTree.fromstring(text.strip())
    except ElementTree.ParseError as error:
        raise ProcflowError(f"is not valid XML ({error}). Mend it there.") from None


def read_plan(path: str | Path) -> Plan:
    with located(name_of(Path(path))):
        text = read_file(Path(path))
        if text.lstrip().startswith("<"):
            return plan_from_dict(_sail_map(parse_xml(text)))
        try:
            data = json.loads(text)
        except (ValueError, RecursionError) as error:
            raise ProcflowError(f"is not valid JSON ({error}). A map is like {_EXAMPLE}") from None
        return plan_from_dict(data)


def plan_from_dict(data: Any) -> Plan:
    for key in ("nodes", "edges"):
        if not isinstance(data, dict) or not isinstance(data.get(key), list | tuple):
            raise ProcflowError(f'the map has no list of "{key}". A map is like {_EXAMPLE}')
        if not data[key]:
            raise ProcflowError(f'the map\'s "{key}" are empty. A map is like {_EXAMPLE}')
    check_version(data.get("version", 1), MAP_VERSION, "the map")
    return Plan(
        [_place(number, node) for number, node in enumerate(data["nodes"])],
        [_passage(number, edge) for number, edge in enumerate(data["edges"])],
    )


def _name(fields: dict[str, Any], key: str, owner: str) -> str | None:
    value = fields.get(key)
    if value is not None and type(value) not in (str, int):
        raise ProcflowError(f'the "{key}" of {owner} is {value!r:.40}. Give a name in quotes.')
    return None if value in (None, "") else str(value)


def _place(number: int, node: Any) -> Place:
    for axis in "xy":
        value: Any = node.get(axis) if isinstance(node, dict) else None
        if type(value) not in (int, float) or not abs(value) < _FARTHEST:
            raise ProcflowError(
                f'node {number} has no number for "{axis}". Write it like {{"x": 0, "y": 4}}.'
            )
    room, item = (_name(node, key, f"node {number}") for key in ("room", "item"))
    return Place(node["x"], node["y"], room, item)


def _passage(number: int, edge: Any) -> Passage:
    parts = list(edge) if isinstance(edge, list | tuple) else []
    looks = parts.pop() if parts and isinstance(parts[-1], dict) else {}
    if [type(part) for part in parts] != [int, int]:
        raise ProcflowError(
            f"edge {number} is {edge!r:.40}. Give two positions in the list of nodes, like [0, 1]."
        )
    floor, wall = (_name(looks, key, f"edge {number}") for key in ("floor", "wall"))
    return Passage(parts[0], parts[1], floor, wall)


def _sail_map(root: ElementTree.Element) -> dict[str, Any]:
    nodes: list[dict[str, Any]] = []
    for number, node in enumerate(root.iter("node")):
        try:
            nodes.append({**node.attrib, **{axis: int(node.get(axis, "")) for axis in "xy"}})
        except ValueError:
            raise ProcflowError(f"node {number} needs whole numbers for x and y.") from None
    numbers = {f"{node['x']},{node['y']}": number for number, node in enumerate(nodes)}
    edges = []
    for number, edge in enumerate(root.iter("edge")):
        ends = [edge.get(key, "").replace(" ", "") for key in ("node1", "node2")]
        if missing := [end for end in ends if end not in numbers]:
            raise ProcflowError(f"edge {number} ends at {missing[0]!r}, which is no node. Add it.")
        edges.append([*(numbers[end] for end in ends), edge.attrib])
    return {"nodes": nodes, "edges": edges}
