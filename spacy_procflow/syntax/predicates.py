"""Predicate-argument structure, read off the dependency tree or off the flow graph."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from spacy.tokens import Doc, Span, Token

from ..annotations import gold_graph
from ..graph import FlowGraph, Node
from ..text.characters import lacks_japanese
from .phrases import NOUNS, Phrase, find_phrases, with_particles
from .slots import Slots

_FUNCTION_WORDS = "ADP", "AUX", "PART", "SCONJ", "PUNCT"


@dataclass(frozen=True)
class Argument:
    particle: str
    text: str  # the words, joined by hyphens
    span: Span
    node: Node
    omitted: bool = False  # the sentence doesn't mark it for this action; the graph supplied it

    def __str__(self) -> str:
        return f"{self.particle}:[{self.text}]" if self.omitted else f"{self.particle}:{self.text}"


@dataclass(frozen=True)
class Predicate:
    text: str
    span: Span
    node: Node
    arguments: list[Argument]

    def __str__(self) -> str:
        return f"{self.text}({', '.join(map(str, self.arguments))})"


def _parts(phrase: Phrase) -> tuple[str, Span, Node]:
    return "-".join(word.text for word in phrase.words), phrase.span, phrase.node


def _predicate(
    action: Phrase,
    stated: Sequence[tuple[Phrase, str | None]],
    omitted: Sequence[tuple[Phrase, str]] = (),
) -> Predicate:
    arguments = [Argument(particle, *_parts(p), omitted=True) for p, particle in omitted]
    arguments += [Argument(particle, *_parts(p)) for p, particle in stated if particle]
    return Predicate(*_parts(action), arguments)


def _governor(phrase: Phrase, owners: dict[int, Phrase]) -> Phrase | None:
    """The action that a phrase depends on, directly or as an item of a list."""
    word: Token = phrase.words[-1]
    for ancestor in word.ancestors:
        owner = owners.get(ancestor.i)
        if owner is None:
            if ancestor.pos_ not in _FUNCTION_WORDS:
                break
        elif owner.node.is_action:
            return owner
        elif owner is not phrase:
            if not phrase.is_listed or owner.node.tag != phrase.node.tag:
                break
            phrase = owner
    return None


def _nouns_and_verbs(doc: Doc) -> list[Node]:
    """What stands in for concepts in a pipeline that finds none."""
    text, nodes = doc.text, list[Node]()
    for word in doc:
        is_verb = word.pos_ == "VERB" and word.dep_ != "fixed"
        if is_verb or word.pos_ in NOUNS:
            start, end = word.idx, word.idx + len(word)
            if not is_verb and nodes and (nodes[-1].end, nodes[-1].tag) == (start, "N"):
                start = nodes.pop().start
            nodes.append(Node(len(nodes), start, end, text[start:end], "Ac" if is_verb else "N"))
    return nodes


def from_tree(doc: Doc) -> list[Predicate]:
    """Each action, with the concepts that depend on it and their particles."""
    has_concepts = doc.has_annotation("ENT_IOB")
    phrases = find_phrases(doc, gold_graph(doc).nodes if has_concepts else _nouns_and_verbs(doc))
    owners = {word.i: phrase for phrase in phrases for word in phrase.words}
    dependents = defaultdict(list)
    for phrase in phrases:
        if not phrase.node.is_action:
            dependents[_governor(phrase, owners)].append(phrase)
    return [_predicate(p, with_particles(dependents[p])) for p in phrases if p.node.is_action]


def from_graph(doc: Doc, graph: FlowGraph | None = None) -> list[Predicate]:
    """Each action, with what flows into it. By default the graph is the Doc's own."""
    slots = Slots(doc, graph or gold_graph(doc))
    in_japanese = not lacks_japanese(slots.graph.text)
    return [
        _predicate(action, slots.stated(action), slots.omitted(action, in_japanese))
        for action in slots.phrases
        if action.node.is_action
    ]


def get_predicates(doc: Doc) -> list[Predicate]:
    return from_tree(doc) if doc.has_annotation("DEP") else from_graph(doc)


Doc.set_extension("predicates", getter=get_predicates, force=True)
