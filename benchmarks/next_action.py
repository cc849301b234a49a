"""The baseline of Maeta, Yamakata and Mori 2016: every concept flows into the next action."""

from collections import Counter
from collections.abc import Collection, Iterable

from spacy_procflow import Arc, FlowGraph


class NextAction:
    """An arc gets the label that is commonest for its two tags in the training graphs."""

    def __init__(self, graphs: Iterable[FlowGraph], action_tags: Collection[str]) -> None:
        self.action_tags = action_tags
        seen = Counter((a.source.tag, a.target.tag, a.label) for g in graphs for a in g.arcs)
        self.labels = {(u, v): label for (u, v, label), _ in reversed(seen.most_common())}

    def __call__(self, concepts: FlowGraph) -> FlowGraph:
        arcs, action = [], None
        for node in sorted(concepts.nodes, key=lambda node: -node.start):
            if action and (label := self.labels.get((node.tag, action.tag))):
                arcs.append(Arc(node, action, label))
            action = node if node.tag in self.action_tags else action
        return FlowGraph(concepts.text, concepts.nodes, arcs)
