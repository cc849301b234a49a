"""What a flow graph says of each action's arguments."""

from collections import defaultdict

from spacy.tokens import Doc

from ..graph import FlowGraph
from .phrases import Phrase, find_phrases, with_particles

_USUAL_PARTICLES = {"Agent": "が", "Targ": "を", "Dest": "に", "F-comp": "で", "T-comp": "で"}


class Slots:
    def __init__(self, doc: Doc, graph: FlowGraph) -> None:
        self.graph = graph
        self.phrases = find_phrases(doc, graph.nodes)
        owners = {node: phrase for phrase in self.phrases for node in phrase.nodes}
        self._inputs: dict[Phrase, dict[Phrase, str]] = defaultdict(dict)
        for arc in sorted(graph.arcs, key=lambda arc: arc.source.start):
            source, target = owners.get(arc.source), owners.get(arc.target)
            if source and target and source is not target:
                self._inputs[target].setdefault(source, arc.label)

    def inputs(self, target: Phrase) -> dict[Phrase, str]:
        """With their labels. In 刻んだ葱を散らす, 刻 flows into 散ら, and it stands for 葱."""
        found = {}
        for source, label in self._inputs[target].items():
            modified = [
                noun
                for noun in self._inputs[source]
                if source.node.is_action
                and not noun.node.is_action
                and noun.sentence == source.sentence
                and source.node.start < noun.node.start < target.node.start
            ]
            found.update(dict.fromkeys(modified or [source], label))
        return dict(sorted(found.items(), key=lambda item: item[0].node.start))

    def stated(self, action: Phrase) -> list[tuple[Phrase, str | None]]:
        """The inputs before the action in its sentence, each with its particle if it has one."""
        return with_particles(
            [
                source
                for source in self.inputs(action)
                if source.sentence == action.sentence
                and source.node.start < action.node.start
                and not source.node.is_action
            ]
        )

    def omitted(self, action: Phrase, in_japanese: bool) -> list[tuple[Phrase, str]]:
        """The other arguments, with the particle that their label suggests, or else that label."""
        marked = {source for source, particle in self.stated(action) if particle}
        found = (
            (self._content(source), _USUAL_PARTICLES[label] if in_japanese else label)
            for source, label in self.inputs(action).items()
            if label in _USUAL_PARTICLES and source not in marked
        )
        return list(dict.fromkeys(found))

    def _content(self, source: Phrase) -> Phrase:
        """The one thing that an action's result is made of. A mixture keeps the action's name."""
        phrase, passed = source, set()
        while phrase.node.is_action:
            inputs = [p for p, label in self._inputs[phrase].items() if label in _USUAL_PARTICLES]
            things = [p for p in inputs if p.node.tag != "T"] or inputs
            if len(things) != 1 or phrase in passed:
                return source
            passed.add(phrase)
            phrase = things[0]
        return phrase
