"""Labels that leave some of a text unknown."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, fields, replace
from itertools import groupby
from typing import Any

import numpy as np
from spacy.tokens import Doc

from .annotations import get_value, set_value, token_offsets
from .errors import ProcflowError
from .graph import FlowGraph
from .learning.arrays import Flags, Ints, running_total
from .learning.linear import Choices
from .text.plain import Range


@dataclass(frozen=True)
class Partial:
    """All that is known of a text. Nodes and arcs that it doesn't cover are only context."""

    boundaries: Sequence[int] = ()  # offsets where a word starts or ends
    joins: Sequence[int] = ()  # offsets inside a word
    concepts: Sequence[Range] = ()  # here the nodes are right, and all else is no concept
    sources: Sequence[int | str] = ()  # nodes with all their arcs; one with none is a root

    def __post_init__(self) -> None:
        """Lists and tuples that hold the same are equal."""
        for name in ("boundaries", "joins", "sources"):
            object.__setattr__(self, name, tuple(getattr(self, name)))
        object.__setattr__(self, "concepts", tuple(map(tuple, self.concepts)))

    def with_words(self, words: Iterable[Range]) -> "Partial":
        words = list(words)
        edges = {edge for word in words for edge in word}
        insides = {gap for start, end in words for gap in range(start + 1, end)}
        return replace(
            self,
            boundaries=sorted({*self.boundaries} - insides | edges),
            joins=sorted({*self.joins} - edges | insides),
        )

    def covers(self, text: str, starts: Ints, ends: Ints) -> Flags:
        """Whether the concepts of each of these ranges are known."""
        unknown = np.array([not character.isspace() for character in text], bool)
        for start, end in self.concepts:
            unknown[start:end] = False
        totals = running_total(unknown)
        return totals[starts] == totals[ends]

    def vouched(self, graph: FlowGraph) -> FlowGraph:
        """Without the arcs that are only context."""
        return replace(graph, arcs=[arc for arc in graph.arcs if arc.source.id in self.sources])

    def to_dict(self) -> dict[str, Any]:
        data = {name: list(values) for name, values in vars(self).items()}
        return {**data, "concepts": [list(each) for each in self.concepts]}

    @classmethod
    def from_dict(cls, data: object, text: str, graph: FlowGraph | None) -> "Partial":
        """By default the graph's nodes and arcs are right, and nothing else is known."""
        names = [field.name for field in fields(cls)]
        if not isinstance(data, dict) or not all(
            name in names and isinstance(values, list | tuple) for name, values in data.items()
        ):
            raise ProcflowError(f'"partial" must be an object with lists named {", ".join(names)}')
        graph = graph or FlowGraph()
        boundaries, joins = (_offsets(data.get(name, ()), name, text) for name in names[:2])
        if both := set(boundaries) & set(joins):
            raise ProcflowError(f"the offset {min(both)} is a boundary and a join. Keep one")
        concepts = data.get("concepts", [(node.start, node.end) for node in graph.nodes])
        for each in concepts:
            is_pair = isinstance(each, list | tuple) and len(_offsets(each, "concepts", text)) == 2
            if not is_pair or each[0] >= each[1]:
                raise ProcflowError(f'"concepts" holds {each!r}. Write each range as [start, end]')
        sources = data.get("sources", list(dict.fromkeys(arc.source.id for arc in graph.arcs)))
        ids = [node.id for node in graph.nodes]
        if strays := [source for source in sources if source not in ids]:
            raise ProcflowError(f'"sources" holds {strays[0]!r}, which is no node. Use their ids')
        return cls(boundaries, joins, concepts, sources)


def _offsets(values: Sequence[Any], name: str, text: str) -> list[int]:
    for value in values:
        if type(value) is not int or not 0 <= value <= len(text):
            raise ProcflowError(
                f'"{name}" holds {value!r}, in a text of {len(text)} characters. '
                "Give offsets in code points, from 0"
            )
    return list(values)


def with_rare_features(choices: Choices) -> list[Choices]:
    """A learner drops the features that it meets once, and a few labels have little else.

    So it meets them again, in a copy that allows only the right answer and thus teaches nothing.
    """
    return [choices, replace(choices, allowed=choices.gold)]


def get_partial(reference: Doc) -> Partial | None:
    """None if its labels are full. Without a graph, spaCy's own marks say which are missing."""
    if (stored := get_value(reference, "partial")) is not None:
        return Partial(**stored)
    if get_value(reference, "graph") is not None:
        return None
    if reference.has_annotation("ENT_IOB", require_complete=True):
        return None
    runs = [list(run) for known, run in groupby(reference, lambda t: t.ent_iob > 0) if known]
    return Partial(concepts=[(run[0].idx, run[-1].idx + len(run[-1])) for run in runs])


def set_partial(reference: Doc, partial: Partial) -> None:
    """Words whose concepts are unknown are marked as missing, for spaCy's components too."""
    set_value(reference, "partial", partial.to_dict())
    unknown = np.flatnonzero(~partial.covers(reference.text, *token_offsets(reference)))
    missing = {*unknown.tolist()}
    for entity in reference.ents:
        if not missing.isdisjoint(range(entity.start, entity.end)):
            missing.update(range(entity.start, entity.end))
    reference.set_ents([], missing=[reference[n : n + 1] for n in missing], default="unmodified")
