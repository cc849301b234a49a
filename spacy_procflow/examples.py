"""Training examples as the components take them."""

from collections.abc import Iterable

from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example

from .aligning import with_concepts
from .annotations import get_value, gold_graph, set_steps, set_value
from .graph import FlowGraph
from .partial import get_partial
from .steps import StepFinder


def labelled_docs(examples: Iterable[Example], nlp: Language | None) -> list[tuple[Doc, FlowGraph]]:
    """Each text in the pipeline's own words and steps, with the gold concepts as entities.

    `get_partial` says of each Doc how much of that is known.
    """
    finders = [pipe for _, pipe in (nlp.pipeline if nlp else []) if isinstance(pipe, StepFinder)]
    labelled = []
    for example in examples:
        graph = gold_graph(example.reference)
        doc = with_concepts(example.predicted, graph.nodes)
        set_value(doc, "steps", get_value(example.reference, "steps"))
        if partial := get_partial(example.reference):
            set_value(doc, "partial", partial.to_dict())
            graph = partial.vouched(graph)
        if finders:
            set_steps(doc, finders[0].steps_of(doc))
        labelled.append((doc, graph))
    return labelled
