"""Gold arcs, laid over the concepts that the parser is given, be they gold or predicted."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ..graph import FlowGraph
from ..learning.arrays import Flags, Ints
from ..partial import Partial
from .direction import turned
from .mentions import Mentions
from .pairs import PairTable
from .relations import Relations
from .scheme import Scheme, known_roots


@dataclass
class Lesson:
    """A document to learn from. Lessons made from one text have the same `origin`."""

    origin: int
    relations: Relations
    arcs: Ints  # rows of source, target and label
    label_count: int
    is_full: bool = True  # if not, a source without an arc is unknown

    def known(self, pairs: PairTable) -> Flags:
        """Whether it is known of each pair if it is an arc."""
        return np.isin(pairs.sources, self.arcs[:, 0]) | self.is_full

    def gold(self, pairs: PairTable) -> Flags:
        """As (pair, label)."""
        gold = np.zeros((len(pairs) + 1, self.label_count), bool)
        gold[pairs.numbers_of(self.arcs[:, 0], self.arcs[:, 1]), self.arcs[:, 2]] = True
        return gold[:-1]


def _matching(graph: FlowGraph, mentions: Mentions) -> dict[int, int]:
    """For each gold node, the last concept that overlaps it, which is its head in Japanese."""
    starts = mentions.words.offsets[mentions.starts]
    ends = mentions.words.end_offsets[mentions.ends - 1]
    matching = {}
    for node in graph.nodes:
        concept = int(np.searchsorted(starts, node.end)) - 1
        if concept >= 0 and ends[concept] > node.start:
            matching[node.id] = concept
    return matching


def make_lesson(
    origin: int, graph: FlowGraph, mentions: Mentions, scheme: Scheme, partial: Partial | None
) -> Lesson:
    """An arc to a node that has no concept goes on to where that node flows."""
    graph, matching = turned(graph, scheme.turned_labels), _matching(graph, mentions)
    onward = defaultdict(list)
    for arc in graph.arcs:
        onward[arc.source.id].append(arc.target.id)
    arcs = [
        (matching[n.id], matching[n.id], len(scheme.labels))
        # With arcs turned, an unlabelled node may hold a labelled one's way out.
        for n in ([] if partial and scheme.turned_labels else known_roots(graph, partial))
        if n.id in matching
    ]
    for arc in graph.arcs:
        target, passed = arc.target.id, set()
        while target not in matching and target not in passed and onward[target]:
            passed.add(target)
            target = onward[target][0]
        if (
            arc.source.id in matching
            and target in matching
            and matching[arc.source.id] != matching[target]
        ):
            arcs.append((matching[arc.source.id], matching[target], scheme.labels.index(arc.label)))
    table = np.array(arcs, np.int64).reshape(-1, 3)
    return Lesson(origin, Relations(mentions), table, len(scheme.labels) + 1, partial is None)
