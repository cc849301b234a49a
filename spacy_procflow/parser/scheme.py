"""What the training graphs say about their domain: tags, labels, and what may join what."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..graph import FlowGraph, Node
from ..learning.arrays import Flags, Ints
from ..partial import Partial
from .direction import fanning_labels, turned
from .pairs import PairTable


def known_roots(graph: FlowGraph, partial: Partial | None) -> list[Node]:
    """A node whose arcs nobody labelled is not known to be one."""
    return [node for node in graph.roots if not partial or node.id in partial.sources]


@dataclass
class Scheme:
    """One more tag than is named stands for any other; one more label stands for being a root."""

    tags: list[str]
    labels: list[str]
    action_tags: list[str]
    several_roots: bool
    joins: Flags  # (source tag, target tag, label)
    root_tags: Flags
    turned_labels: Sequence[str] = ()  # all else here speaks of graphs with these arcs reversed

    @classmethod
    def of(
        cls,
        graphs: Sequence[FlowGraph],
        action_tags: Sequence[str] | None,
        several_roots: bool | None,
        partials: Sequence[Partial | None],
    ) -> "Scheme":
        if several_roots is None:
            rooted = [roots for roots in map(known_roots, graphs, partials) if roots]
            several_roots = sum(len(roots) > 1 for roots in rooted) > len(rooted) / 2
        # Turning arcs back makes new roots, so graphs with a single root have none turned.
        turned_labels = fanning_labels(graphs) if several_roots else []
        graphs = [turned(graph, turned_labels) for graph in graphs]
        # A node can receive only as many arcs as were labelled, so it counts by that share.
        counts: dict[str, float] = defaultdict(float)
        for graph, partial in zip(graphs, partials, strict=True):
            for node in graph.nodes:
                counts[node.tag] += len(partial.sources) / len(graph.nodes) if partial else 1
        arcs = Counter(
            (a.source.tag, a.target.tag, a.label) for graph in graphs for a in graph.arcs
        )
        tags = sorted(counts)
        # The most general label comes first: an arc that no label fits gets that one.
        breadth = Counter(label for _, _, label in arcs)
        labels = sorted(breadth, key=lambda label: (-breadth[label], label))
        joins = np.zeros((len(tags) + 1, len(tags) + 1, len(labels) + 1), bool)
        received: Counter[str] = Counter()
        for (source, target, label), count in arcs.items():
            joins[tags.index(source), tags.index(target), labels.index(label)] = True
            received[target] += count
        joins[-1], joins[:, -1] = joins.any(axis=0), joins.any(axis=1)
        if action_tags is None:
            # Actions are what other concepts flow into.
            action_tags = [tag for tag in tags if received[tag] >= 0.95 * counts[tag]]
        root_tags = {node.tag for roots in map(known_roots, graphs, partials) for node in roots}
        root_tags = root_tags or {*(action_tags or tags)}
        may_be_root = np.array([*(tag in root_tags for tag in tags), several_roots])
        return cls(
            tags, labels, list(action_tags), several_roots, joins, may_be_root, turned_labels
        )

    def tag_numbers(self, tags: Sequence[str]) -> Ints:
        numbers = {tag: number for number, tag in enumerate(self.tags)}
        return np.array([numbers.get(tag, len(numbers)) for tag in tags], np.int64)

    def are_actions(self, numbers: Ints) -> Flags:
        return np.array([*(tag in self.action_tags for tag in self.tags), False])[numbers]

    def allowed(self, pairs: PairTable) -> Flags:
        """As (pair, label)."""
        tags = pairs.mentions.tags
        allowed = self.joins[tags[pairs.sources], tags[pairs.targets]]
        roots = pairs.distance == 0
        allowed[roots] = False
        allowed[roots, -1] = self.root_tags[tags[pairs.sources[roots]]]
        return allowed
