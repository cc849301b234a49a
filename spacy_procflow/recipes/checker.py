"""Checking a corpus in the notation against the recipe scheme."""

from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from ..errors import ProcflowError
from ..formats import Fault, notation
from ..formats.detection import named_reader
from ..formats.notation import Draft, read_drafts
from ..formats.sources import files_under

ACTIONS = ("Ac", "Af")
TAGS = ("F", "T", "D", "Q", *ACTIONS, "Sf", "St")
# The tags that an arc with each label may point at.
TARGETS = {
    **dict.fromkeys(["Targ", "Dest", "Agent", "F-comp", "T-comp", "A-eq", "V-tm"], ACTIONS),
    "F-eq": ("F",),
    "F-set": ("F",),
    "F-part-of": ("F", "Sf", "Q"),
    "T-eq": ("T",),
    "T-part-of": ("T", "St"),
    "other-mod": TAGS,
}
Problems = Iterator[tuple[int, str]]


def _concept_problems(draft: Draft) -> Problems:
    for node, line in draft.nodes.values():
        if node.tag not in TAGS:
            yield line, f"{node.text} has the tag {node.tag}. Use one of: {' '.join(TAGS)}"
        if node.text != node.text.strip():
            yield line, f"{node.text!r} has white space at its edge. Move that outside"
        if node.tag in ACTIONS and node.text.endswith(("っ", "ます", "して", "って", "んで")):
            yield line, f"{node.text} includes an ending. Tag only the stem"


def _arc_problems(draft: Draft) -> Problems:
    joined = set()
    for source, label, target, line in draft.arcs:
        arc, tag = f"{source} {label} {target}", draft.nodes[target][0].tag
        if label not in TARGETS:
            yield line, f"{arc}: no such label. Use one of: {' '.join(TARGETS)}"
        elif tag in TAGS and tag not in TARGETS[label]:
            yield line, f"{arc}: {label} points at {' or '.join(TARGETS[label])}, not at {tag}"
        if (source, target) in joined:
            yield line, f"{arc}: these two are joined already. Keep one arc"
        joined.add((source, target))


def _shape_problems(draft: Draft) -> Problems:
    sorter: TopologicalSorter[int] = TopologicalSorter()
    for source, _, target, _ in draft.arcs:
        sorter.add(target, source)
    try:
        sorter.prepare()
    except CycleError as error:
        cycle = error.args[1]
        yield draft.nodes[cycle[0]][1], f"the arcs run in a cycle: {' → '.join(map(str, cycle))}"
        return
    sources = {source for source, *_ in draft.arcs}
    roots = [(node, line) for node, line in draft.nodes.values() if node.id not in sources]
    if not roots:
        yield draft.line, "the recipe has no concepts. Label it, or remove it"
    for node, line in roots[:-1]:
        yield line, f"{node.text} ({node.id}) has no arc out, and a recipe has only one root"
    for node, line in roots[-1:]:
        if node.tag not in ACTIONS:
            yield line, f"{node.text} ({node.id}) has no arc out, but the root must be an action"


def _drafts(file: Path) -> list[Draft]:
    # A .txt file with mistakes may look like another format, and its mistakes are what is wanted.
    if file.suffix != ".txt" and named_reader(file, None) not in (None, notation.read):
        raise ProcflowError(
            "is in another format, and check reads only the notation. Convert it first: "
            f"procflow convert {file} NEW.txt"
        )
    return list(read_drafts(file))


def check_corpus(path: Path) -> tuple[int, list[Fault]]:
    """How many recipes a file or folder holds, and all their faults."""
    faults: list[Fault] = []
    drafts: list[Draft] = []
    for file in files_under(path):
        try:
            drafts += _drafts(file) if file == path or file.suffix == ".txt" else []
        except ProcflowError as error:
            faults.append(Fault(str(file), None, str(error)))
    first_with: dict[str, Draft] = {}
    for draft in drafts:
        if not draft.faults:
            for check in (_concept_problems, _arc_problems, _shape_problems):
                for line, message in check(draft):
                    draft.fault(line, message)
        for what, value in (("id", draft.id), ("text", "\n".join(draft.steps))):
            if (first := first_with.setdefault(f"{what} {value}", draft)) is not draft:
                draft.fault(draft.line, f"has the same {what} as {first.file}:{first.line}")
        faults += draft.faults
    return len(drafts), faults
